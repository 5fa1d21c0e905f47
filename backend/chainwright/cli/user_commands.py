"""The commands that look after accounts."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from chainwright.cli.flags import DataFolder, argument, flag
from chainwright.cli.outcome import CommandError

if TYPE_CHECKING:
    from chainwright.store.database import Database

commands = typer.Typer()
_users = typer.Typer(help="Add and change the accounts of a server.", rich_markup_mode=None)
commands.add_typer(_users, name="users")

_Role = Literal["viewer", "planner", "admin"]
_Name = Annotated[str, argument("NAME", "The account's name.")]
_FromStdin = Annotated[
    bool, typer.Option("--password-stdin", help="Read the password from standard input.")
]


@contextmanager
def _opened(data: Path | None, *, create: bool = False) -> Iterator["Database"]:
    from chainwright.settings import load_settings
    from chainwright.store.database import NotFound, open_database

    try:
        with closing(open_database(load_settings(data=data), create=create)) as database:
            yield database
    except (ValueError, NotFound) as error:
        raise CommandError(str(error)) from None


def _password(from_stdin: bool) -> str:
    if from_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    if not sys.stdin.isatty():
        raise CommandError("There is no terminal to ask for a password. Use --password-stdin.")
    try:
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt="Once more"))
    except typer.Abort:
        raise KeyboardInterrupt from None


def _record(database: "Database", call: str, subject: str) -> None:
    from chainwright.store import deeds

    deeds.record(database, None, "command line", call, deeds.Subject(subject))


def _amend(data: Path | None, name: str, **change: Any) -> None:
    from chainwright.store import accounts

    with _opened(data) as database:
        user = accounts.amend(database, name, **change)
        _record(database, "amend_user", user.standing)
    print(f"Changed {user.standing}.")


@_users.command()
def add(
    name: _Name,
    role: Annotated[
        _Role | None, flag("ROLE", "viewer, planner or admin. Default: planner, or admin if first.")
    ] = None,
    password_stdin: _FromStdin = False,
    data: DataFolder = None,
) -> None:
    """Add an account. From the first one on, everybody must log in."""
    from chainwright.store import accounts

    with _opened(data, create=True) as database:
        name = accounts.free_name(database, name)
        user = accounts.add(database, name, _password(password_stdin), role)
        _record(database, "add_user", user.standing)
        print(f"Added {user.standing} to {database.engine.url.database}.")


@_users.command("list")
def list_users(data: DataFolder = None) -> None:
    """List the accounts."""
    from chainwright.store import accounts

    with _opened(data) as database:
        users, _ = accounts.page(database, 0, sys.maxsize)
    width = max((len(user.standing) for user in users), default=0)
    for user in users:
        seen = user.last_login_at
        when = f"last logged in {seen:%Y-%m-%d %H:%M} UTC" if seen else "never logged in"
        print(f"{user.standing:{width}}  {when}")
    if not users:
        print("There are no accounts.")


@_users.command()
def reset_password(
    name: _Name, password_stdin: _FromStdin = False, data: DataFolder = None
) -> None:
    """Set an account's password, and end its logins."""
    from chainwright.store import accounts

    with _opened(data) as database:
        name = accounts.get(database, name).name
        accounts.set_password(database, name, _password(password_stdin))
        _record(database, "reset_password", name)
    print(f"Set the password of {name}, and ended its logins.")


@_users.command()
def set_role(
    name: _Name,
    role: Annotated[_Role, argument("ROLE", "viewer, planner or admin.")],
    data: DataFolder = None,
) -> None:
    """Give an account another role."""
    _amend(data, name, role=role)


@_users.command()
def disable(name: _Name, data: DataFolder = None) -> None:
    """Shut an account out, with its logins and tokens."""
    _amend(data, name, disabled=True)


@_users.command()
def enable(name: _Name, data: DataFolder = None) -> None:
    """Let a disabled account log in again."""
    _amend(data, name, disabled=False)


@_users.command()
def token(
    name: _Name,
    label: Annotated[str, flag("TEXT", "What the token is for.")] = "Made on the command line",
    data: DataFolder = None,
) -> None:
    """Print a new API token. It is never shown again."""
    from chainwright.store import credentials

    if not (label.strip() and label.isprintable() and len(label) <= 200):
        raise CommandError("--label takes one line of 1 to 200 characters.")
    with _opened(data) as database:
        made, secret = credentials.add_token(database, name, label)
        _record(database, "create_token", f"{made.name}, for {made.account}")
    print(secret)
