"""95% intervals from bootstrap replicates."""

import numpy as np

from neflow.arrays import Array
from neflow.demography.bootstrap import effective_seasons
from neflow.demography.tally import Tally
from neflow.intervals import percentile_limits

# Below these, simulated coverage of σ²dg can fall under 92% (tests/validation/test_coverage.py).
FEWEST_SEASONS = 8
FEWEST_PARENTS = 75


def bounds(point: Array, replicates: Array, method: str) -> tuple[Array, Array]:
    """Limits for a quantity of any shape, from its valid `replicates` on a leading axis.

    They are percentiles, so they respect a quantity's range and any change of scale. The default
    method's limits also take in the estimate; "within_year" can miss it, as in the chough paper.
    """
    low, high = percentile_limits(replicates)
    if method == "within_year":
        return low, high
    return np.minimum(low, point), np.maximum(high, point)


def thin_data_warning(tally: Tally) -> str | None:
    """A sentence if the data are too thin for the intervals to hold their 95%."""
    known = tally.count * ~np.isnan(tally.recruits)
    sizes = np.bincount(tally.year_index, known)
    seasons, worth = np.count_nonzero(sizes), round(float(effective_seasons(sizes)))
    parents = int(tally.count[tally.recruits > 0].sum())
    causes = []
    if worth < FEWEST_SEASONS:
        span = "one season" if seasons == 1 else f"{seasons} seasons"
        if worth < seasons:
            span += f" of uneven size (worth {worth} equal)"
        causes.append(
            f"the records span {span}, and it takes about {FEWEST_SEASONS} to show how much years "
            "differ"
        )
    if parents < FEWEST_PARENTS:
        causes.append(
            f"only {parents} of the records have recruits, and with fewer than {FEWEST_PARENTS} "
            "the rare, very successful parents that drive drift are easily missed"
        )
    if not causes:
        return None
    return f"The 95% intervals may be too narrow: {'; also, '.join(causes)}."
