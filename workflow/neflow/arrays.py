"""Array types and arithmetic that all the numerics share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
ROUNDING = 1e-9  # Numbers of about 1 that differ by less than this count as equal.


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = np.nan) -> Array:
    """top / bottom where bottom is positive, and `otherwise` elsewhere."""
    top, bottom = np.asarray(top), np.asarray(bottom)
    out = np.full(np.broadcast(top, bottom).shape, float(otherwise))
    return np.divide(top, bottom, out=out, where=bottom > 0)


def softmax(logs: Array, axis: int | None = None) -> Array:
    """Shares in proportion to exp(`logs`). SciPy has it too, but takes long to import."""
    weights = np.exp(logs - logs.max(axis=axis, keepdims=True))
    return weights / weights.sum(axis=axis, keepdims=True)
