"""95% limits of the corrected estimate, from the effects of its animals and its seasons.

The rule was chosen on simulations with other seeds than those of the validation.
"""

import numpy as np
from scipy.special import stdtrit

from neflow.arrays import Array, ratio
from neflow.correction.estimate import Corrected
from neflow.correction.influence import Effects

Z = 1.959964
# The variance between seasons is noisy, so its excess over that between animals counts in part.
SEASONS_WEIGHT = 0.75
LONGEST_LAG = 4
# With fewer degrees of freedom, one extreme animal would make the limits uselessly wide.
FEWEST_DEGREES = 10
MOST_LOG = np.log(100)


def _season_variance(seasons: Array) -> float:
    """The variance of the sum of the seasons' effects, by Newey and West's estimator.

    That estimator allows for one season's luck carrying over to the next.
    """
    count = len(seasons) - 1  # Counting one season fewer errs on the wide side.
    if count < 2:
        return 0.0
    lags = min(LONGEST_LAG, count // 3)
    products = np.correlate(seasons, seasons, "full")[count : count + lags + 1]
    total = 2 * products @ (1 - np.arange(lags + 1) / (lags + 1)) - products[0]
    return float(total / (1 - (lags + 1) / count))


def _limits(effects: Effects, table_variance: float) -> tuple[float, float]:
    """The lower and upper limit, as departures from the logarithm of the estimate.

    The lower limit allows for one more animal like the one that lowers Ne most, because a study
    that happens to lack its most successful parents overstates Ne and its precision alike. Fay and
    Feuer's interval for a weighted sum of counts has the same remedy. Where a few animals make up
    the variance, it is itself uncertain, so Student's t has as many degrees of freedom as there are
    animals that count.
    """
    squares = effects.animals**2
    animals = squares.sum()
    seasons = SEASONS_WEIGHT * max(_season_variance(effects.seasons) - animals, 0)
    degrees = float(ratio((animals + table_variance) ** 2, squares @ squares, np.inf))
    margin = stdtrit(max(degrees, FEWEST_DEGREES), 0.975) * np.sqrt(
        animals + seasons + table_variance
    )
    return effects.animals.min() - margin, margin


def log_limits(corrected: Corrected, adult: Array) -> Array:
    """(quantities, 2): the 95% limits of `Corrected.quantities`, as logarithms of factors."""
    effects = corrected.effects(adult)
    variances = np.zeros(len(effects))
    if corrected.rates is not None and len(corrected.rates[0]) > 1:
        drawn = np.log(corrected.quantities(corrected.kernel.point, adult, slice(1, None)))
        variances = (np.diff(np.nanpercentile(drawn, [2.5, 97.5], axis=0), axis=0)[0] / 2 / Z) ** 2
    limits = [_limits(*pair) for pair in zip(effects, variances, strict=True)]
    return np.clip(limits, -MOST_LOG, MOST_LOG)
