"""Lasting differences: the covariance between an animal's luck in one season and in later ones."""

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction.rows import Rows

FEWEST_PAIRS = 20
# A lag is used only if this share of the records could have another one that many seasons later.
LEAST_REACH = 0.15


def pair_count(rows: Rows) -> int:
    """The number of rows with known recruits that follow another row of the same animal."""
    return int((~rows.begins & ~np.isnan(rows.recruits)).sum())


def _reach(counts: Array) -> Array:
    """By lag, the factor that makes up for the pairs of seasons that the study cannot hold.

    It is the inverse of the share of records whose season has a usable one that much later, or 0 if
    that share is under LEAST_REACH. `counts` are the usable records of each season.
    """
    later = np.correlate(counts > 0, counts, "full")[len(counts) - 1 :] / counts.sum()
    return ratio(later >= LEAST_REACH, later, otherwise=0)


def other_seasons(rows: Rows, counts: Array, earlier: Array, later: Array) -> tuple[Array, Array]:
    """For each row, sum `earlier` over the animal's earlier rows, and `later` over its later rows.

    Each lag is scaled up for the pairs that the end of the study cuts off. `counts` are the usable
    records of each season.
    """
    reach = _reach(counts)
    before, after = np.zeros((2, len(earlier)))
    first = np.flatnonzero(rows.continues)
    second = first + 1
    while len(first):
        scale = reach[rows.season[second] - rows.season[first]]
        before[second] += scale * earlier[first]
        after[first] += scale * later[second]
        more = rows.continues[second]
        first, second = first[more], second[more] + 1
    return before, after
