"""Spreads a table's rows over a grid: a blank key means all, and the more specific row wins."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chainwright.arrays import Bools, Floats, Ints
from chainwright.network.problems import refusal
from chainwright.network.tables import Cell

MOST_CELLS = 200_000_000  # of a table's keys multiplied out
MOST_STORED_CELLS = 20_000_000  # of those that are each held in memory
NO_ROW = -1
_BLANK, _ELSEWHERE = -1, -2


def _limit(cells: int, most: int) -> None:
    if cells > most:
        raise refusal(
            f"The network implies a table of {cells:,} cells, and the most is {most:,}.",
            "Group customers or products, or use fewer periods or scenarios.",
        )


def limit_stored(shape: Sequence[int]) -> None:
    """Refuses the network before an array of this shape is made."""
    _limit(math.prod(shape), MOST_STORED_CELLS)


@dataclass(frozen=True)
class Axis:
    """One key of a grid: how long it is, and where each name stands on it."""

    size: int
    positions: Mapping[Cell, int]

    @classmethod
    def of(cls, names: Sequence[Cell]) -> "Axis":
        return cls(len(names), {name: position for position, name in enumerate(names)})


class Spread:
    """The rows of a table, placed on the axes of a grid.

    Results have length 1 along an axis that no row names, so a cost that is the same in
    3,000 scenarios is stored once. They broadcast to `full_shape`.
    """

    def __init__(self, length: int, keys: Sequence[tuple[Sequence[Cell], Axis]]) -> None:
        self._codes = np.empty((length, len(keys)), np.int64)
        for k, (cells, axis) in enumerate(keys):
            find = {**axis.positions, None: _BLANK}.get
            self._codes[:, k] = [find(cell, _ELSEWHERE) for cell in cells]
        self.full_shape = tuple(axis.size for _, axis in keys)
        _limit(cells_implied := math.prod(self.full_shape), MOST_CELLS)
        self.on_grid: Bools = (self._codes != _ELSEWHERE).all(axis=1) & (cells_implied > 0)
        named = (self._codes[self.on_grid] >= 0).any(axis=0)
        self.shape = tuple(n if used else 1 for n, used in zip(self.full_shape, named, strict=True))
        self._pattern = (self._codes >= 0) @ (1 << np.arange(len(keys)))

    def _layers(self, rows: Bools) -> Iterator[tuple[int, Ints, Ints, tuple[int, ...]]]:
        """For each set of filled keys, most first: their count, rows, cells and shape."""
        rows = rows & self.on_grid
        for pattern in sorted(
            np.unique(self._pattern[rows]).tolist(), key=lambda p: -p.bit_count()
        ):
            members = np.flatnonzero(rows & (self._pattern == pattern))
            shape = tuple(n if pattern >> k & 1 else 1 for k, n in enumerate(self.shape))
            cells = np.ravel_multi_index(tuple(np.maximum(self._codes[members], 0).T), shape)
            yield pattern.bit_count(), members, np.asarray(cells), shape

    def winners(self, values: Floats) -> tuple[Ints, list[tuple[int, int]]]:
        """The row that decides each cell, and the pairs of equally specific rows that disagree.

        Rows whose value is NaN take no part.
        """
        winner = np.full(self.shape, NO_ROW)
        rank = np.full(self.shape, -1, np.int8)
        clashes: list[tuple[int, int]] = []
        for keys, members, cells, shape in self._layers(~np.isnan(values)):
            layer = np.full(shape, NO_ROW)
            layer.flat[cells[::-1]] = members[::-1]
            first = layer.flat[cells]
            repeated = values[first] != values[members]
            clashes += zip(first[repeated].tolist(), members[repeated].tolist(), strict=True)
            layer = np.broadcast_to(layer, self.shape)
            tied = (layer != NO_ROW) & (rank == keys)
            if tied.any():
                pairs = np.sort(np.stack([winner[tied], layer[tied]], axis=1), axis=1)
                pairs = pairs[values[pairs[:, 0]] != values[pairs[:, 1]]]
                clashes += map(tuple, np.unique(pairs, axis=0).tolist())
            takes = (layer != NO_ROW) & (winner == NO_ROW)
            winner[takes], rank[takes] = layer[takes], keys
        return winner, clashes

    def add_up(self, values: Floats) -> tuple[Floats, Ints]:
        """Gives each row the sum over all rows with its keys. Also returns the repeated rows."""
        summed, repeated = values.copy(), [np.empty(0, np.int64)]
        for _, members, cells, _ in self._layers(~np.isnan(values)):
            _, first, group = np.unique(cells, return_index=True, return_inverse=True)
            summed[members] = np.bincount(group, values[members])[group]
            repeated.append(np.delete(members, first))
        return summed, np.sort(np.concatenate(repeated))
