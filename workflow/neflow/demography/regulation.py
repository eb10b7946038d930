"""What a series of counts says about density regulation: a Gompertz model, fitted on a grid.

With x = log N less its mean, next year's x is level + slope x + noise. A slope of 0 returns N to
its usual size at once, and a slope of 1 lets it drift without limit. The level is integrated out
exactly, which also removes the bias that short series give a least-squares slope.
The priors were chosen on simulations.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array, softmax

FEWEST_COUNTS = 2
# Age structure and runs of weather link the years, so each is worth less than an independent one.
WORTH = 0.7
SLOPES = np.linspace(0, 1, 21)
# The variance of a year's growth, as a multiple of what the records suggest, and its prior.
SCALES = np.geomspace(1 / 64, 64, 29)
SCALE_SPREAD, SCALE_DEGREES = 0.6, 4
SETTLING_INFLOW = 0.05  # From this yearly share of immigrants on, N settles without regulation.
TREND_SPREAD = 0.12  # the prior SD of log λ in a population that is not regulated
# The prior chances of three histories. A population has settled; or it was founded recently,
# FOUNDING_GAP below its usual log N; or its sources share its fate, so immigrants do not steady it.
SETTLED, FOUNDED, SHARING = range(3)
HISTORIES = (0.7, 0.1, 0.2)
FOUNDING_GAP, FOUNDING_SPREAD = 1.5, 1.0
# In a study, the regulated populations' slopes scatter about a centre by one of SLOPE_SPREADS, and
# a share of the populations is unregulated. Each possible share maps to its prior chance.
SLOPE_SPREADS = (0.1, 0.25)
UNREGULATED_SHARES = {0.15: 0.35, 0.5: 0.3, 0.95: 0.35}


class Counts(NamedTuple):
    years: Array
    n: Array

    def until(self, year: float) -> "Counts":
        return Counts(self.years[self.years <= year], self.n[self.years <= year])

    @property
    def logs(self) -> Array:
        return np.log(np.maximum(self.n, 1))

    @property
    def usual(self) -> float:
        return float(np.exp(self.logs.mean()))


class Forces(NamedTuple):
    """σ²d, σ²e, and a year's immigrants as a share of the usual N. The defaults are typical.

    `trend` is the mean and the spread of log λ, as far as it is known without the counts.
    """

    demographic: float = 0.7
    environmental: float = 0.02
    inflow: float = 0.0
    trend: tuple[float, float] = (0.0, TREND_SPREAD)


@dataclass(frozen=True)
class Dynamics:
    """The dynamics that each simulated path takes to be true. The arrays are (paths,).

    `inflow` is the immigrants who come each year whatever N is, as a share of the `usual` N. They
    too pull N towards its usual size, and `slope` includes that pull.
    """

    usual: float
    inflow: Array
    slope: Array
    level: Array
    environmental: Array
    demographic: Array
    regulated: Array

    def take(self, paths: Array) -> "Dynamics":
        arrays = (getattr(self, each.name) for each in fields(self)[1:])
        return Dynamics(self.usual, *(each[paths] for each in arrays))

    def expected(self, n: Array, factor: Array | float = 1.0) -> Array:
        """Next year's N before chance. `factor` multiplies all but the immigrants."""
        local = np.maximum(np.exp(self.level) - self.inflow, 0) * factor
        crowding = (n / self.usual) ** (self.slope / (1 - self.inflow)) * (n > 0)
        return self.usual * (local * crowding + self.inflow)


class Evidence:
    """The log posterior weight of each history, slope and scale, before any prior on slopes."""

    def __init__(self, counts: Counts, forces: Forces) -> None:
        self.usual, self.trend = counts.usual, forces.trend
        self.inflow = forces.inflow * (np.arange(len(HISTORIES)) != SHARING)
        # Immigrants who keep coming hold N as density would.
        self.slopes = np.minimum(SLOPES, 1 - self.inflow[:, None])
        total = SCALES * max(forces.environmental + forces.demographic / self.usual, 1e-6)
        self.demographic = np.minimum(forces.demographic, total * self.usual)
        self.environmental = np.maximum(total - self.demographic / self.usual, 0)

        x, gaps = counts.logs - counts.logs.mean(), np.diff(counts.years).astype(int)
        chance = np.minimum(self.demographic[:, None] / np.maximum(counts.n, 1), 1)
        noise, slope = self.environmental[:, None] + chance, self.slopes[..., None, None]
        powers = slope ** np.arange(gaps.max())
        reach, spread = (np.cumsum(each, axis=-1)[..., gaps - 1] for each in (powers, powers**2))
        # Chance among few animals lowers the mean of log N by half its variance.
        rise = x[1:] - slope**gaps * x[:-1] + reach * chance[:, :-1] / 2
        weights = WORTH / (spread * noise[:, :-1])

        mean, variance = self._prior_level(x[0], noise[:, 0])
        precision = 1 / variance + (weights * reach**2).sum(axis=-1)
        self.level = (mean / variance + (weights * reach * rise).sum(axis=-1)) / precision
        self.level_variance = 1 / precision
        misfit = (weights * rise**2 - WORTH * np.log(weights)).sum(axis=-1) + mean**2 / variance
        misfit += np.log(variance * precision) - precision * self.level**2
        doubt = (SCALE_DEGREES + 1) * np.log1p((np.log(SCALES) / SCALE_SPREAD) ** 2 / SCALE_DEGREES)
        self.logs = np.log(HISTORIES)[:, None, None] - (misfit + doubt) / 2

    def _prior_level(self, first: float, noise: Array) -> tuple[Array, Array]:
        """The prior mean and variance of the level, by history, slope and scale.

        Where N settles, the `first` log count is a draw from around the size at which it does.
        Where it drifts, the level is the trend.
        """
        slope, founded = self.slopes[..., None], np.arange(len(HISTORIES))[:, None, None] == FOUNDED
        mean = (1 - slope) * (first + founded * FOUNDING_GAP) + 0 * noise
        variance = (
            noise * (1 - slope) / (1 + slope) + founded * ((1 - slope) * FOUNDING_SPREAD) ** 2
        )
        drifting = self.inflow < SETTLING_INFLOW  # More immigrants settle N without regulation.
        mean[drifting, -1], variance[drifting, -1] = self.trend[0], self.trend[1] ** 2
        mean[FOUNDED, -1], variance[FOUNDED, -1] = 0, TREND_SPREAD**2
        return mean, variance

    @property
    def by_slope(self) -> Array:
        """The likelihood of each of SLOPES, scaled to sum to 1."""
        return softmax(self.logs).sum(axis=(0, 2))

    def draw(self, prior: Array, paths: int, rng: np.random.Generator) -> Dynamics:
        """Draw each path's dynamics from the posterior, given a `prior` over SLOPES."""
        chances = softmax(self.logs + np.log(prior)[:, None]).ravel()
        history, slope, scale = np.unravel_index(
            rng.choice(len(chances), paths, p=chances), self.logs.shape
        )
        cell = history, slope, scale
        return Dynamics(
            self.usual,
            self.inflow[history],
            self.slopes[history, slope],
            rng.normal(self.level[cell], np.sqrt(self.level_variance[cell])),
            self.environmental[scale],
            self.demographic[scale],
            SLOPES[slope] < 1,
        )


def _kinds_of_study() -> tuple[Array, Array]:
    """For each kind of study, its populations' chances of SLOPES, and the kind's prior chance."""
    regulated = SLOPES[:-1]
    shapes = [
        softmax(-(((regulated - centre) / spread) ** 2) / 2)
        for centre in regulated
        for spread in SLOPE_SPREADS
    ]
    kinds = [
        np.append((1 - share) * shape, share) for share in UNREGULATED_SHARES for shape in shapes
    ]
    return np.array(kinds), np.repeat(list(UNREGULATED_SHARES.values()), len(shapes))


def borrowed_priors(evidence: Array, lends: Array) -> Array:
    """Each population's prior over SLOPES, from the `by_slope` of the others that `lends` marks."""
    kinds, chances = _kinds_of_study()
    support = np.log(evidence @ kinds.T) * lends[:, None]
    return softmax(np.log(chances) + support.sum(axis=0) - support, axis=1) @ kinds


def lone_prior() -> Array:
    """The prior over SLOPES of a population that borrows from no other."""
    return borrowed_priors(np.ones((1, len(SLOPES))), np.zeros(1, dtype=bool))[0]
