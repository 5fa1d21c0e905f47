"""Puts a front's offers in the queue, and tells its solving process what becomes of them."""

import logging
import queue
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from chainwright.jobs.messages import Answered, Offered, Taken, Withdrawn
from chainwright.store import cells
from chainwright.store.claims import Claim

_log = logging.getLogger(__name__)
# Giving up on a cell too soon costs little, so a front is less patient than the queue is.
_SILENCE_SECONDS = 8.0


@dataclass
class _Posted:
    offer: Offered
    heartbeat_at: datetime | None = None  # None until it is taken
    heard_at: float = field(default_factory=time.monotonic)  # by our clock: a helper's may differ


class Exchange:
    """One thread tells it the news, and another calls `step`, which may fail and be repeated."""

    def __init__(
        self,
        claim: Claim,
        tell: Callable[[Taken | Answered], object],
        announce: Callable[[], None],
        silence_seconds: float,
    ) -> None:
        self._database, self._front = claim.database, claim.run
        self._tell, self._announce = tell, announce
        self._silence = min(silence_seconds, _SILENCE_SECONDS)
        self.inbox: queue.SimpleQueue[Offered | Withdrawn] = queue.SimpleQueue()
        self._held: dict[int, Offered] = {}
        self._posted: dict[int, _Posted] = {}
        self._spent: set[int] = set()  # to delete

    def step(self) -> None:
        while not self.inbox.empty():
            news = self.inbox.get()
            if isinstance(news, Offered):
                self._held[news.number] = news
            else:
                self._held.pop(news.number, None)
                self._close(news.number)
        if self._posted:
            self._follow()
        untaken = [n for n, posted in self._posted.items() if not posted.heartbeat_at]
        crowded = bool(self._held or untaken) and cells.others_wait(self._database)
        if crowded:  # cells are for idle workers, and must not get ahead of anyone's run
            self._held |= {number: self._posted[number].offer for number in untaken}
            for number in untaken:
                self._close(number)
        if self._spent:
            cells.withdraw(self._database, self._front, self._spent)
            self._spent.clear()
        if not crowded:
            self._post()

    def _close(self, number: int) -> None:
        self._posted.pop(number, None)
        self._spent.add(number)

    def _post(self) -> None:
        for number, offer in list(self._held.items()):
            cells.offer(self._database, self._front, number, offer.options, offer.task)
            self._posted[number] = _Posted(self._held.pop(number))
            self._announce()

    def _follow(self) -> None:
        found, now = cells.look(self._database, self._front, self._posted), time.monotonic()
        for number, posted in list(self._posted.items()):
            seen = found.get(number)
            if seen and seen.state == "queued" and not seen.heartbeat_at:
                continue
            if seen and seen.state == "running":
                if not posted.heartbeat_at:
                    self._tell(Taken(number))
                if seen.heartbeat_at != posted.heartbeat_at:
                    posted.heartbeat_at, posted.heard_at = seen.heartbeat_at, now
                if now - posted.heard_at < self._silence:
                    continue
            answer = seen.answer if seen else None
            _log.log(
                logging.DEBUG if answer else logging.WARNING,
                "A cell was solved by %s."
                if answer
                else "A cell was lost by %s, and is taken back.",
                seen.worker if seen else "its worker",
                extra={"run_id": self._front.id},
            )
            self._tell(Answered(number, answer))
            self._close(number)
