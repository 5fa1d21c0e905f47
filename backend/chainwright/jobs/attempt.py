"""One attempt at a run: relays a solving process's news, and enforces the limits from outside."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial

import psutil

from chainwright.child import Child, ChildGone
from chainwright.jobs import faults, memory
from chainwright.jobs.exchange import Exchange
from chainwright.jobs.messages import Ended, Job, News, Offered, Status, Stop, Withdrawn
from chainwright.jobs.outages import Routine, patiently
from chainwright.jobs.recorder import Recorder
from chainwright.optimize.search import Progress
from chainwright.planners.options import FrontOptions, Options
from chainwright.settings import Settings
from chainwright.store import cells, networks, runs
from chainwright.store.claims import Claim
from chainwright.store.packing import Packed

_TICK_SECONDS = 0.05
_BEAT_SECONDS = 0.15
_WEIGH_SECONDS = 0.25
_SWEEP_SECONDS = 1.0
# Once its time is up, a process has this long to end by itself.
_GRACE_SECONDS = 1.2
# It has longer if it is writing out a plan that would otherwise be lost, and keeps its pulse.
_SAVING_SECONDS = 60.0
# Past its allowance of memory it is asked to stop. This far past it, there is no time to ask.
_FAR_PAST = 1.2
_LONGEST_PAUSE_SECONDS = 900.0
_LEAST_TIME_LIMIT = 1.0
_LOADING = "Loading the network."


def _job(claim: Claim, spreads: bool) -> Job:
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
        spreads=spreads,
    )


class Attempt:
    """When `leaving` is set the search is stopped, and the run handed back to the queue.

    With a broker in `settings`, a front offers cells to other workers, and calls `announce`.
    """

    def __init__(
        self,
        claim: Claim,
        child: Child,
        leaving: threading.Event,
        *,
        settings: Settings | None = None,
        announce: Callable[[], None] | None = None,
    ) -> None:
        self._claim, self._child, self._leaving = claim, child, leaving
        self._settings, self._announce = settings or Settings(), announce or (lambda: None)
        spreads = claim.run.kind == "pareto" and bool(self._settings.broker_url)
        self._job = patiently(partial(_job, claim, spreads), leaving)
        # The run's clock stands still while there is a message.
        self._recorder = Recorder(claim, self._job.seconds, _LOADING)
        self._writing = Routine(self._recorder.write, _BEAT_SECONDS)
        self._routines = [self._writing]
        self._exchange: Exchange | None = None
        self._searched = self._paused = 0.0
        self._unsaved = False  # whether the last checkpoint lacks the best plan
        self._best: float | None = None
        self._allowance = memory.allowance(self._settings.memory_mb)
        self._used = self._most_used = 0
        self._heard_at = self._ticked_at = self._weighed_at = time.monotonic()

    def make(self) -> None:
        """Sees the run to its end. Afterwards the child is either fit for another run, or dead."""
        ended = Ended(None, None, reusable=False)
        # A frozen child reads nothing, and writing to it must not hold up the watch.
        with ThreadPoolExecutor(1) as sender, ExitStack() as routines:

            def tell(message: object) -> None:
                sender.submit(self._child.send, message)

            try:
                self._mind_cells(tell)
                for routine in self._routines:
                    routines.enter_context(routine)
                ended = self._watch(tell) or ended
            except ChildGone as gone:
                ended = Ended(None, faults.crashed(gone), reusable=False)
            finally:
                # What one run leaves behind must not count against the next.
                if not ended.reusable or self._most_used > self._allowance / 2:
                    self._kill()
        if self._job.spreads:
            patiently(self._clear_cells, self._leaving)
        self._record(ended)

    def _mind_cells(self, tell: Callable[[object], None]) -> None:
        run, silence = self._claim.run, self._settings.silence_seconds
        if self._job.spreads:
            self._exchange = Exchange(self._claim, tell, self._announce, silence)
            self._routines.append(Routine(self._exchange.step, _TICK_SECONDS * 2))
        if self._job.spreads or run.kind == "cell":
            # A cell gives way if its front's worker dies, and a front clears up after that worker.
            front_id = run.parent_id if run.kind == "cell" else run.id
            sweep = partial(cells.sweep, self._claim.database, silence, front_id)
            self._routines.append(Routine(sweep, _SWEEP_SECONDS))

    def _clear_cells(self) -> None:
        cells.withdraw(self._claim.database, self._claim.run)
        cells.sweep(self._claim.database, self._settings.silence_seconds)

    def _kill(self) -> None:
        """Its solvers would follow it by themselves, but not if they are frozen."""
        solvers = memory.family(self._child.process.pid)[1:] if self._child.alive else []
        self._child.kill()
        for solver in solvers:
            with suppress(psutil.Error):
                solver.kill()

    def _watch(self, tell: Callable[[object], None]) -> Ended | None:
        """How the job ended, or None if the child overstayed."""
        tell(self._job)
        due_at = math.inf
        while True:
            news = self._child.receive(_TICK_SECONDS)
            now = self._tick()
            if isinstance(news, Ended):
                return news
            if news is not None:
                self._take_in(news)
            if self._used > _FAR_PAST * self._allowance:
                return None
            if due_at == math.inf and self._is_due():
                due_at = now
                tell(Stop())
            saving = self._unsaved and now - self._heard_at < _GRACE_SECONDS and not self._failure
            if now - due_at > (_SAVING_SECONDS if saving else _GRACE_SECONDS):
                return None

    def _tick(self) -> float:
        now = time.monotonic()
        if self._recorder.message:
            self._paused += now - self._ticked_at
        else:
            self._searched += now - self._ticked_at
        self._ticked_at = now
        self._recorder.seconds = self._job.seconds + self._searched
        if now - self._weighed_at > _WEIGH_SECONDS:
            self._weighed_at, self._used = now, memory.in_use(self._child.process.pid)
            self._most_used = max(self._most_used, self._used)
        return now

    @property
    def _failure(self) -> Exception | None:
        """Most often, that the run was deleted or taken over."""
        return next((routine.failure for routine in self._routines if routine.failure), None)

    def _is_due(self) -> bool:
        return (
            self._recorder.stop_requested
            or self._leaving.is_set()
            or self._failure is not None
            or self._most_used > self._allowance
            or self._searched > 1.05 * self._job.options.time_limit + 0.3
            or self._paused > _LONGEST_PAUSE_SECONDS
        )

    def _take_in(self, news: News) -> None:
        match news:
            case Status():
                self._recorder.message = news.message
            case Progress():
                self._searched = max(self._searched, news.seconds - self._job.seconds)
                self._recorder.seconds = self._job.seconds + self._searched
                self._recorder.hold(news)
                self._unsaved |= news.best != self._best
                self._best = news.best
            case Packed():
                self._recorder.hold(news)
                self._writing.nudge()
                self._unsaved = False
            case Offered() | Withdrawn() if self._exchange:
                self._exchange.inbox.put(news)
        self._heard_at = time.monotonic()

    def _error(self, ended: Ended) -> str | None:
        if self._most_used > self._allowance:
            return faults.over_allowance(self._most_used, self._allowance)
        if ended.error:
            return ended.error
        if self._paused > _LONGEST_PAUSE_SECONDS:
            return "The solver took too long to start."
        if self._job.kind in ("study", "cell") and not ended.result:
            return f"The {self._job.kind} did not finish within its time limit."
        return None

    def _record(self, ended: Ended) -> None:
        claim = self._claim
        self._recorder.write()
        if failure := self._failure:
            raise failure
        if self._recorder.stop_requested:
            claim.finish("stopped", ended.result)
        elif self._leaving.is_set():
            if ended.result and self._job.kind != "cell":  # whose result would replace its task
                claim.keep(ended.result)
            claim.hand_back(blameless=True)
        elif error := self._error(ended):
            claim.finish("failed", ended.result, error, refused=ended.refused)
        else:
            claim.finish("done", ended.result)
