"""Compiles numba kernels: cached, free of the interpreter lock, and at no cost in solving time."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, TypeVar

import numba
from numba.core import event

from chainwright.optimize.search import Clock

Function = TypeVar("Function", bound=Callable[..., Any])


def _compiled(function: Function, **options: object) -> Function:
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no folder to cache in can be written
        return numba.njit(**options)(function)


def kernel(function: Function) -> Function:
    """Numba's cache follows only this function's own file: after changing a callee, touch it."""
    return _compiled(function)


def inlined(function: Function) -> Function:
    """A helper for a hot loop. It may not allocate, and so need not count references to arrays."""
    return _compiled(function, _nrt=False, forceinline=True)


def summing_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, so that they vectorise. Its rounding is not exact."""
    return _compiled(function, fastmath={"reassoc", "contract"})


class _PauseClocks(event.Listener):  # type: ignore[misc]
    """Numba compiles under one lock, and a kernel's callees within the kernel's own event."""

    def __init__(self) -> None:
        self._depth = 0
        self._pauses = ExitStack()

    def on_start(self, _: object) -> None:
        if self._depth == 0:
            for clock in Clock.running():
                self._pauses.enter_context(clock.paused())
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._pauses.close()


event.register("numba:compile", _PauseClocks())
