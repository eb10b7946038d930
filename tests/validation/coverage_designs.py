"""Simulated field studies with a known truth, at the sample sizes of real ones.

A `World` holds many seasons of a large simulated population, and its truth is the estimate
from all of them. A study follows a few animals of each class through a few of those seasons.
"""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from validation.life_histories import CHOUGH, MOOSE, SPARROW, SWEEPSTAKES

from neflow.demography import bootstrap, intervals
from neflow.demography.estimator import evaluate
from neflow.demography.moments import N_B, N_J, cell_sums, features, observed_moments, pool
from neflow.demography.tally import Tally, tally_records
from neflow.seeds import generator
from neflow.simulation import simulate

RESOURCES = Path(__file__).parents[2] / "resources"
SPECIES = {"sparrow": SPARROW, "chough": CHOUGH, "moose": MOOSE, "sweepstakes": SWEEPSTAKES}
QUANTITIES = ("sigma2_dg", "ne_over_n", "ne_over_n_growth_adjusted", "lambda", "generation_time")
COUNTS = 80  # recruits are cut to one less, in the truth and the studies alike
SURVIVED, RECRUITS = np.divmod(np.arange(2.0 * COUNTS), COUNTS)


def quantities(estimate):
    """(batch, QUANTITIES)."""
    ratios = estimate.ne_over_n, estimate.ne_over_n_growth_adjusted
    return np.c_[estimate.sigma2_dg, *ratios, estimate.eigen.growth, estimate.generation_time]


@dataclass(frozen=True)
class Plan:
    """Animals followed, as (groups, years), and how many of them have unknown recruits."""

    species: str
    animals: np.ndarray
    unknown_recruits: np.ndarray | int = 0
    unsexed_yearlings: bool = False


def plan_like(name):
    """The class-year counts of the chough, the moose or a sparrow island."""
    if name == "chough":
        species, records = name, pd.read_csv(RESOURCES / "chough/chough_records.csv")
    elif name == "moose":
        species, records = name, pd.read_csv(RESOURCES / "moose/records_simulated.csv")
    else:
        records = pd.read_csv(RESOURCES / "sparrows/records_simulated.csv")
        species, records = "sparrow", records[records["population"] == name]
    sums = cell_sums(tally_records(records, SPECIES[species].structure)).astype(int)
    return Plan(species, sums[..., N_J], sums[..., N_J] - sums[..., N_B], name == "chough")


class World:
    """`chances[season, group]` is the distribution of (survived, recruits)."""

    def __init__(self, species, runs, rng):
        self.model, structure = species.model, species.structure
        tables = []
        for _ in range(runs):
            for season in simulate(species.life, 5000, 10, rng).seasons:
                age = season.animals.age + structure.first_age
                group = structure.group[structure.classify(season.animals.male, age)]
                table = np.zeros((structure.groups, 2, COUNTS))
                recruits = np.minimum(season.recruits, COUNTS - 1)
                np.add.at(table, (group, season.survived.astype(int), recruits), 1)
                tables.append(table.reshape(structure.groups, -1))
        self.chances = tables / np.sum(tables, axis=-1, keepdims=True)
        sums = 1e9 * self.chances.transpose(1, 0, 2) @ features(SURVIVED, RECRUITS)
        self.truth = quantities(evaluate(pool(sums[None], np.ones(1)), self.model))[0]

    def study(self, plan, rng):
        groups, years = plan.animals.shape
        chances = self.chances[rng.integers(len(self.chances), size=years)].transpose(1, 0, 2)
        known = rng.multinomial(plan.animals - plan.unknown_recruits, chances)
        unknown = rng.multinomial(plan.unknown_recruits, chances).reshape(groups, years, 2, -1)
        counts = np.concatenate([known, unknown.sum(axis=-1)], axis=-1)
        if plan.unsexed_yearlings:
            counts[groups // 2] = counts[0]
        group, year, kind = np.nonzero(counts)
        survived, recruits = np.r_[SURVIVED, 0, 1][kind], np.r_[RECRUITS, np.nan, np.nan][kind]
        count = counts[group, year, kind]
        parents = pd.DataFrame({"group": [0], "year": 0, "age": 1, "count": 1})  # T is the matrix's
        return Tally(groups, np.arange(years), group, year, survived, recruits, count, parents)


@cache
def world(species, year_effects, runs=100):
    living = SPECIES[species].growing_at(1.0)
    living = living.with_year_effects() if year_effects else living
    return World(living, runs, generator(0, "world", species, year_effects))


def score(studies, model, truth, method, rng, replicates=1000):
    """A row for each quantity: the share of intervals that hold the truth, and the bias."""
    rows, warned, refused = [], 0, 0
    for tally in studies:
        estimate = evaluate(observed_moments(tally), model)
        if not estimate.valid[0]:
            refused += 1
            continue
        following = replace(model, balance=bool(estimate.eigen.balanced[0]))
        drawn = evaluate(bootstrap.resample(tally, method, rng, replicates), following)
        point = quantities(estimate)[0]
        low, high = intervals.bounds(point, quantities(drawn)[drawn.valid], method)
        rows.append([point, low, high])
        warned += intervals.thin_data_warning(tally) is not None
    points, lows, highs = np.transpose(rows, (1, 0, 2))
    return pd.DataFrame(
        {
            "method": method,
            "quantity": QUANTITIES,
            "truth": truth,
            "coverage": ((lows <= truth) & (truth <= highs)).mean(axis=0),
            "too_low": (highs < truth).mean(axis=0),
            "too_high": (lows > truth).mean(axis=0),
            "bias": points.mean(axis=0) / truth - 1,
            "width": np.median((highs - lows) / points, axis=0),
            "studies": len(points),
            "no_estimate": refused,
            "warned": warned / len(points),
        }
    )


def coverage(plan, year_effects, method, studies, seed, runs=100, replicates=1000):
    """Every method sees the same studies."""
    source, rng = world(plan.species, year_effects, runs), generator(seed, "studies", year_effects)
    tallies = (source.study(plan, rng) for _ in range(studies))
    return score(tallies, source.model, source.truth, method, generator(seed, method), replicates)
