"""The volume algorithm: a subgradient method that also estimates the relaxation's solution."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from chainwright.arrays import Floats
from chainwright.optimize.kernels import summing_kernel
from chainwright.optimize.search import Search

_BLEND = 0.1  # the most weight that the newest subgradient has in the direction
_PATIENCE = 12

Parts = TypeVar("Parts", bound=tuple[Any, ...])


@dataclass(frozen=True)
class Dual:
    """A Lagrangian function to maximise, over prices between `lower` and `upper`."""

    # From prices: the bound, each relaxed row's violation, and the choices that attain it.
    evaluate: Callable[[Floats], tuple[float, Floats, Floats]]
    lower: Floats
    upper: Floats
    row_size: Floats  # a price moves with its row's violation relative to this


class Layout(Generic[Parts]):
    """Several arrays that lie end to end in one vector."""

    def __init__(self, example: Parts) -> None:
        self._make = type(example)
        self._shapes = [part.shape for part in example]
        self._ends = np.cumsum([part.size for part in example]).tolist()

    def zeros(self) -> Floats:
        return np.zeros(self._ends[-1])

    def split(self, vector: Floats) -> Parts:
        """Views, so that writing to them writes to the vector."""
        spans = zip([0, *self._ends], self._ends, self._shapes, strict=False)
        return self._make(*(vector[start:end].reshape(shape) for start, end, shape in spans))

    @staticmethod
    def join(parts: Parts) -> Floats:
        return np.concatenate([part.ravel() for part in parts], dtype=float)


@dataclass(frozen=True)
class Ascent:
    bound: float
    prices: Floats
    choices: Floats  # averaged over the steps, so near the linear relaxation's
    pace: float


@summing_kernel
def _aim(
    prices: Floats, direction: Floats, lower: Floats, upper: Floats, per_size: Floats, move: Floats
) -> float:
    """Fills `move` with the way that prices may go, and returns the function's slope along it."""
    slope = 0.0
    for row in range(len(prices)):
        way = direction[row] * per_size[row]
        is_free = prices[row] > lower[row] if way < 0 else prices[row] < upper[row]
        move[row] = way if is_free else 0.0
        slope += move[row] * direction[row]
    return slope


@summing_kernel
def _moved(prices: Floats, move: Floats, stride: float, lower: Floats, upper: Floats) -> Floats:
    trial = np.empty(len(prices))
    for row in range(len(prices)):
        trial[row] = min(max(prices[row] + stride * move[row], lower[row]), upper[row])
    return trial


@summing_kernel
def _turn(direction: Floats, violation: Floats, per_size: Floats, least: float) -> float:
    """Blends in the share of `violation` that leaves the least of it, within limits."""
    along = size = 0.0
    for row in range(len(direction)):
        change = violation[row] - direction[row]
        along += change * per_size[row] * direction[row]
        size += change * per_size[row] * change
    blend = max(min(-along / max(size, 1e-300), _BLEND), least)
    for row in range(len(direction)):
        direction[row] += blend * (violation[row] - direction[row])
    return blend


def ascend(
    dual: Dual,
    prices: Floats,
    search: Search,
    steps: int,
    *,
    pace: float = 0.1,
    cutoff: float = np.inf,
) -> Ascent:
    """Takes up to `steps` steps from `prices`, and stops early once the bound reaches `cutoff`."""
    best, direction, choices = dual.evaluate(prices)
    failures, per_size, move = 0, 1 / dual.row_size, np.empty(len(prices))
    for step in range(1, steps):
        if best >= cutoff or search.over:
            break
        slope = _aim(prices, direction, dual.lower, dual.upper, per_size, move)
        if slope <= 0:
            break
        # The stride adapts by itself, so the target need only have the right order of magnitude.
        stride = pace * 0.05 * (abs(best) + 1e-300) / slope
        trial = _moved(prices, move, stride, dual.lower, dual.upper)
        value, violation, chosen = dual.evaluate(trial)
        if value > best:
            pace = min(2.0, 1.1 * pace) if move @ violation >= 0 else pace
            best, prices, failures = value, trial, 0
        else:
            failures += 1
            pace = max(1e-5, 0.66 * pace) if failures % _PATIENCE == 0 else pace
        blend = _turn(direction, violation, per_size, max(_BLEND / 10, 1 / (step + 1) ** 1.3))
        choices += blend * (chosen - choices)
    return Ascent(best, prices, choices, pace)
