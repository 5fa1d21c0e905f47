"""Where a server's runs are solved."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from chainwright.jobs.runner import LocalRunner
from chainwright.settings import Settings
from chainwright.store.database import Database


@contextmanager
def dispatching(database: Database, settings: Settings) -> Iterator[Callable[[], None]]:
    """Lasts as long as the server, and gives the call that announces newly queued runs."""
    with LocalRunner(database, settings) as runner:
        yield runner.wake
