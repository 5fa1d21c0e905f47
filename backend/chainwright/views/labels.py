"""Places labels beside markers so that they cover neither each other nor a marker."""

import numpy as np

from chainwright.arrays import Floats

_LETTER, _LINE = 6.2, 13.0  # pixels, at the size of a map's labels
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
}


class Labels:
    """The boxes taken so far, each a centre and half its size, in pixels."""

    def __init__(self) -> None:
        self._boxes = np.empty((0, 4))
        self._lines = np.empty((0, 2))

    def avoid(self, points: Floats) -> None:
        """Points along lines, which a label may cover only for want of a better side."""
        self._lines = np.vstack([self._lines, points])

    def reserve(self, centres: Floats, sizes: Floats) -> None:
        self._boxes = np.vstack([self._boxes, np.column_stack([centres, sizes / 2, sizes / 2])])

    def _is_free(self, centre: Floats, half: Floats) -> bool:
        apart = np.abs(self._boxes[:, :2] - centre) >= self._boxes[:, 2:] + half
        return bool(apart.any(axis=1).all())

    def _covered(self, centre: Floats, half: Floats) -> int:
        return int((np.abs(self._lines - centre) < half).all(axis=1).sum())

    def place(self, text: str, marker: Floats, size: float) -> str:
        """Takes the best free side of a marker, and names it as plotly does. "" if none is."""
        half = np.array([_LETTER * len(text), _LINE]) / 2
        centres = {
            side: marker + np.array(way) * (half + size / 2 + 1) for side, way in _SIDES.items()
        }
        for side in sorted(centres, key=lambda side: self._covered(centres[side], half + 2)):
            centre = centres[side]
            if self._is_free(centre, half):
                self._boxes = np.vstack([self._boxes, [*centre, *half]])
                return side
        return ""

    def fits(self, text: str, point: Floats) -> bool:
        """Whether a point with a label above it would have clear space all around."""
        half = np.array([_LETTER * len(text) / 2 + 14, 2 * _LINE])
        return self._is_free(point, half) and not self._covered(point, half)
