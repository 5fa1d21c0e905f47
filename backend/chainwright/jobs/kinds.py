"""What each kind of run computes. A new kind is a function here, and a name in `RunKind`."""

from collections.abc import Callable
from dataclasses import asdict, replace

from chainwright.engine import fronts, solving
from chainwright.engine.checking import Checked
from chainwright.engine.solving import Watcher
from chainwright.jobs.messages import Job
from chainwright.optimize.search import Progress
from chainwright.planners.front import Front
from chainwright.planners.options import FrontOptions, Options
from chainwright.planners.plan import Plan
from chainwright.store.packing import Packed, pack, pack_front, pack_plan, unpack_front, unpack_plan

Report = Callable[[Progress | Packed], None]

_INTERRUPTED = "The search was interrupted. These are the plans that it had found."


def _solve(job: Job, checked: Checked, watcher: Watcher, report: Report) -> Packed:
    """After an interruption, the plan's time and curve go on from those of the last attempt."""
    assert isinstance(job.options, Options)

    def later(point: Progress) -> Progress:
        return replace(point, seconds=round(job.seconds + point.seconds, 4))

    def packed(plan: Plan) -> Packed:
        trace = [*job.trace, *(later(Progress(**point)) for point in plan.trace)]
        seconds = round(job.seconds + plan.seconds, 4)
        return pack_plan(replace(plan, seconds=seconds, trace=[asdict(p) for p in trace]))

    watcher = replace(
        watcher,
        on_progress=lambda point: report(later(point)),
        on_checkpoint=lambda plan: report(packed(plan)),
    )
    start = unpack_plan(job.plan)
    return packed(
        solving.solve(checked, job.options, watcher, start=start, known_bound=start.bound)
    )


def _study(job: Job, checked: Checked, watcher: Watcher, report: Report) -> Packed | None:
    assert job.study and isinstance(job.options, Options)
    result = solving.study(checked, unpack_plan(job.plan), job.study, job.options, watcher)
    return None if result is None else Packed(pack(result))


def _pareto(job: Job, checked: Checked, watcher: Watcher, report: Report) -> Packed:
    """A grid cannot be taken up halfway, and starting afresh would lose the plans that it has."""
    assert isinstance(job.options, FrontOptions)
    if (kept := unpack_front(job.plan)).found:
        return pack_front(replace(kept, notes=[*kept.notes, _INTERRUPTED]))

    def checkpoint(front: Front) -> None:
        report(pack_front(front))

    return pack_front(fronts.pareto(checked, job.options, watcher, checkpoint))


KINDS: dict[str, Callable[[Job, Checked, Watcher, Report], Packed | None]] = {
    "solve": _solve,
    "study": _study,
    "pareto": _pareto,
}
