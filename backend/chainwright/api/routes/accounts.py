"""Logging in, and one's own password and tokens."""

from datetime import timedelta
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from chainwright.api import schemas_accounts as schemas
from chainwright.api.access import LOGIN_COOKIE
from chainwright.api.auditing import address_of, concerning
from chainwright.api.context import Parts, Service
from chainwright.api.gate import CHALLENGE, NO_ACCOUNTS, Calling
from chainwright.api.guard import is_personal, public_origin
from chainwright.store import accounts, attempts, credentials
from chainwright.store.account_models import User

router = APIRouter(tags=["accounts"])

ACCOUNTS_ARE_OFF = "This server has no accounts. “chainwright users add NAME” turns them on."
_MARK_COOKIE = "chainwright_browser"


async def _name(caller: Calling) -> str:
    if caller.name is None:
        raise HTTPException(409, ACCOUNTS_ARE_OFF)
    return caller.name


Me = Annotated[str, Depends(_name)]


def _check(request: Request, service: Parts, name: str, password: str) -> User:
    mark = request.cookies.get(_MARK_COOKIE, "")
    return credentials.check_password(service.database, name, password, address_of(request), mark)


def _start_login(request: Request, response: Response, service: Parts, user: User) -> None:
    browser = request.headers.get("user-agent", "")
    secret = credentials.add_login(service.database, user, address_of(request), browser)
    origin = public_origin(service.settings) or request.headers.get("origin", str(request.url))
    for name, value, life in (
        (LOGIN_COOKIE, secret, credentials.LONGEST_LOGIN),
        (_MARK_COOKIE, attempts.browser_mark(user), timedelta(days=365)),
    ):
        seconds, secure = int(life.total_seconds()), origin.startswith("https:")
        response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="lax")


@router.post("/login")
def log_in(
    given: schemas.NameAndPassword, request: Request, response: Response, service: Service
) -> schemas.Account:
    """Sets a browser's login cookie. The answer is 429 after too many failures."""
    if not accounts.exist(service.database):
        personal = is_personal(service.settings)
        raise HTTPException(409, ACCOUNTS_ARE_OFF) if personal else HTTPException(403, NO_ACCOUNTS)
    # An unknown name stays out of the logs: it may be a password in the wrong field.
    known = accounts.find(service.database, given.name)
    request.state.account_name = known.name if known else None
    concerning(request, "" if known else "An unknown name")
    try:
        user = _check(request, service, given.name, given.password)
        _start_login(request, response, service, user)
    except credentials.WrongPassword as error:
        raise HTTPException(401, str(error), CHALLENGE) from None
    return schemas.Account.model_validate(user)


@router.post("/logout", status_code=204, response_class=Response)
def log_out(me: Me, caller: Calling, response: Response, service: Service) -> None:
    """Ends the login that this call is made with."""
    if caller.login_id:
        credentials.end_login(service.database, me, caller.login_id)
    response.delete_cookie(LOGIN_COOKIE)


@router.get("/account")
async def get_account(caller: Calling) -> schemas.Account:
    """Who is calling."""
    return schemas.Account.model_validate(caller)


@router.put("/account/password", status_code=204, response_class=Response)
def change_password(
    change: schemas.PasswordChange,
    me: Me,
    caller: Calling,
    request: Request,
    response: Response,
    service: Service,
) -> None:
    """Ends all the account's logins. A browser that makes this call gets a new one."""
    try:
        _check(request, service, me, change.current)
        user = accounts.set_password(service.database, me, change.password)
        if caller.login_id:
            _start_login(request, response, service, user)
    except credentials.WrongPassword:
        raise HTTPException(403, "The current password is wrong.") from None


@router.get("/account/logins")
def list_logins(me: Me, caller: Calling, service: Service) -> list[schemas.Login]:
    """The browsers that are logged in to the account, the newest first."""
    return [
        schemas.Login.model_validate(one).model_copy(update={"current": one.id == caller.login_id})
        for one in credentials.logins(service.database, me)
    ]


@router.delete("/account/logins/{login_id}", status_code=204, response_class=Response)
def end_login(login_id: str, me: Me, request: Request, service: Service) -> None:
    """Logs one of the account's browsers out."""
    concerning(request, f"From {credentials.end_login(service.database, me, login_id)}")


@router.get("/account/tokens")
def list_tokens(me: Me, service: Service) -> list[schemas.Token]:
    """The account's API tokens, without their secrets."""
    return [schemas.Token.model_validate(one) for one in credentials.tokens(service.database, me)]


@router.post("/account/tokens", status_code=201)
def create_token(
    given: schemas.TokenRequest, me: Me, caller: Calling, request: Request, service: Service
) -> schemas.NewToken:
    """A token with the account's role. It takes a login, so that a leaked token breeds no more."""
    if not caller.login_id:
        raise HTTPException(
            409, "A token cannot make another. Use the account page, or “chainwright users token”."
        )
    token, secret = credentials.add_token(service.database, me, given.name)
    concerning(request, token.name)
    return schemas.NewToken(**dict(schemas.Token.model_validate(token)), secret=secret)


@router.delete("/account/tokens/{token_id}", status_code=204, response_class=Response)
def revoke_token(token_id: str, me: Me, request: Request, service: Service) -> None:
    """The token stops working at once."""
    concerning(request, credentials.revoke_token(service.database, me, token_id))
