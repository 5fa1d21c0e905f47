"""Names for the array types that the whole package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Array = NDArray[Any]
Amounts = Array | float


def finite(values: Array) -> Floats:
    """With 0 in place of infinity, for limits and costs that count only where they exist."""
    return np.where(np.isfinite(values), values, 0.0)
