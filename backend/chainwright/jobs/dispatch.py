"""Where a server's runs are solved: in its own process, or with a broker by workers elsewhere."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from chainwright.jobs.lookout import Lookout
from chainwright.jobs.runner import LocalRunner
from chainwright.settings import Settings
from chainwright.store.database import Database


@contextmanager
def dispatching(database: Database, settings: Settings) -> Iterator[Callable[[], None]]:
    """Lasts as long as the server, and gives the call that announces newly queued runs."""
    if settings.broker_url:
        from chainwright.jobs.broker import Bell, celery_app  # a laptop need not load Celery

        # With a lookout here too, a dead worker's run is queued again even if no other is left.
        with Bell(celery_app(settings)) as bell, Lookout(database, settings, bell.ring):
            yield bell.ring
    else:
        with LocalRunner(database, settings) as runner:
            yield runner.wake
