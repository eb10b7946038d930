"""95% limits of a mean square."""

import numpy as np

from neflow.arrays import Array

MANY_DEGREES = 100_000
Z = 1.959963984540054


def variance_limits(value: float, degrees: float) -> Array:
    """The upper limit, and then the lower one, which is the order of the limits of Ne."""
    if degrees >= MANY_DEGREES:  # Wilson and Hilferty's formula is then exact to nine digits.
        spread = 2 / (9 * degrees)
        return value / (1 - spread + np.array([-Z, Z]) * np.sqrt(spread)) ** 3
    from scipy.special import chdtri  # Importing it takes longer than many an estimate.

    return value * degrees / chdtri(degrees, np.array([0.975, 0.025]))
