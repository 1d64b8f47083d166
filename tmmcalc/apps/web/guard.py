"""Turns away requests that are not from our own page, or are too large, before any of the application sees them."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tmmcalc.common.limits import REQUEST_BYTES

_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def _refusal(scope: Scope) -> tuple[int, str] | None:
    headers = Headers(scope=scope)
    host, length = headers.get("host", ""), headers.get("content-length", "")
    if not _LOOPBACK.fullmatch(host):  # another name that leads here is how a foreign site would read our answers
        return 403, "this page answers only on 127.0.0.1 or localhost"
    is_link = scope["path"] == "/" and scope["method"] == "GET"
    is_foreign = headers.get("sec-fetch-site", "none") not in ("same-origin", "none") and not is_link
    if is_foreign or headers.get("origin", f"http://{host}") != f"http://{host}":
        return 403, "requests from other sites are refused"
    if "transfer-encoding" in headers or (length and not (length.isdecimal() and len(length) < 12)):
        return 411, "the request must state its length"
    if length and int(length) > REQUEST_BYTES:
        return 413, f"the request is over the limit of {REQUEST_BYTES // 1000} kB"
    if scope["method"] == "POST" and not headers.get("content-type", "").startswith("application/json"):
        return 415, "the request must be JSON"
    return None


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = _refusal(scope) if scope["type"] == "http" else None
        app = JSONResponse({"error": refusal[1]}, refusal[0]) if refusal else self._app
        await app(scope, receive, with_headers)
