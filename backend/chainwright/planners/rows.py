"""Between a planner's arrays and the rows of a plan's tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chainwright.arrays import Array, Floats, Ints

Rows = list[dict[str, Any]]
# Solvers leave amounts this small where they mean none.
NEGLIGIBLE = 1e-9


def numbered(count: int) -> range:
    """Periods or years, as a plan's tables name them."""
    return range(1, count + 1)


def rows_at(
    cells: Sequence[Ints], values: Array, column: str | None, /, **axes: Sequence[Any]
) -> Rows:
    """A row for each given cell whose value is not negligible. `column` holds the value."""
    kept = values > NEGLIGIBLE
    keys = [
        np.array(names, dtype=object)[positions[kept]].tolist()
        for names, positions in zip(axes.values(), cells, strict=True)
    ]
    names, columns = (
        (axes, keys) if column is None else ([*axes, column], [*keys, values[kept].tolist()])
    )
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def rows_of(array: Array, column: str | None = "quantity", /, **axes: Sequence[Any]) -> Rows:
    """A row for each cell of `array` that is not zero, as in `rows_of(made, site=plants)`."""
    cells = np.nonzero(array > NEGLIGIBLE)
    return rows_at(cells, array[cells], column, **axes)


def cells_of(
    rows: Rows, column: str | None = "quantity", /, **axes: Sequence[Any]
) -> tuple[tuple[Ints, ...], Floats]:
    """Where each row lies on the axes, and its value. Rows that lie off them are left out."""
    cells = np.empty((len(axes), len(rows)), np.int64)
    for k, (key, names) in enumerate(axes.items()):
        find = {name: position for position, name in enumerate(names)}.get
        cells[k] = [find(row.get(key), -1) for row in rows]
    values = np.array([1.0 if column is None else row[column] for row in rows], dtype=float)
    on_axes = (cells >= 0).all(axis=0)
    return tuple(cells[:, on_axes]), values[on_axes]


def totals(cells: Sequence[Ints], values: Floats, shape: tuple[int, ...]) -> Floats:
    """An array of the values, added up by cell."""
    summed = np.zeros(shape)
    np.add.at(summed, tuple(cells), values)
    return summed


def array_of(rows: Rows, column: str | None = "quantity", /, **axes: Sequence[Any]) -> Floats:
    """The rows on the given axes, added up over any other key. With no `column`, they are counted."""
    return totals(*cells_of(rows, column, **axes), tuple(len(names) for names in axes.values()))


def stock_left(initial: Floats, gained: Floats, lost: Floats) -> Floats:
    """Closing stock by period, the last axis, without the dust that long sums leave."""
    stock = np.asarray(initial)[..., None] + np.cumsum(gained - lost, axis=-1)
    return np.where(stock > 1e-12 * np.cumsum(gained, axis=-1), stock, 0.0)
