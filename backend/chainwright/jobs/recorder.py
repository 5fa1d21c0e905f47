"""Passes a run's news to its claim, whose writes may be slow, or wait for the database."""

import threading

from chainwright.optimize.search import Progress
from chainwright.store.claims import Claim
from chainwright.store.packing import Packed


class Recorder:
    """One thread tells it the news, and another may call `write`."""

    def __init__(self, claim: Claim, seconds: float, message: str) -> None:
        self._claim, self.seconds, self.message = claim, seconds, message
        self.stop_requested = False
        self._points: list[Progress] = []
        self._result: Packed | None = None
        self._lock = threading.Lock()

    def hold(self, news: Progress | Packed) -> None:
        with self._lock:
            if isinstance(news, Progress):
                self._points.append(news)
            else:
                self._result = news

    def write(self) -> None:
        """Also the run's heartbeat. The stored curve never lags behind the stored plan."""
        with self._lock:
            points, result = self._points, self._result
            self._points, self._result = [], None
        self.stop_requested = self._claim.beat(round(self.seconds, 4), self.message, points)
        if result:
            self._claim.keep(result)
