"""Finds out who calls, and whether they may, before any of the request's body is read."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.routing import iter_route_contexts
from sqlalchemy.exc import OperationalError
from starlette.concurrency import run_in_threadpool
from starlette.routing import BaseRoute, Match
from starlette.types import ASGIApp, Receive, Scope, Send

from chainwright.api import access, auditing
from chainwright.api.context import API, Parts
from chainwright.api.errors import problem
from chainwright.api.guard import is_loopback, is_personal
from chainwright.store import accounts, credentials, oversight
from chainwright.store.account_models import Login, Role, Token
from chainwright.store.credentials import Caller
from chainwright.wording import listing

NO_ACCOUNTS = (
    "Other computers can reach this server, so it needs accounts, and it has none yet. "
    "Make the first with “chainwright users add NAME”. No restart is needed."
)
CHALLENGE = {"WWW-Authenticate": "Bearer"}
_DATABASE_AWAY = "The database failed to answer. Try again in a moment."


@dataclass(frozen=True)
class _Call:
    name: str
    least: Role | None
    ids: dict[str, str]


def _identify(request: Request, service: Parts) -> Caller:
    database, caller = service.database, None
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    by_token = scheme.lower() == "bearer"
    if by_token:
        caller = credentials.recognise(database, Token, token.strip())
    elif cookie := request.cookies.get(access.LOGIN_COOKIE):
        caller = credentials.recognise(database, Login, cookie)
    if caller:
        return caller
    if accounts.exist(database):
        why = "This API token is unknown or revoked." if by_token else "Log in, or send a token."
        raise HTTPException(401, why, CHALLENGE)
    # The socket is asked too, in case another program serves the application.
    reached_at = request.scope.get("server") or [""]
    if is_personal(service.settings) and is_loopback(reached_at[0]):
        return Caller(None, "admin")
    raise HTTPException(403, NO_ACCOUNTS)


def _admit(request: Request, service: Parts, call: _Call, least: Role) -> None:
    caller = _identify(request, service)
    request.state.caller, request.state.account_name = caller, caller.name
    # The guard has refused any foreign Origin, and a browser sends one with every change.
    if caller.login_id and request.method not in access.READS and "origin" not in request.headers:
        raise HTTPException(403, "A change by cookie needs an Origin. Scripts use an API token.")
    if not access.reaches(caller.role, least):
        raise HTTPException(403, f"This needs the role {least}, and yours is {caller.role}.")
    limited = call.name in access.OWNERS_ONLY and caller.role != "admin"
    if limited and (others := oversight.other_owners(service.database, call.ids, str(caller.name))):
        raise HTTPException(
            403, f"Only an admin may stop or delete the runs of others: here, of {listing(others)}."
        )


def is_still_known(request: Request, service: Parts) -> bool:
    """For an answer that lasts: whether its login or token would be let in now."""
    try:
        _identify(request, service)
    except HTTPException:
        return False
    return True


class Gate:
    def __init__(self, app: ASGIApp, routes: list[BaseRoute]) -> None:
        self._app = app
        self._routes = list(iter_route_contexts(routes))

    def _call(self, scope: Scope) -> _Call:
        for route in self._routes:
            match, found = route.matches(scope)
            if match == Match.FULL:
                name, tags = route.name or "", getattr(route, "tags", None) or ()
                least = access.least_role(name, scope["method"], tags)
                return _Call(name, least, found["path_params"])
        is_dashboard = scope["method"] in access.READS and not scope["path"].startswith(API)
        return _Call("", None if is_dashboard else "viewer", {})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":  # there is none, and a new one must not go unguarded
            await send({"type": "websocket.close"})
            return
        answer = self._app
        if scope["type"] == "http":
            request, call = Request(scope), self._call(scope)
            try:
                if call.least:
                    service: Parts = request.app.state.parts
                    await run_in_threadpool(_admit, request, service, call, call.least)
                if request.method not in access.READS and call.name not in access.LOOKING:
                    send = await auditing.recording(request, call.name, call.ids, send)
            except HTTPException as refusal:
                answer = problem(refusal.status_code, refusal.detail, refusal.headers)
            except OperationalError:
                answer = problem(503, _DATABASE_AWAY)
        await answer(scope, receive, send)


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


Calling = Annotated[Caller, Depends(_caller)]
