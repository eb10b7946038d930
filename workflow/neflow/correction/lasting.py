"""Lasting differences: the covariance between an animal's luck in one season and in later ones."""

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction.rows import Rows

FEWEST_PAIRS = 20
# A lag counts while this share of the records can have a later one so far off.
LEAST_REACH = 0.15


def pair_count(rows: Rows) -> int:
    """The rows with an outcome that follow another row of the same animal."""
    return int((~rows.begins & ~np.isnan(rows.recruits)).sum())


def _reach(counts: Array) -> Array:
    """By lag, the inverse of the share of records whose season has a usable one that much later."""
    later = np.correlate(counts > 0, counts, "full")[len(counts) - 1 :] / counts.sum()
    return ratio(later >= LEAST_REACH, later, otherwise=0)


def other_seasons(rows: Rows, usable: Array, earlier: Array, later: Array) -> tuple[Array, Array]:
    """For each row, the sum of `earlier` over the animal's earlier rows, and of `later` likewise.

    Each lag is scaled up for the pairs that the end of the study cuts off.
    """
    reach = _reach(rows.by_season(usable))
    before, after = np.zeros((2, len(usable)))
    first = np.flatnonzero(rows.continues)
    second = first + 1
    while len(first):
        scale = reach[rows.season[second] - rows.season[first]]
        before[second] += scale * earlier[first]
        after[first] += scale * later[second]
        more = rows.continues[second]
        first, second = first[more], second[more] + 1
    return before, after
