"""The subgradient method for the multipliers of a Lagrangian relaxation."""

import math

import numpy as np

from chainwright.arrays import Floats


class Subgradient:
    """Polyak steps towards the best known plan, halved whenever the relaxation stalls.

    It raises a lower bound. For a maximisation, pass values and plans negated.
    """

    def __init__(
        self, multipliers: Floats, *, step: float = 2.0, patience: int = 10, signed: bool = False
    ) -> None:
        self.multipliers = multipliers
        self.step = step
        self._patience, self._signed = patience, signed
        self._best, self._stalled = -math.inf, 0

    def update(self, value: float, violation: Floats, target: float) -> bool:
        """Moves the multipliers along the relaxed rows' violation. False when nothing can move."""
        if value > self._best + 1e-9 * abs(value):
            self._best, self._stalled = value, 0
        else:
            self._stalled += 1
            if self._stalled >= self._patience:
                self.step, self._stalled = self.step / 2, 0
        if not self._signed:
            violation = np.where((self.multipliers <= 0) & (violation < 0), 0.0, violation)
        length = float(np.square(violation).sum())
        if length == 0 or self.step < 1e-4:
            return False
        if not math.isfinite(target) or target <= value:
            target = value + 0.05 * max(abs(value), 1.0)
        moved = self.multipliers + self.step * (target - value) / length * violation
        self.multipliers = moved if self._signed else np.maximum(moved, 0.0)
        return True
