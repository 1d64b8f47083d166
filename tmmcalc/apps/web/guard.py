"""Turns away requests that are not from our own page, or are too large, before any of the application sees them."""

import re

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from tmmcalc.common.languages import ENGLISH, interface_languages
from tmmcalc.common.limits import REQUEST_BYTES
from tmmcalc.common.messages import Message
from tmmcalc.common.translation import translate

_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def language_of(scope: Scope) -> str:
    """Gives the language that a request asks for; English if it names none that there is."""
    asked = QueryParams(scope.get("query_string", b"")).get("lang", "")
    return asked if asked in interface_languages() else ENGLISH


def _refusal(scope: Scope) -> tuple[int, str] | None:
    headers = Headers(scope=scope)
    host, length = headers.get("host", ""), headers.get("content-length", "")
    if not _LOOPBACK.fullmatch(host):  # another name that leads here is how a foreign site would read our answers
        return 403, Message("this page answers only on 127.0.0.1 or localhost")
    is_link = scope["path"] == "/" and scope["method"] == "GET"
    is_foreign = headers.get("sec-fetch-site", "none") not in ("same-origin", "none") and not is_link
    if is_foreign or headers.get("origin", f"http://{host}") != f"http://{host}":
        return 403, Message("requests from other sites are refused")
    if "transfer-encoding" in headers or (length and not (length.isdecimal() and len(length) < 12)):
        return 411, Message("the request must state its length")
    if length and int(length) > REQUEST_BYTES:
        return 413, Message("the request is over the limit of {limit} kB", limit=REQUEST_BYTES // 1000)
    if scope["method"] == "POST" and not headers.get("content-type", "").startswith("application/json"):
        return 415, Message("the request must be JSON")
    return None


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(event: Event) -> None:
            if event["type"] == "http.response.start":
                MutableHeaders(scope=event).update(_HEADERS)
            await send(event)

        refusal = _refusal(scope) if scope["type"] == "http" else None
        app = self._app
        if refusal:
            status, reason = refusal
            app = JSONResponse({"error": translate(reason, language_of(scope))}, status)
        await app(scope, receive, with_headers)
