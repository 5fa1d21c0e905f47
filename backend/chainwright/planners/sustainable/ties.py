"""The rows that allow activity only at a site in use, which MathLagr and MathFix both relax.

Each reads: activity ≤ limit × in use. Its relaxation keeps activity ≤ limit.
"""

from dataclasses import replace

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.optimize.program import Program, Solution


class Ties:
    def __init__(self, program: Program, used: Ints) -> None:
        self._program, self._used = program, used
        self.optional = program.lower[used] < program.upper[used]
        site_of = np.full(len(program.cost), -1)
        site_of[used[self.optional]] = np.flatnonzero(self.optional)
        self._entries = np.flatnonzero(
            (site_of[program.columns] >= 0)
            & (program.coefficients < 0)
            & (program.row_upper[program.rows] == 0)
        )
        self._rows, self._limits = program.rows[self._entries], -program.coefficients[self._entries]
        self.sites: Ints = site_of[program.columns[self._entries]]

    def loosened(self, sites: Bools) -> Program:
        """The linear relaxation, in which these sites may work without being in use."""
        program, loose = self._program, sites[self.sites]
        row_upper = program.row_upper.copy()
        row_upper[self._rows[loose]] = self._limits[loose]
        kept = np.delete(np.arange(len(program.rows)), self._entries[loose])
        return replace(
            program.relaxed(),
            row_upper=row_upper,
            rows=program.rows[kept],
            columns=program.columns[kept],
            coefficients=program.coefficients[kept],
        )

    def excess(self, solution: Solution) -> Floats:
        """By how much each tie is broken, as a share of its limit, so that all are of one scale."""
        program = self._program
        terms = program.coefficients * solution[program.columns]
        return np.bincount(program.rows, terms, len(program.row_upper))[self._rows] / self._limits

    def penalty(self, multipliers: Floats) -> Floats:
        """By column: the coefficients of `multipliers` · `excess`."""
        program, by_row = self._program, np.zeros(len(self._program.row_upper))
        by_row[self._rows] = multipliers / self._limits
        terms = program.coefficients * by_row[program.rows]
        return np.bincount(program.columns, terms, len(program.cost)).astype(float)
