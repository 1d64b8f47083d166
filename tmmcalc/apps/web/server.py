"""Runs the page's server, on the loopback address alone."""

import os
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from tmmcalc.apps.web.app import create_app
from tmmcalc.common.messages import Message
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.errors import OutputError

HOST, USUAL_PORT = "127.0.0.1", 8000
_PORTS_TRIED = 20


def _listener(port: int | None) -> socket.socket:
    """A browser keeps drafts by the port, so the same one is taken each time even if the usual one is in use."""
    if port is None:
        for candidate in range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED):
            with suppress(OSError):
                return socket.create_server((HOST, candidate))
    try:
        return socket.create_server((HOST, port or 0))
    except OSError as error:
        reason = reason_of(OSError(error.errno, os.strerror(error.errno or 0)))  # without what `socket` adds to it
        raise OutputError.at(
            "--port", Message("cannot listen on {port} ({reason}); choose another", port=port, reason=reason)
        ) from None


def serve(port: int | None, announce: Callable[[str], object], *, open_browser: bool) -> None:
    with _listener(port) as listener, suppress(KeyboardInterrupt):
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        announce(address)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(create_app(), log_level="warning", ws="none", timeout_graceful_shutdown=2)
        uvicorn.Server(config).run([listener])
