"""What the generators of sample networks share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chainwright.arrays import Array, Floats
from chainwright.planners.rows import Rows

Region = tuple[tuple[float, float], tuple[float, float]]  # latitudes, longitudes


def named(stem: str, count: int) -> list[str]:
    return [f"{stem} {number}" for number in range(1, count + 1)]


def scatter(random: np.random.Generator, count: int, region: Region) -> Floats:
    """Latitude and longitude of sites spread evenly over a region."""
    low, high = np.transpose(region)
    return random.uniform(low, high, (count, 2)).round(3)


def grid_rows(axes: Mapping[str, Sequence[Any]], **columns: Array | float | str) -> Rows:
    """A row for each cell of the axes. Each column broadcasts to them."""
    shape = tuple(len(names) for names in axes.values())
    cells = np.indices(shape).reshape(len(shape), -1)
    keys = [
        np.array(n, dtype=object)[c].tolist() for n, c in zip(axes.values(), cells, strict=True)
    ]
    values = [np.broadcast_to(column, shape).ravel() for column in columns.values()]
    typed = [(v if v.dtype.kind in "UO" else v.astype(float)).tolist() for v in values]
    return [
        dict(zip([*axes, *columns], row, strict=True)) for row in zip(*keys, *typed, strict=True)
    ]


def site_rows(
    names: Sequence[str], kind: str, points: Floats, **columns: Array | float | str
) -> Rows:
    return grid_rows(
        {"site": names}, kind=kind, latitude=points[:, 0], longitude=points[:, 1], **columns
    )
