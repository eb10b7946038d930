"""Ne from linkage disequilibrium, as NeEstimator 2.1 defines it (Do et al. 2014)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from neflow.arrays import ROUNDING
from neflow.errors import EstimationError
from neflow.genetics.chi_square import variance_limits
from neflow.genetics.genotypes import Genotypes
from neflow.genetics.ld_pairs import PairTotals, pair_totals

LARGE_SAMPLE = 30
# (u, v) of Ne = (u + sqrt(u² - v d)) / 2d, for samples below and from LARGE_SAMPLE
COEFFICIENTS = {
    "random": ((0.308, 2.08), (1 / 3, 2.76)),
    "monogamy": ((0.618, 5.24), (2 / 3, 7.2)),
}
LARGEST_FINITE = 1e11
JACKKNIFE_SCALE = 0.84  # NeEstimator's factor on the jackknife's standard error
MOST_DEGREES = 2e9


@dataclass(frozen=True)
class LdEstimate:
    """The LD estimate and its 95% limits.

    `ne` is negative when r² is below its expectation. A limit that would be negative is infinite.

    The jackknife's values are NaN when it was not asked for, or too few animals are typed.
    """

    loci: int
    harmonic_sample_size: float
    comparisons: int
    r2: float
    expected_r2: float
    ne: float
    parametric_low: float
    parametric_high: float
    jackknife_low: float
    jackknife_high: float


def estimate_ld(
    genotypes: Genotypes,
    pcrit: float,
    mating: str = "random",
    jackknife: bool = True,
    between_chromosomes: bool = False,
) -> LdEstimate:
    """Ne and its 95% limits, leaving out alleles rarer than `pcrit`."""
    animals = len(genotypes.ids)
    if animals < 2:
        raise EstimationError("The LD estimate needs at least two animals.")
    groups = _chromosome_numbers(genotypes) if between_chromosomes else None
    totals = pair_totals(genotypes, pcrit, jackknife and animals >= 3, groups)
    if not totals.comparisons.any():
        where = ", on different chromosomes" if between_chromosomes else ""
        raise EstimationError(
            f"The LD estimate needs two variable loci typed in the same animals{where}, with "
            f"alleles at a frequency of {pcrit:g} or more. Add loci or lower the threshold."
        )
    sizes = np.arange(animals + 1.0)
    comparisons = totals.comparisons.sum()
    harmonic = comparisons / (totals.comparisons[1:] / sizes[1:]).sum()
    u, v = COEFFICIENTS[mating][int(harmonic >= LARGE_SAMPLE - ROUNDING)]

    r2, expected = _weighted_means(totals, sizes**2)
    ne = _ne_from_drift(r2 - expected, u, v)
    if 0 < 3 * ne < LARGEST_FINITE:
        # Weight pairs by their precision given this Ne. With no missing data, nothing changes.
        r2, expected = _weighted_means(totals, (sizes / (sizes + 3 * ne)) ** 2)
        ne = _ne_from_drift(r2 - expected, u, v)

    def limits(degrees: float) -> list[float]:
        bounds = variance_limits(r2, degrees)
        values = [_ne_from_drift(float(bound) - expected, u, v) for bound in bounds]
        return [value if value > 0 else math.inf for value in values]

    by_jackknife = [math.nan, math.nan]
    if totals.r2_without is not None:
        by_jackknife = limits(_jackknife_degrees(totals.r2_without))
    return LdEstimate(
        totals.loci,
        float(harmonic),
        round(comparisons),
        r2,
        expected,
        ne,
        *limits(comparisons),
        *by_jackknife,
    )


def _chromosome_numbers(genotypes: Genotypes) -> NDArray[np.intp]:
    if genotypes.chromosomes is None:
        raise EstimationError(
            "Pairing only loci on different chromosomes needs each locus's chromosome. "
            "Give a VCF file, or a chromosomes table with the columns locus and chromosome."
        )
    return np.unique(genotypes.chromosomes, return_inverse=True)[1]


def _weighted_means(totals: PairTotals, weights: NDArray[np.float64]) -> tuple[float, float]:
    """Mean r², and the mean r² that sampling alone would give, with a weight for each S."""
    size = np.maximum(np.arange(len(weights)), 1.0)
    expected = np.where(
        size >= LARGE_SAMPLE, 1 / size + 3.19 / size**2, 0.0018 + 0.907 / size + 4.44 / size**2
    )
    total = weights @ totals.comparisons
    return float(weights @ totals.r2 / total), float(
        weights * expected @ totals.comparisons / total
    )


def _ne_from_drift(drift: float, u: float, v: float) -> float:
    if drift == 0:
        return math.inf
    ne = (u + math.sqrt(max(0, u * u - v * drift))) / (2 * drift)
    return ne if ne <= LARGEST_FINITE else math.inf


def _jackknife_degrees(r2_without: NDArray[np.float64]) -> float:
    """Degrees of freedom of the chi-square with the jackknife's mean and variance of r²."""
    mean = r2_without.mean()
    if mean < ROUNDING:
        return 1
    relative_variance = JACKKNIFE_SCALE**2 * (len(r2_without) - 1) * r2_without.var() / mean**2
    return max(1, math.floor(2 / max(relative_variance, 2 / MOST_DEGREES) + 0.5))
