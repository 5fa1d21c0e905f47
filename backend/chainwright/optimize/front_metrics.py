"""How good a front is. Every objective is maximised, and scaled from its nadir to its ideal."""

import numpy as np

from chainwright.arrays import Floats


def front_metrics(points: Floats, ideal: Floats, nadir: Floats) -> dict[str, float]:
    import moocore

    shortfall = (ideal - points) / np.where(ideal > nadir, ideal - nadir, 1.0)
    return {
        "hypervolume": float(
            moocore.hypervolume(shortfall, ref=np.full(len(ideal), 1.1)) / 1.1 ** len(ideal)
        )
    }
