"""Logins and API tokens: made, recognised and revoked."""

import secrets
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select, update

from chainwright.store import accounts, attempts, passwords
from chainwright.store.account_models import Credential, Login, Role, Token, User
from chainwright.store.database import Database, NotFound
from chainwright.store.models import now

LONGEST_LOGIN = timedelta(days=30)
_LONGEST_IDLE = timedelta(days=7)
_NOTED_EVERY = timedelta(minutes=1)  # so that a read is seldom a write


class WrongPassword(Exception):  # noqa: N818
    def __init__(self) -> None:
        super().__init__("The name or the password is wrong, or the account is disabled.")


@dataclass(frozen=True)
class Caller:
    name: str | None  # None where there are no accounts
    role: Role
    login_id: str | None = None


def check_password(database: Database, name: str, password: str, address: str, mark: str) -> User:
    """Raises WrongPassword or Throttled, alike for a name that exists and one that does not."""
    user = accounts.find(database, name)
    attempt = attempts.begin(database, accounts.spelled(name), user, address, mark)
    right = passwords.matches(password, user.password_hash if user else None)
    if not (right and user) or user.disabled:
        raise WrongPassword
    attempts.withdraw(database, attempt)
    return user


def add_login(database: Database, user: User, address: str, browser: str) -> str:
    """The secret for the cookie."""
    secret = secrets.token_urlsafe(32)
    # The password may have been reset while it was being checked.
    unchanged = update(User).filter_by(
        name=user.name, password_hash=user.password_hash, disabled=False
    )
    with database.transaction() as session:
        if not session.scalar(unchanged.values(last_login_at=now()).returning(User.name)):
            raise WrongPassword
        session.execute(delete(Login).where(Login.account == user.name, Login.expires_at < now()))
        session.add(
            Login(
                account=user.name,
                digest=passwords.digest(secret),
                address=address,
                browser=browser[:300],
                last_used_at=now(),
                expires_at=now() + _LONGEST_IDLE,
            )
        )
    return secret


def add_token(database: Database, account: str, name: str) -> tuple[Token, str]:
    """The token, and its secret, which cannot be had again."""
    secret = f"cw_{secrets.token_urlsafe(32)}"
    user = accounts.get(database, account)
    if user.disabled:
        raise accounts.Conflict(f"“{user.name}” is disabled. Enable it first.")
    token = Token(account=user.name, name=name, digest=passwords.digest(secret))
    with database.transaction() as session:
        session.add(token)
    return token, secret


def recognise(database: Database, kind: type[Credential], secret: str) -> Caller | None:
    query = select(kind, User).join(User).where(kind.digest == passwords.digest(secret))
    with database.transaction() as session:
        if (found := session.execute(query.where(~User.disabled)).first()) is None:
            return None
        held, user = found
        use = {"last_used_at": now()}
        if isinstance(held, Login):
            if held.expires_at <= now():
                return None
            use["expires_at"] = min(now() + _LONGEST_IDLE, held.created_at + LONGEST_LOGIN)
        if held.last_used_at is None or held.last_used_at < now() - _NOTED_EVERY:
            session.execute(update(kind).filter_by(id=held.id).values(use))
    return Caller(user.name, user.role, held.id if kind is Login else None)


def logins(database: Database, account: str) -> list[Login]:
    query = select(Login).where(Login.account == account, Login.expires_at > now())
    with database.transaction() as session:
        return list(session.scalars(query.order_by(Login.created_at.desc())))


def tokens(database: Database, account: str) -> list[Token]:
    query = select(Token).filter_by(account=account).order_by(Token.created_at.desc())
    with database.transaction() as session:
        return list(session.scalars(query))


def _revoke(database: Database, kind: type[Login | Token], account: str, held_id: str) -> str:
    label = Token.name if kind is Token else Login.address
    removal = delete(kind).filter_by(id=held_id, account=account).returning(label)
    with database.transaction() as session:
        if (removed := session.scalar(removal)) is None:
            raise NotFound(f"You have no such {kind.__name__.lower()}. It may have been revoked.")
        return removed


def end_login(database: Database, account: str, login_id: str) -> str:
    """The address that it was made from."""
    return _revoke(database, Login, account, login_id)


def revoke_token(database: Database, account: str, token_id: str) -> str:
    """The name that it had."""
    return _revoke(database, Token, account, token_id)
