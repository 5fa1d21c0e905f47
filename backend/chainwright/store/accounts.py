"""Accounts. Once there is one, there is always an admin who can log in."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import delete, func, select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from chainwright.store import attempts, passwords
from chainwright.store.account_models import Login, Role, Token, User
from chainwright.store.database import Database, NotFound

_NAME = re.compile(r"[a-z0-9][a-z0-9._@+-]{0,63}")
_CHANGING_ROLES = 2**40 + 5  # the number of a lock, beyond those of owners


class Conflict(ValueError):  # noqa: N818
    """The change does not go with the accounts that there are."""


def spelled(name: str) -> str:
    return name.strip().lower()


def exist(database: Database) -> bool:
    with database.transaction() as session:
        return session.scalar(select(User.name).limit(1)) is not None


def find(database: Database, name: str) -> User | None:
    name = spelled(name)
    with database.transaction() as session:
        return session.get(User, name) if _NAME.fullmatch(name) else None


def get(database: Database, name: str) -> User:
    if user := find(database, name):
        return user
    raise NotFound(f"There is no account “{name}”.")


def page(database: Database, offset: int, limit: int) -> tuple[list[User], int]:
    return database.page(select(User).order_by(User.name), offset, limit)


@contextmanager
def _keeping_an_admin(database: Database, refusal: str) -> Iterator[Session]:
    """Rivals take turns, which in SQLite they do from their first write, and count afterwards."""
    with database.transaction() as session:
        if session.get_bind().dialect.name == "postgresql":
            session.execute(select(func.pg_advisory_xact_lock(_CHANGING_ROLES)))
        yield session
        if not session.scalar(select(func.count()).where(User.role == "admin", ~User.disabled)):
            raise Conflict(refusal)


def free_name(database: Database, name: str) -> str:
    name = spelled(name)
    if not _NAME.fullmatch(name):
        raise passwords.Unfit(
            "A name has up to 64 of a to z, digits and . _ @ + -, "
            "and starts with a letter or a digit."
        )
    if find(database, name):
        raise Conflict(f"There is an account “{name}” already.")
    return name


def add(database: Database, name: str, password: str, role: Role | None = None) -> User:
    """Without a role, the first account is an admin and any other a planner."""
    name = free_name(database, name)
    role = role or ("planner" if exist(database) else "admin")
    user = User(name=name, role=role, password_hash=passwords.hashed(password, name))
    try:
        with _keeping_an_admin(database, "The first account must be an admin.") as session:
            session.add(user)
    except IntegrityError:
        raise Conflict(f"The name “{name}” has just been taken.") from None
    return user


def amend(
    database: Database, name: str, *, role: Role | None = None, disabled: bool | None = None
) -> User:
    """Disabling an account ends its logins and revokes its tokens."""
    name = get(database, name).name
    given = {k: v for k, v in {"role": role, "disabled": disabled}.items() if v is not None}
    refusal = f"“{name}” is the last admin. Make another account an admin first."
    with _keeping_an_admin(database, refusal) as session:
        if given:
            session.execute(update(User).filter_by(name=name).values(given))
        if disabled:
            for kind in (Login, Token):
                session.execute(delete(kind).filter_by(account=name))
        return session.get_one(User, name)


def set_password(database: Database, name: str, password: str) -> User:
    """Ends the account's logins, and forgives the failed attempts at it."""
    user = get(database, name)
    user.password_hash = passwords.hashed(password, user.name)
    with database.transaction() as session:
        session.execute(
            update(User).filter_by(name=user.name).values(password_hash=user.password_hash)
        )
        session.execute(delete(Login).filter_by(account=user.name))
        attempts.forgive(session, user.name)
    return user
