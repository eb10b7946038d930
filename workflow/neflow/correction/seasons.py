"""How far a share differs between seasons, beyond chance."""

import numpy as np

from neflow.arrays import Array, ratio


def season_factors(found: Array, expected: Array, noise: Array) -> Array:
    """found / expected in each season, shrunk to 1 as far as chance explains the differences.

    `noise` is the variance that chance gives `found`. The shrinkage is empirical Bayes, by moments.
    """
    excess = ((found - expected) ** 2 - noise).sum() - 2 * np.sqrt(2 * (noise**2).sum())
    if excess <= 0 or not expected.any():
        return np.ones_like(found)
    prior = noise.sum() / expected.sum() * (expected**2).sum() / excess
    return ratio(found + prior, expected + prior, otherwise=1)
