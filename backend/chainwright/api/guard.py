"""What stands between a request and the routes: who may ask, and how much they may send."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from chainwright.api.errors import problem

# Plotly writes style elements, and saves pictures through data: and blob: images.
_CONTENT_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "font-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
_DEFAULT_HEADERS = {
    "Content-Security-Policy": _CONTENT_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def _names_this_computer(host_header: str) -> bool:
    try:
        return is_loopback(urlsplit(f"//{host_header}").hostname or "")
    except ValueError:
        return False


class Guard:
    """There is no login, so no other site open in the user's browser may reach the server.

    A foreign Host is such a site whose name was pointed at loopback; a foreign Origin is one
    that posts here.
    """

    def __init__(self, app: ASGIApp, max_upload_mb: int) -> None:
        self._app = app
        self._most_bytes = max_upload_mb * 2**20
        self._too_large = (
            f"The upload is larger than {max_upload_mb} MB. "
            "Zip it, or raise CHAINWRIGHT_MAX_UPLOAD_MB."
        )

    def _refusal(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not _names_this_computer(host):
            return problem(403, "This server answers only to localhost and loopback addresses.")
        if origin is not None and origin.lower() != f"http://{host.lower()}":
            return problem(403, "This server takes no requests from other sites' pages.")
        if int(headers.get("content-length", 0)) > self._most_bytes:
            return problem(413, self._too_large)
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received  # a chunked body does not declare its length
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._most_bytes:
                raise HTTPException(413, self._too_large)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _DEFAULT_HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self._refusal(Headers(scope=scope)) or self._app
        await answer(scope, receive_within_limit, send_with_headers)
