"""Shares calls among processes, for work that holds the interpreter's lock."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from chainwright.child import Child, Parent
from chainwright.optimize.search import Search

Result = TypeVar("Result")


class Crew:
    """This process and `size` - 1 children. Functions and their arguments must pickle."""

    def __init__(self, size: int, search: Search) -> None:
        self._search = search
        self._children = [Child(__name__, quiet=True) for _ in range(size - 1)]
        self._free: SimpleQueue[Child | None] = SimpleQueue()
        for member in (None, *self._children):
            self._free.put(member)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for child in self._children:
            child.kill()

    def map(
        self, function: Callable[..., Result], calls: Sequence[tuple[Any, ...]]
    ) -> list[Result | None]:
        """`function(search, *call)` for each call; None for those that the search's end cut off."""
        with ThreadPoolExecutor(len(self._children) + 1) as threads:
            return list(threads.map(lambda call: self._call(function, call), calls))

    def _call(self, function: Callable[..., Result], call: tuple[Any, ...]) -> Result | None:
        search, member = self._search, self._free.get()
        try:
            if search.over:
                return None
            if member is None:
                return function(search.part(), *call)
            member.send((function, call, search.seconds_left, search.target_gap))
            while not search.over:
                if answer := member.receive(0.05):
                    return answer[0]
            return None
        finally:
            self._free.put(member)


def _serve() -> None:
    from threadpoolctl import threadpool_limits

    from chainwright.optimize.search import Clock

    parent = Parent()
    while True:
        function, call, seconds, gap = parent.receive()
        with threadpool_limits(1):
            parent.send((function(Search(Clock(seconds), target_gap=gap), *call),))


if __name__ == "__main__":
    _serve()
