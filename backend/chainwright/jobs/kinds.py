"""What each kind of run computes. A new kind is a function here, and a name in `RunKind`."""

from collections.abc import Callable
from dataclasses import asdict, replace

from chainwright.engine import cells, fronts, solving
from chainwright.engine.checking import Checked
from chainwright.engine.solving import Watcher
from chainwright.jobs.link import Link
from chainwright.jobs.messages import Job
from chainwright.optimize.search import Progress
from chainwright.planners.front import Front
from chainwright.planners.options import FrontOptions, Options
from chainwright.planners.plan import Plan
from chainwright.store.packing import (
    Packed,
    pack,
    pack_front,
    pack_plan,
    pack_result,
    unpack_front,
    unpack_plan,
    unpack_task,
)


def _solve(job: Job, checked: Checked, watcher: Watcher, link: Link) -> Packed:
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
        on_progress=lambda point: link.report(later(point)),
        on_checkpoint=lambda plan: link.report(packed(plan)),
    )
    start = unpack_plan(job.plan)
    return packed(
        solving.solve(checked, job.options, watcher, start=start, known_bound=start.bound)
    )


def _study(job: Job, checked: Checked, watcher: Watcher, link: Link) -> Packed | None:
    assert job.study and isinstance(job.options, Options)
    result = solving.study(checked, unpack_plan(job.plan), job.study, job.options, watcher)
    return None if result is None else Packed(pack(result))


def _pareto(job: Job, checked: Checked, watcher: Watcher, link: Link) -> Packed:
    """After an interruption it goes on from the plans that it has."""
    assert isinstance(job.options, FrontOptions)
    if (earlier := unpack_front(job.plan)).status == "complete":
        return pack_front(earlier)

    def packed(front: Front) -> Packed:
        return pack_front(replace(front, seconds=round(job.seconds + front.seconds, 4)))

    return packed(
        fronts.pareto(
            checked,
            job.options,
            watcher,
            lambda front: link.report(packed(front)),
            earlier=earlier,
            helpers=link if job.spreads else None,
        )
    )


def _cell(job: Job, checked: Checked, watcher: Watcher, link: Link) -> Packed:
    assert isinstance(job.options, Options)
    task = unpack_task(job.plan, job.options)
    return Packed(pack_result(cells.solve_alone(checked, task, watcher)))


KINDS: dict[str, Callable[[Job, Checked, Watcher, Link], Packed | None]] = {
    "solve": _solve,
    "study": _study,
    "pareto": _pareto,
    "cell": _cell,
}
