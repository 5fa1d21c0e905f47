"""Writes every change, login and failed login to the log of who did what."""

import logging
import re
from collections.abc import Mapping

from fastapi import Request
from sqlalchemy.exc import SQLAlchemyError
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import Message, Send

from chainwright.api.context import API
from chainwright.store import deeds
from chainwright.store.database import Database

_log = logging.getLogger(__name__)
_MADE = re.compile(rf"{API}/(network|run|experiment|what-if)s/(\w+)")


def address_of(request: Request) -> str:
    return request.client.host[:100] if request.client else ""


def concerning(request: Request, words: str) -> None:
    """Names the call's subject for the log, where its path does not."""
    request.state.subject = deeds.Subject(words)


def _record(request: Request, call: str, subject: deeds.Subject, answer: Message) -> None:
    database: Database = request.app.state.parts.database
    headers, state = Headers(raw=answer["headers"]), request.scope.get("state", {})
    made = _MADE.match(headers.get("location", ""))
    only_previewed = call == "receive_upload" and not made
    if call == "log_in" and answer["status"] == 401:
        call = "fail_to_log_in"
    elif answer["status"] >= 300 or only_previewed or "idempotent-replayed" in headers:
        return
    try:
        if made:
            subject = deeds.subject_of(database, {f"{made[1].replace('-', '_')}_id": made[2]})
        subject = state.get("subject", subject)
        deeds.record(database, state.get("account_name"), address_of(request), call, subject)
    except SQLAlchemyError:  # the change is made, and its caller must hear so
        _log.exception("%s by %s is missing from the log.", call, state.get("account_name"))


async def recording(request: Request, call: str, ids: Mapping[str, str], send: Send) -> Send:
    """A `send` that records the call. The subject is named now, as the call may delete it."""
    subject = deeds.Subject()
    if ids:
        subject = await run_in_threadpool(deeds.subject_of, request.app.state.parts.database, ids)

    async def record_and_send(message: Message) -> None:
        if message["type"] == "http.response.start":
            await run_in_threadpool(_record, request, call, subject, message)
        await send(message)

    return record_and_send
