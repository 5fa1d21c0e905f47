"""The process in which runs are solved, one after another, so that a crash takes only one."""

import threading
import traceback
from concurrent.futures import ThreadPoolExecutor, wait

import psutil

from chainwright.child import ChildGone, Parent
from chainwright.engine.checking import check
from chainwright.engine.compiling import compile_kernels
from chainwright.engine.solving import Watcher
from chainwright.jobs import memory
from chainwright.jobs.faults import OUT_OF_MEMORY, crashed
from chainwright.jobs.kinds import KINDS
from chainwright.jobs.link import Link
from chainwright.jobs.messages import Answered, Ended, Job, Pulse, Rehearse, Status, Taken
from chainwright.network.problems import InvalidNetwork
from chainwright.optimize.solver import warm_up
from chainwright.planners import REGISTERED, get_planner
from chainwright.planners.options import InvalidOptions
from chainwright.store.packing import Packed, unpack_network

_PULSE_SECONDS = 0.1
# Python seldom gives memory back, so a process that has grown this large is not kept waiting.
_MOST_IDLE_BYTES = 600 * 2**20


def _compute(link: Link, job: Job, stop: threading.Event) -> Packed | None:
    checked = check(unpack_network(job.network, job.changes))
    if job.kind == "solve":
        # Before the clock starts, or a race would favour the methods that this process has used.
        checked.planner.module(job.options.method)
    link.report(Status(""))
    watcher = Watcher(stop, on_status=lambda message: link.report(Status(message)))
    return KINDS[job.kind](job, checked, watcher, link)


def _explain(error: BaseException) -> str:
    if isinstance(error, InvalidOptions | InvalidNetwork):
        return str(error)
    if isinstance(error, ChildGone):
        return crashed(error)
    if isinstance(error, MemoryError) or "bad_alloc" in str(error):
        return OUT_OF_MEMORY
    traceback.print_exception(error)
    return f"The solver failed with {type(error).__name__}: {error}"


def _is_reusable() -> bool:
    """A search that overstayed is still at work in its thread, and only an exit will end it."""
    searches = [thread for thread in threading.enumerate() if thread.name == "search"]
    for search in searches:
        search.join(0.05)
    abandoned = any(search.is_alive() for search in searches)
    return not abandoned and psutil.Process().memory_info().rss < _MOST_IDLE_BYTES


def _work(link: Link, job: Job, stop: threading.Event) -> None:
    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(_compute, link, job, stop)
        while not wait([outcome], _PULSE_SECONDS).done:
            link.report(Pulse())
    if error := outcome.exception():
        refused = isinstance(error, InvalidOptions)
        link.report(Ended(None, _explain(error), reusable=False, refused=refused))
        return
    if reusable := _is_reusable():
        warm_up()
    link.report(Ended(outcome.result(), None, reusable))


def _rehearse() -> None:
    """Loading a method's kernels takes far longer than a small solve, so it is done in advance."""
    compile_kernels(seconds=0.2)
    warm_up()


def main() -> None:
    parent, stop = Parent(), threading.Event()
    link = Link(parent.send)
    memory.go_first()
    warm_up()
    for planner in map(get_planner, REGISTERED):
        planner.module(planner.methods[0].name)
    while True:
        message = parent.receive()
        if isinstance(message, Job):
            link, stop = Link(parent.send), threading.Event()
            threading.Thread(target=_work, args=(link, message, stop), daemon=True).start()
        elif isinstance(message, Taken | Answered):
            link.hear(message)
        elif isinstance(message, Rehearse):
            _rehearse()
        else:
            stop.set()


if __name__ == "__main__":
    main()
