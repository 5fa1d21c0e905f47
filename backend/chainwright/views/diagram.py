"""The layout of a flow diagram: a column for each kind of site, in the order that goods move."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chainwright.arrays import Floats, Ints
from chainwright.views.theme import coordinates

_CHAIN = ("supplier", "mill", "farm", "plant", "airport", "seaport", "warehouse", "customer")
_ROW = 15  # the pixels that a labelled site needs
_TALLEST = 900
_MARGINS = 50


class Diagram:
    """Its `points` are a column's number, and a height from 0 to 1."""

    def __init__(self, kinds: Sequence[str], pairs: Ints, height: int) -> None:
        present = [kind for kind in _CHAIN if kind in kinds]
        self._column = np.array([present.index(kind) for kind in kinds], dtype=int)
        self._counts = np.bincount(self._column, minlength=1)
        tallest = max(int(self._counts.max()), 1)
        self.height = max(height, min(_ROW * tallest + _MARGINS, _TALLEST))
        self.largest_marker = float(np.clip((self.height - _MARGINS) / tallest, 9, 20))
        heights = self._spread(np.arange(len(kinds), dtype=float))
        # Moving each site towards those that it trades with untangles the links.
        ends = np.vstack([pairs, pairs[:, ::-1]])
        partners = np.bincount(ends[:, 0], minlength=len(kinds))
        for column in [*range(len(present))][::-1] * 4 + [len(present) - 1]:
            pull = np.bincount(ends[:, 0], heights[ends[:, 1]], len(kinds))
            wanted = np.where(partners > 0, pull / np.maximum(partners, 1), heights)
            heights = self._spread(np.where(self._column == column, wanted, heights))
        self.points = np.column_stack([self._column, heights])

    def _spread(self, keys: Floats) -> Floats:
        """Even spacing within each column, in the order of `keys`."""
        heights = np.zeros(len(keys))
        for column, count in enumerate(self._counts):
            sites = np.flatnonzero(self._column == column)
            heights[sites[np.argsort(keys[sites], kind="stable")]] = np.arange(0.5, count) / count
        return heights

    def trace(self, points: Floats) -> dict[str, Any]:
        across, down = coordinates(points)
        return {"type": "scatter", "x": across, "y": down, "cliponaxis": False}

    def routes(self, pairs: Ints) -> tuple[Floats, Floats, Floats]:
        """Each link's points and its middle. The columns give the direction, so no heading."""
        start, end = self.points[pairs[:, :1]], self.points[pairs[:, 1:]]
        steps = np.linspace(0, 1, 25 if len(pairs) <= 300 else 7)
        routes = start + (end - start) * np.column_stack([steps, steps**2 * (3 - 2 * steps)])
        # A link within a column swings out, or it would hide behind the sites.
        routes[..., 0] += (start[..., 0] == end[..., 0]) * 0.5 * steps * (1 - steps)
        return routes, routes[:, len(steps) // 2], np.full(len(pairs), np.nan)

    def label_sides(self, names: Sequence[str], sizes: Floats, order: list[int]) -> list[str]:
        """Where each site's name goes, or "" in a column too crowded for names."""
        sides = ["middle left", *["top center"] * (len(self._counts) - 2), "middle right"]
        roomy = self._counts * (_ROW - 3) <= self.height - _MARGINS
        return [sides[column] if roomy[column] else "" for column in self._column]

    def backdrop(self) -> list[dict[str, Any]]:
        return []

    def layout(self) -> dict[str, Any]:
        last = max(len(self._counts) - 1, 1)
        hidden = {"visible": False, "fixedrange": True}
        return {
            "xaxis": hidden | {"range": [-0.25 * last, 1.25 * last]},
            "yaxis": hidden | {"range": [1, 0]},
            "legend": {"itemsizing": "constant"},
            "margin": {"t": 36},
        }
