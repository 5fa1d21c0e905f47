"""The rounds that every server and worker makes, to find the runs of workers that have died."""

import logging
import threading
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Self

from chainwright.jobs.worker import is_gone
from chainwright.settings import Settings
from chainwright.store import cells, claims, workers
from chainwright.store.database import Database

_log = logging.getLogger(__name__)


class Lookout:
    """Makes its rounds while its `with` block lasts. `duty` is done on each of them."""

    def __init__(
        self,
        database: Database,
        settings: Settings,
        announce: Callable[[], None],
        duty: Callable[[], None] = lambda: None,
    ) -> None:
        self._database, self._announce, self._duty = database, announce, duty
        self._silence = timedelta(seconds=settings.silence_seconds)
        self._pause = min(1.0, settings.silence_seconds / 8)
        # Containers may share a host's name and not its processes, so there only silence tells.
        self._is_gone = (lambda _: False) if settings.broker_url else is_gone
        self._has_cells = bool(settings.broker_url)
        self._in_touch: tuple[datetime, datetime] | None = None  # from when, and until when
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="lookout", daemon=True)

    def __enter__(self) -> Self:
        self.look()
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving.set()
        self._thread.join()

    def _can_judge_silence(self) -> bool:
        """After an outage, or a laptop's sleep, all seem silent. They get time to speak again."""
        moment = workers.time(self._database)
        since, until = self._in_touch or (moment, moment)
        if moment - until > self._silence / 2:
            since = moment
        self._in_touch = since, moment
        return moment - since >= self._silence / 2

    def look(self) -> None:
        can_judge = self._can_judge_silence()
        silence = self._silence if can_judge else timedelta.max
        if claims.recover(self._database, self._is_gone, silence):
            self._announce()
        if can_judge and self._has_cells:  # a front that was given up cannot clear its own
            cells.sweep(self._database, self._silence.total_seconds())
        workers.forget(self._database, self._is_gone)
        self._duty()

    def _watch(self) -> None:
        away = False
        while not self._leaving.wait(self._pause):
            try:
                self.look()
            except Exception as error:
                if not claims.is_outage(error):
                    _log.exception("Looking after the queue failed.")
                elif not away:
                    away = True
                    _log.warning("The database is away: %s", getattr(error, "orig", error))
            else:
                if away:
                    _log.info("The database is back.")
                away = False
