"""What stands between a request and the routes: from where it may come, and how large."""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from chainwright.api.errors import problem
from chainwright.settings import Settings

# Plotly writes style elements, and saves pictures through data: and blob: images.
_CONTENT_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "font-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'; frame-src 'none'; media-src 'none'; worker-src 'none'"
)
_DEFAULT_HEADERS = {
    "Content-Security-Policy": _CONTENT_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


def is_personal(settings: Settings) -> bool:
    """Whether only this computer can reach the server, so that it can do without accounts."""
    return is_loopback(settings.host) and not settings.public_url


def public_origin(settings: Settings) -> str | None:
    """`public_url` as a browser writes it in Origin. Raises ValueError if it cannot be used."""
    if not settings.public_url:
        return None
    with suppress(ValueError):
        url = urlsplit(settings.public_url.strip().lower())
        usual = {"http": 80, "https": 443}.get(url.scheme)
        if usual and url.hostname and url.path in ("", "/") and url.port != 0 and not url.username:
            return f"{url.scheme}://{url.netloc.removesuffix(f':{usual}')}"
    raise ValueError(
        "CHAINWRIGHT_PUBLIC_URL must be an address without a path, as in https://plans.example.com."
    )


def _names_this_computer(host_header: str) -> bool:
    try:
        return is_loopback(urlsplit(f"//{host_header}").hostname or "")
    except ValueError:
        return False


class Guard:
    """No other site that is open in the user's browser may reach the server.

    A foreign Host is such a site whose name was pointed at loopback; a foreign Origin is one
    that posts here.
    """

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._personal, self._origin = is_personal(settings), public_origin(settings)
        self._headers = dict(_DEFAULT_HEADERS)
        if self._origin and self._origin.startswith("https:"):
            self._headers["Strict-Transport-Security"] = "max-age=31536000"
        self._most_bytes = settings.max_upload_mb * 2**20
        self._too_large = (
            f"The upload is larger than {settings.max_upload_mb} MB. "
            "Zip it, or raise CHAINWRIGHT_MAX_UPLOAD_MB."
        )

    def _own_origins(self, host: str) -> list[str]:
        if self._origin:
            return [self._origin]
        return [f"http://{host}"] if self._personal else [f"http://{host}", f"https://{host}"]

    def _refusal(self, scope: Scope) -> Response | None:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if self._personal and not _names_this_computer(host):
            only = "This server answers only to localhost and loopback addresses."
            return problem(403, f"{only} Behind a proxy, set CHAINWRIGHT_PUBLIC_URL.")
        if origin is not None and origin.lower() not in self._own_origins(host):
            home = f" Open it at {self._origin}." if self._origin else ""
            return problem(403, f"This server takes no requests from other sites' pages.{home}")
        if "\0" in scope["path"]:  # PostgreSQL cannot even look for it
            return problem(404, "Nothing has such a name.")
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
                for name, value in self._headers.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self._refusal(scope) or self._app
        await answer(scope, receive_within_limit, send_with_headers)
