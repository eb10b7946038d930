"""How far each animal did better than its class, in a season like that one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array, ratio

LEAST_SPREAD = 0.02
Response = Callable[[Array], Array]  # How strongly a group with this mean feels a good year.


def as_count(means: Array) -> Array:
    return means


def as_chance(means: Array) -> Array:
    return np.maximum(means * (1 - means), LEAST_SPREAD)


class Residuals(NamedTuple):
    """`freedom` is what is left of each row's weight once the means have been fitted."""

    expected: Array
    deviation: Array
    freedom: Array


class Strata(NamedTuple):
    """Each row's group, and the set of rows with which it shares a good or a bad year.

    Those are its sex in that season or, where classes are separate samples, its `own_group`.
    """

    group: Array
    stratum: Array
    own_group: bool

    def group_means(self, values: Array, weight: Array) -> Array:
        return ratio(np.bincount(self.group, weight * values), np.bincount(self.group, weight), 0)

    def residuals(self, values: Array, weight: Array, response: Response) -> Residuals:
        """A row without weight has no residual."""
        means = self.group_means(values, weight)
        mean, spread = means[self.group], response(means)[self.group]
        total = np.bincount(self.stratum, weight * spread)
        shift = ratio(np.bincount(self.stratum, weight * (values - mean)), total, otherwise=0)
        expected = mean + spread * shift[self.stratum]
        lever = weight * spread * ratio(1.0, total, otherwise=0)[self.stratum]
        if not self.own_group:
            weight = weight * (1 - ratio(1.0, np.bincount(self.group, weight > 0), 0)[self.group])
        deviation = (values - expected) * (weight > 0)
        return Residuals(expected, deviation, weight * (1 - lever))
