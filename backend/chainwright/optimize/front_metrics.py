"""How good a front is. Every objective is maximised, and scaled from its nadir to its ideal."""

from itertools import combinations_with_replacement

import numpy as np

from chainwright.arrays import Floats

# The title of each metric, and what it says.
METRICS = {
    "hypervolume": (
        "Hypervolume",
        "The share of all possible outcomes that some plan of the front beats; higher is better.",
    ),
    "r2": (
        "R2",
        "How far the best-suited plan falls short of the ideal, averaged over many ways to weigh "
        "the objectives; lower is better.",
    ),
    "amid": (
        "aMID",
        "The plans' mean relative distance from the ideal, which is best at everything; lower is "
        "better.",
    ),
    "asns": (
        "aSNS",
        "The standard deviation of the plans' relative distances from the ideal; lower is more even.",
    ),
}
_WEIGHT_STEPS = 10


def _weights(objectives: int) -> Floats:
    """Every way to share a weight of 1 among the objectives, in tenths."""
    shares = combinations_with_replacement(range(objectives), _WEIGHT_STEPS)
    return np.array([np.bincount(share, minlength=objectives) for share in shares]) / _WEIGHT_STEPS


def front_metrics(points: Floats, ideal: Floats, nadir: Floats) -> dict[str, float]:
    """Two fronts compare only on one ideal and nadir.

    Tautenhain et al. (2021) report R2 as a difference: a front's `r2` less a reference front's.
    """
    import moocore

    shortfall = (ideal - points) / np.where(ideal > nadir, ideal - nadir, 1.0)
    volume = moocore.hypervolume(shortfall, ref=np.full(len(ideal), 1.1)) / 1.1 ** len(ideal)
    tchebycheff = (_weights(len(ideal))[:, None] * shortfall).max(axis=2)
    larger = np.maximum(np.abs(points), np.abs(ideal))
    distances = np.linalg.norm((ideal - points) / np.where(larger > 0, larger, 1.0), axis=1)
    return {
        "hypervolume": float(volume),
        "r2": float(tchebycheff.min(axis=1).mean()),
        "amid": float(distances.mean()),
        "asns": float(distances.std(ddof=1)) if len(points) > 1 else 0.0,
    }
