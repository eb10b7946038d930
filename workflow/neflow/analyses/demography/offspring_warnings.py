"""Warnings that the offspring counted may not be recruits, or that they rest on assumptions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import gammaincc, gammaincinv

from neflow.analyses.demography.corrected import newborn_age
from neflow.analyses.shared.fitting import Fit
from neflow.analyses.shared.rows import has_only_females, recorded_share
from neflow.demography.parentage import credited_shares
from neflow.population import Population
from neflow.results import Notice, warning

CREDIT_TOLERANCE = 0.15
FEWEST_YEARLINGS = 10
ASSUMPTIONS = {
    "random": "fathers are drawn at random from the males of breeding age",
    "like_females": "males vary in success like the females of their age",
}


def offspring_warnings(population: Population) -> Iterator[Notice]:
    settings, counts = population.settings, population.counts
    if (youngest := newborn_age(population)) is not None:
        yield warning(
            "census_after_breeding",
            f"Each season's recruits match its own animals aged {youngest:g}, not the next "
            "season's. They are probably newborns at a census after breeding, and this "
            "estimate is then wrong. Set `census_timing: after_breeding` (--census-timing "
            "after_breeding), and leave `first_age` at 1.",
        )
        return
    shares = credited_shares(counts, settings.first_age, settings.years)
    if has_only_females(counts):  # Mothers are credited with their sons too, who have no records.
        shares = replace(shares, mothers=shares.mothers * settings.sex_ratio)
    observed = settings.male_recruits == "observed"
    credited = [share for share in [shares.mothers, *[shares.fathers] * observed] if share > 0]
    if settings.counts_births or not credited:
        return
    facts = (
        f"Recruits credited to mothers are {shares.mothers:.0%}"
        + (f", and to fathers {shares.fathers:.0%}," if observed and shares.fathers >= 0 else "")
        + f" of the {shares.yearlings:,} animals seen in class 1 a season later. "
    )
    enough = shares.yearlings >= FEWEST_YEARLINGS
    if max(credited) > 1 + CREDIT_TOLERANCE and (
        enough or shares.yearlings * (max(credited) - 1) >= FEWEST_YEARLINGS
    ):
        yield warning(
            "recruits_disagree",
            f"{facts}The column probably counts births or fledglings, so λ is too high and Ne/N "
            "is wrong. If so, set `offspring: births` (--offspring births). If instead many "
            "yearlings have no record, the estimate can stand.",
        )
    elif enough and settings.assigned_share == 1 and np.ptp([*credited, 1]) > CREDIT_TOLERANCE:
        few = bool(observed and shares.fathers < shares.mothers / 2)
        yield warning(
            "recruits_disagree",
            f"{facts}Unassigned parents make λ and the variance too low; immigration and partial "
            "marking also cause such a gap. If parents are missed at random, set `assigned_share` "
            "(--assigned-share) to the share assigned, or to `yearlings`."
            + " If only some males were studied, assume fathers with `male_recruits` "
            "(--male-recruits)." * few,
        )


def _best_fifth(skew: float) -> float:
    """The best fifth of males' share of all chances to father, if those are gamma-distributed."""
    return float(gammaincc(1 / skew + 1, gammaincinv(1 / skew, 0.8))) if skew else 0.2


def assumption_notices(
    population: Population, fit: Fit, ratio: float, lowered: float
) -> Iterator[Notice]:
    """Warn where fathers were assumed, or births were turned into recruits.

    `ratio` is the corrected Ne/N, and `male_skew` would multiply it by `lowered`.
    """
    settings = population.settings
    if fit.fathers is not None:
        unrecorded = recorded_share(population.counts, settings) < 1
        yield warning(
            "fathers_assumed",
            f"This estimate rests on the assumption that {ASSUMPTIONS[settings.male_recruits]}"
            + ", and that males survive as females do" * unrecorded
            + ". Its interval does not cover that. Real males usually differ more: if the best "
            f"fifth held {_best_fifth(settings.male_skew):.0%} of each season's chances, Ne/N "
            f"would be {ratio * lowered:.2f}, not {ratio:.2f}. That is a `male_skew` "
            f"(--male-skew) of {settings.male_skew:g}. Lasting dominance would lower it further.",
        )
    if settings.counts_births and fit.tally is not None:
        source = (
            "as set" if settings.first_year_survival else "to judge by the next season's class 1"
        )
        survival = settings.first_year_survival or 1 / fit.assigned_share[0]
        yield warning(
            "births_thinned",
            f"Births were turned into recruits with a survival of {survival:.0%}, {source}. The "
            "papers' interval takes that share as known. If siblings tend to die together, Ne/N "
            "is too high.",
        )
