"""Ways to use a database that may be away for a while."""

import threading
import time
from collections.abc import Callable
from typing import Self, TypeVar

from chainwright.store.claims import is_outage

Result = TypeVar("Result")

_RETRY_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 600.0


def patiently(action: Callable[[], Result], leaving: threading.Event) -> Result:
    """Tries until the database is back. A worker that is leaving tries only once more."""
    give_up = time.monotonic() + _LONGEST_WAIT_SECONDS
    while time.monotonic() < give_up and not leaving.is_set():
        try:
            return action()
        except Exception as error:
            if not is_outage(error):
                raise
            leaving.wait(_RETRY_SECONDS)
    return action()


class Routine:
    """Repeats `step` in a thread while its `with` block lasts, so that no wait holds up the caller.

    It outlasts a database that is away. Any other error ends it, and is kept as `failure`.
    """

    def __init__(self, step: Callable[[], None], seconds: float) -> None:
        self._step, self._seconds = step, seconds
        self.failure: Exception | None = None
        self._nudged, self._ending = threading.Event(), False
        self._thread = threading.Thread(target=self._repeat, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ending = True
        self.nudge()
        self._thread.join()

    def nudge(self) -> None:
        self._nudged.set()

    def _repeat(self) -> None:
        while True:
            self._nudged.wait(self._seconds)
            self._nudged.clear()
            if self._ending:
                return
            try:
                self._step()
            except Exception as error:
                if not is_outage(error):
                    self.failure = error
                    return
