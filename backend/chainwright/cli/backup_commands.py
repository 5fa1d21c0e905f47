"""The commands that back the service's database up, and restore it."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from chainwright.cli.flags import DataFolder, argument
from chainwright.cli.outcome import CommandError
from chainwright.wording import counted, listing

commands = typer.Typer()

_COUNTED = {"networks": "network", "network_versions": "version", "runs": "run", "users": "account"}


def _in_words(counts: dict[str, int]) -> str:
    return listing([counted(counts[table], noun) for table, noun in _COUNTED.items()])


@commands.command()
def backup(
    file: Annotated[Path, argument("FILE", "The backup to write. It must not exist yet.")],
    data: DataFolder = None,
) -> None:
    """Write all networks, runs and accounts to one file.

    The server and the workers may go on running.
    """
    from chainwright.settings import load_settings
    from chainwright.store.backups import back_up
    from chainwright.store.database import open_database

    try:
        with closing(open_database(load_settings(data=data), create=False)) as database:
            print(f"Wrote {_in_words(back_up(database, file))} to {file}.")
    except ValueError as error:
        raise CommandError(str(error)) from None
    except OSError as error:
        raise CommandError(f"{file} cannot be written: {error.strerror}.") from None


@commands.command()
def restore(
    file: Annotated[Path, argument("FILE", "A backup, or a data folder's chainwright.db.")],
    data: DataFolder = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard all that the database holds.")
    ] = False,
) -> None:
    """Fill an empty database from a backup.

    With CHAINWRIGHT_DATABASE_URL set, this moves a laptop's data to PostgreSQL.
    """
    from chainwright.settings import load_settings
    from chainwright.store import backups
    from chainwright.store.database import open_database

    try:
        with closing(open_database(load_settings(data=data))) as database:
            print(f"Restored {_in_words(backups.restore(database, file, replace=replace))}.")
    except ValueError as error:
        raise CommandError(str(error)) from None
