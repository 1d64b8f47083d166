"""Runs the page's server, on the loopback address alone."""

import os
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from tmmcalc.errors import OutputError
from tmmcalc.web.app import create_app

HOST, USUAL_PORT = "127.0.0.1", 8000


def _listener(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((HOST, USUAL_PORT))
    try:
        return socket.create_server((HOST, port or 0))
    except OSError as error:
        raise OutputError(
            f"--port: cannot listen on {port} ({os.strerror(error.errno or 0)}); choose another"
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
