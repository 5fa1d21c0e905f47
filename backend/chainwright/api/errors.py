"""Every error as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy.exc import DataError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from starlette.exceptions import HTTPException

from chainwright.network.problems import InvalidNetwork
from chainwright.planners.options import InvalidOptions
from chainwright.store.admission import OverLimit, TooLong
from chainwright.store.database import NotFound
from chainwright.store.networks import StaleVersion
from chainwright.wording import counted

_log = logging.getLogger(__name__)
PROBLEM_JSON = "application/problem+json"


def problem(
    status: int, detail: str, headers: Mapping[str, str] | None = None, **members: Any
) -> JSONResponse:
    title = HTTPStatus(status).phrase
    document = {"type": "about:blank", "title": title, "status": status, "detail": detail}
    return JSONResponse(document | members, status, headers, PROBLEM_JSON)


def _fault(error: Mapping[str, Any]) -> dict[str, str]:
    if error["type"] == "json_invalid":
        return {"parameter": "body", "detail": "This is not valid JSON"}
    source, *path = error["loc"]
    if source == "body" and path[:1] in (["solve"], ["pareto"]):
        del path[0]  # pydantic's name for the kind of run, which is no parameter
    return {"parameter": ".".join(map(str, path)) or source, "detail": error["msg"]}


def _bad_request(_: Request, error: RequestValidationError) -> JSONResponse:
    faults = [_fault(fault) for fault in error.errors()]
    detail = " ".join(f"{fault['parameter']}: {fault['detail']}." for fault in faults)
    return problem(422, detail, errors=faults)


def _bad_network(_: Request, error: InvalidNetwork) -> JSONResponse:
    errors = error.report.errors
    first = "The first: " if len(errors) > 1 else ""
    detail = f"The network has {counted(len(errors), 'error')}. {first}{errors[0]}"
    return problem(422, detail, **error.report.to_dict())


def _database_away(_: Request, error: Exception) -> JSONResponse:
    """The cause names hosts and users, so it is for the log and not for whoever asks."""
    _log.error("The database failed: %s", getattr(error, "orig", error))
    return problem(503, "The database is not answering. Try again shortly.", {"Retry-After": "2"})


def answer_errors_with_problems(app: FastAPI) -> None:
    on = app.exception_handler
    on(RequestValidationError)(_bad_request)
    on(InvalidNetwork)(_bad_network)
    on(HTTPException)(lambda _, error: problem(error.status_code, error.detail, error.headers))
    on(InvalidOptions)(lambda _, error: problem(422, str(error)))
    on(TooLong)(lambda _, error: problem(422, str(error)))
    on(OverLimit)(lambda _, error: problem(429, str(error), {"Retry-After": "10"}))
    on(NotFound)(lambda _, error: problem(404, str(error)))
    on(StaleVersion)(lambda _, error: problem(409, str(error)))
    # PostgreSQL takes no NUL in text, and no database takes half of a surrogate pair.
    for unfit in (DataError, UnicodeEncodeError):
        on(unfit)(
            lambda *_: problem(
                422, "A text holds a character that is not allowed, or a number is too large."
            )
        )
    for away in (OperationalError, PoolTimeout):
        on(away)(_database_away)
    on(Exception)(
        lambda *_: problem(500, "This is a fault in Chainwright. The server's log has the details.")
    )
