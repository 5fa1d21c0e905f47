"""One attempt at a run: relays a solving process's news, and enforces the limits from outside."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from chainwright.child import Child, ChildGone
from chainwright.jobs.messages import Ended, Job, News, Status, Stop
from chainwright.optimize.search import Progress
from chainwright.planners.options import FrontOptions, Options
from chainwright.settings import Settings
from chainwright.store import networks, runs
from chainwright.store.claims import Claim
from chainwright.store.packing import Packed

_TICK_SECONDS = 0.05
_BEAT_SECONDS = 0.15
# Once its time is up, a process has this long to end by itself.
_GRACE_SECONDS = 1.2
# It has longer if it is writing out a plan that would otherwise be lost, and keeps its pulse.
_SAVING_SECONDS = 60.0
_LONGEST_PAUSE_SECONDS = 900.0
_LEAST_TIME_LIMIT = 1.0
_LOADING = "Loading the network."


def _job(claim: Claim) -> Job:
    database, run = claim.database, claim.run
    options = (FrontOptions if run.kind == "pareto" else Options).model_validate(run.options)
    # A study has no checkpoint to go on from, and starts afresh.
    resumes = run.kind != "study"
    spent = run.seconds if resumes else 0.0
    left = max(options.time_limit - spent, min(options.time_limit, _LEAST_TIME_LIMIT))
    return Job(
        kind=run.kind,
        options=options.model_copy(update={"time_limit": left}),
        network=networks.content(database, run.version_id),
        changes=run.source.changes,
        plan=runs.result(database, run.id if resumes else str(run.parent_id)),
        study=run.study,
        seconds=spent,
        trace=[Progress(**point.to_dict()) for point in runs.points(database, run.id)],
    )


class Attempt:
    """When `leaving` is set the search is stopped, and the run handed back to the queue."""

    def __init__(
        self,
        claim: Claim,
        child: Child,
        leaving: threading.Event,
        *,
        settings: Settings | None = None,
        announce: Callable[[], None] | None = None,
    ) -> None:
        self._settings, self._announce = settings, announce
        self._claim, self._child, self._leaving = claim, child, leaving
        self._job = _job(claim)
        self._message = _LOADING  # the run's clock stands still while there is one
        self._searched = self._paused = 0.0
        self._points: list[Progress] = []
        self._unsaved = False  # whether the last checkpoint lacks the best plan
        self._best: float | None = None
        self._stop_requested = False
        self._heard_at = self._ticked_at = time.monotonic()

    def make(self) -> None:
        """Sees the run to its end. Afterwards the child is either fit for another run, or dead."""
        ended = Ended(None, None, reusable=False)
        # A frozen child reads nothing, and writing to it must not hold up the watch.
        with ThreadPoolExecutor(1) as sender:
            try:
                ended = self._watch(sender) or ended
            except ChildGone as gone:
                ended = Ended(None, f"{gone} It may have run out of memory.", reusable=False)
            finally:
                if not ended.reusable:
                    self._child.kill()
        self._record(ended)

    def _watch(self, sender: ThreadPoolExecutor) -> Ended | None:
        """How the job ended, or None if the child overstayed."""
        sender.submit(self._child.send, self._job)
        next_beat, due_at = time.monotonic() + _TICK_SECONDS, math.inf
        while True:
            news = self._child.receive(_TICK_SECONDS)
            now = self._tick()
            if isinstance(news, Ended):
                return news
            if news is not None:
                self._take_in(news)
            if now >= next_beat:
                self._beat()
                next_beat = now + _BEAT_SECONDS
            if due_at == math.inf and self._is_due():
                due_at = now
                sender.submit(self._child.send, Stop())
            saving = self._unsaved and now - self._heard_at < _GRACE_SECONDS
            if now - due_at > (_SAVING_SECONDS if saving else _GRACE_SECONDS):
                return None

    def _tick(self) -> float:
        now = time.monotonic()
        if self._message:
            self._paused += now - self._ticked_at
        else:
            self._searched += now - self._ticked_at
        self._ticked_at = now
        return now

    def _is_due(self) -> bool:
        return (
            self._stop_requested
            or self._leaving.is_set()
            or self._searched > 1.05 * self._job.options.time_limit + 0.3
            or self._paused > _LONGEST_PAUSE_SECONDS
        )

    def _take_in(self, news: News) -> None:
        match news:
            case Status():
                self._message = news.message
            case Progress():
                self._points.append(news)
                self._unsaved |= news.best != self._best
                self._best = news.best
            case Packed():
                self._beat()  # so that the stored curve never lags behind the stored plan
                self._claim.keep(news)
                self._unsaved = False
        self._heard_at = time.monotonic()

    def _beat(self) -> None:
        latest = self._points[-1].seconds if self._points else 0.0
        self._searched = max(self._searched, latest - self._job.seconds)
        seconds = round(self._job.seconds + self._searched, 4)
        self._stop_requested = self._claim.beat(seconds, self._message, self._points)
        self._points = []

    def _record(self, ended: Ended) -> None:
        claim, is_study = self._claim, self._job.kind == "study"
        self._beat()
        if self._stop_requested:
            claim.finish("stopped", ended.result)
        elif self._leaving.is_set():
            if ended.result:
                claim.keep(ended.result)
            claim.hand_back(blameless=True)
        elif ended.error:
            claim.finish("failed", error=ended.error, refused=ended.refused)
        elif self._paused > _LONGEST_PAUSE_SECONDS:
            claim.finish("failed", ended.result, "The solver took too long to start.")
        elif is_study and not ended.result:
            claim.finish("failed", error="The study did not finish within its time limit.")
        else:
            claim.finish("done", ended.result)
