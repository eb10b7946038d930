"""How much better each animal did than its class, given how good the season was."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from neflow.arrays import ROUNDING, Array, ratio

LEAST_SPREAD = 0.02
Response = Callable[[Array], Array]  # How strongly a group with this mean feels a good year.


def as_count(means: Array) -> Array:
    return means


def as_chance(means: Array) -> Array:
    return np.maximum(means * (1 - means), LEAST_SPREAD)


class Residuals(NamedTuple):
    """Each row's expected value, and its deviation from that.

    `freedom` is what is left of the row's weight once the means have been fitted. Its sum takes the
    place of n - 1 in a variance.
    """

    expected: Array
    deviation: Array
    freedom: Array


class Strata(NamedTuple):
    """Each row's group, and its stratum: the rows with which it shares a good or a bad year.

    A stratum is one sex in one season. With `own_group`, for classes that are separate samples, it
    is one group in one season. Each row stands for `alike` records.
    """

    group: Array
    stratum: Array
    alike: Array
    own_group: bool

    def group_means(self, values: Array, weight: Array) -> Array:
        weight = weight * self.alike
        return ratio(np.bincount(self.group, weight * values), np.bincount(self.group, weight), 0)

    def residuals(self, values: Array, weight: Array, response: Response) -> Residuals:
        """Fit a mean for each group and a shift for each stratum, and return what is left.

        A row without weight has a deviation of 0.
        """
        means = self.group_means(values, weight)
        mean, spread = means[self.group], response(means)[self.group]
        total, excess = (
            np.bincount(self.stratum, self.alike * weight * each)
            for each in (spread, values - mean)
        )
        shift = ratio(excess, total, otherwise=0)
        expected = mean + spread * shift[self.stratum]
        lever = weight * spread * ratio(1.0, total, otherwise=0)[self.stratum]
        if not self.own_group:
            rows = np.bincount(self.group, self.alike * (weight > 0))
            weight = weight * (1 - ratio(1.0, rows, otherwise=0)[self.group])
        deviation = (values - expected) * (weight > 0)
        # A row that is alone in its stratum has no freedom left, whatever rounding says.
        return Residuals(expected, deviation, weight * np.where(lever > 1 - ROUNDING, 0, 1 - lever))
