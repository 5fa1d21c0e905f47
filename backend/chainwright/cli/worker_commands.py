"""The commands that run a worker, and prepare one."""

from contextlib import closing
from typing import TYPE_CHECKING, Annotated

import typer

from chainwright.cli.flags import flag
from chainwright.cli.outcome import CommandError, Status

if TYPE_CHECKING:
    from chainwright.settings import Settings

commands = typer.Typer()


def _worker_settings(slots: int | None) -> "Settings":
    from chainwright.settings import load_settings
    from chainwright.wording import listing

    settings = load_settings(slots=slots)
    needed = ("database_url", "broker_url")
    if missing := [f"CHAINWRIGHT_{name.upper()}" for name in needed if not getattr(settings, name)]:
        raise CommandError(
            f"A worker needs {listing(missing)}, set as for the server. "
            "Without a broker, “chainwright serve” solves its runs itself."
        )
    return settings if "slots" in settings.model_fields_set else load_settings(slots=1)


def _check(settings: "Settings") -> None:
    import platform

    from chainwright.store import workers
    from chainwright.store.database import open_database

    try:
        database = open_database(settings, create=False)
    except ValueError as error:
        raise CommandError(str(error), Status.FAILED) from None
    host = platform.node()
    with closing(database):
        if all(worker.host != host for worker in workers.alive(database)):
            raise CommandError(f"No worker is alive on {host}.", Status.FAILED)
    print(f"A worker is alive on {host}.")


@commands.command()
def worker(
    slots: Annotated[int | None, flag("N", "The runs to solve at once. Default: 1.")] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only tell whether a worker of this host is alive.")
    ] = False,
) -> None:
    """Solve a server's runs, until SIGTERM or Ctrl-C hands them back.

    It needs the server's CHAINWRIGHT_DATABASE_URL and CHAINWRIGHT_BROKER_URL.
    """
    try:
        settings = _worker_settings(slots)
        if check:
            return _check(settings)
        from chainwright.jobs.celery_worker import work
        from chainwright.logs import start_logging

        start_logging(settings)
        work(settings)
    except ValueError as error:
        raise CommandError(str(error)) from None


@commands.command("compile")
def compile_ahead() -> None:
    """Compile the solvers' kernels now, so that no run has to wait for that."""
    from chainwright.engine.compiling import compile_kernels

    compile_kernels()
    print("The kernels are compiled.")
