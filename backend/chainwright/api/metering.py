"""Counts, times and logs each request."""

import logging
import time

from prometheus_client import Histogram
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_log = logging.getLogger("chainwright.requests")
_READS = ("GET", "HEAD")
_METHODS = (*_READS, "POST", "PUT", "PATCH", "DELETE")

REQUEST_SECONDS = Histogram(
    "chainwright_request_seconds",
    "The time until an answer begins, in this process.",
    ["method", "call", "status"],
    buckets=(0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 20),
)


def _record(scope: Scope, answer: Message, seconds: float) -> None:
    # Labels come from fixed sets, so that no caller can make up series.
    method = scope["method"] if scope["method"] in _METHODS else "other"
    call, status = getattr(scope.get("route"), "name", "other"), answer["status"]
    REQUEST_SECONDS.labels(method, call, status).observe(seconds)
    fields = {"method": method, "call": call, "status": status, "seconds": round(seconds, 4)}
    fields |= {k: v for k, v in scope.get("path_params", {}).items() if k.endswith("_id")}
    made = dict(answer["headers"]).get(b"location", b"").decode("latin-1")
    if "/runs/" in made:
        fields["run_id"] = made.rpartition("/")[2]
    if account := scope.get("state", {}).get("account_name"):
        fields["account"] = account
    level = logging.ERROR if status >= 500 else logging.DEBUG if method in _READS else logging.INFO
    _log.log(level, "%s %s: %d", method, call, status, extra=fields)


class Meter:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began, answered = time.monotonic(), False

        async def send_and_record(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                _record(scope, message, time.monotonic() - began)
            await send(message)

        try:
            await self._app(scope, receive, send_and_record)
        except Exception:
            if scope["type"] == "http" and not answered:  # the 500 is sent further out
                _record(scope, {"status": 500, "headers": []}, time.monotonic() - began)
            raise
