"""Runs the strands of one method at once: typically one for plans and one for the bound."""

from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from chainwright.optimize.search import Search


def side_by_side(search: Search, *strands: Callable[[], object]) -> None:
    """Returns when every strand has. One that fails ends the search, and its error is raised.

    With a single thread allowed, they run one after another, and share the time.
    """
    if search.threads == 1:
        for position, strand in enumerate(strands):
            with search.turn(search.seconds_left / (len(strands) - position)):
                strand()
        return
    with ThreadPoolExecutor(len(strands)) as threads:
        running = [threads.submit(strand) for strand in strands]
        if any(done.exception() for done in wait(running, return_when=FIRST_EXCEPTION).done):
            search.end()
    for outcome in running:
        outcome.result()
