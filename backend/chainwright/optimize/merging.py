"""A smaller programme whose optimum bounds a larger one's, made by merging rows and columns.

Merged rows are added up with weights. A merged column stands for the weighted sum of its members,
and takes from them the most favourable cost and coefficients. Whatever the groups, every solution
of the original is then one of the merged programme, and is worth at least as much in it.
"""

from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.optimize.program import Program


@dataclass
class Groups:
    """For each row or column, its group and its positive weight. Each starts as a group of its own."""

    label: Ints
    weight: Floats

    @classmethod
    def apart(cls, count: int) -> "Groups":
        return cls(np.arange(count), np.ones(count))

    def join(self, members: Ints, weights: Floats) -> None:
        """Joins the members along their last axis. Absent ones are skipped."""
        present = members >= 0
        self.label[members[present]] = np.broadcast_to(
            members.max(axis=-1, keepdims=True), members.shape
        )[present]
        self.weight[members[present]] = np.broadcast_to(weights, members.shape)[present]


def _extremes(cells: Ints, values: Floats, members: Ints) -> tuple[Floats, Floats]:
    """The least and the greatest value in each cell, with 0 for each of its members that has none."""
    lacking = np.bincount(cells, minlength=len(members)) < members
    least, most = np.where(lacking, 0.0, np.inf), np.where(lacking, 0.0, -np.inf)
    np.minimum.at(least, cells, values)
    np.maximum.at(most, cells, values)
    return least, most


def merged(program: Program, rows: Groups, columns: Groups) -> tuple[Program, Ints]:
    """The merged programme, and the place in it of each column. Merged columns must not be negative."""
    row, column = (np.unique(groups.label, return_inverse=True)[1] for groups in (rows, columns))
    size, width = np.bincount(column), len(program.cost)
    entries, entry = np.unique(row[program.rows] * width + program.columns, return_inverse=True)
    per_unit = (
        np.bincount(entry, program.coefficients * rows.weight[program.rows])
        / columns.weight[entries % width]
    )
    cells, cell = np.unique(
        entries // width * len(size) + column[entries % width], return_inverse=True
    )
    at_row, at_column = cells // len(size), cells % len(size)
    least, most = _extremes(cell, per_unit, size[at_column])
    lower, upper = (
        np.bincount(row, limit * rows.weight) for limit in (program.row_lower, program.row_upper)
    )

    # A row with two limits needs the greatest coefficients for one, and the least for the other.
    uneven = np.bincount(at_row, most - least > 1e-12 * np.abs(most), len(lower)) > 0
    split = uneven & np.isfinite(lower) & np.isfinite(upper)
    copied = split[at_row]
    coefficients = np.concatenate(
        [np.where(np.isfinite(lower[at_row]), most, least), least[copied]]
    )
    kept = np.abs(coefficients) > 1e-12
    smaller = Program(
        maximise=program.maximise,
        cost=_extremes(column, program.cost / columns.weight, size)[program.maximise],
        offset=program.offset,
        lower=np.bincount(column, program.lower * columns.weight).astype(float),
        upper=np.bincount(column, program.upper * columns.weight).astype(float),
        whole=np.bincount(column, program.whole & (columns.weight == 1)) == size,
        row_lower=np.concatenate([lower, np.full(split.sum(), -np.inf)]),
        row_upper=np.concatenate([np.where(split, np.inf, upper), upper[split]]),
        rows=np.concatenate([at_row, (len(lower) + np.cumsum(split) - 1)[at_row[copied]]])[kept],
        columns=np.concatenate([at_column, at_column[copied]])[kept],
        coefficients=coefficients[kept],
    )
    return smaller, column
