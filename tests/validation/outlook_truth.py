"""Simulated populations that are followed for some seasons, and then left to run on."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from validation.field_conditions import UNGULATE
from validation.life_histories import SPARROW

from neflow.seeds import generator
from neflow.simulation import Islands, LifeHistory, simulate_many

SETTLING, AHEAD = 15, 10


@dataclass(frozen=True)
class Kind:
    """With islands, the first is a mainland and the second is the population that is studied."""

    life: LifeHistory
    size: int
    seasons: int = 20
    settling: int = SETTLING


def _sparrow(growth, **changes):
    return replace(SPARROW.growing_at(growth).with_year_effects(0.3, 0.2).life, **changes)


def _ungulate(growth, **changes):
    return replace(UNGULATE.growing_at(growth).with_year_effects(0.3, 0.2).life, **changes)


def _sink(arriving, fecundity):
    """It has room to spare, and would die out without the mainland's young."""
    islands = Islands((300, 1000), [[1 - arriving, arriving], [0, 1]], (1.5, fecundity))
    return Kind(_sparrow(1, islands=islands), 400, settling=25)


# By the group that has a target of its own.
GROUPS = {
    "regulated": {
        "weakly": Kind(_sparrow(1, crowding=(100, 0.4)), 100),
        "strongly": Kind(_sparrow(1, crowding=(100, 1.2)), 100),
        "at a ceiling": Kind(_sparrow(1.15, capacity=100), 100),
        "regulated ungulates": Kind(_ungulate(1, crowding=(150, 1.0)), 150, 25),
    },
    "declining": {
        "by 5% a year": Kind(_sparrow(0.95), 500, settling=0),
        "by 10% a year": Kind(_sparrow(0.9), 1200, settling=0),
        "declining ungulates": Kind(_ungulate(0.96), 500, 25, settling=0),
    },
    "immigrant-fed": {
        "a quarter of recruits": _sink(0.05, 0.76),
        "half of recruits": _sink(0.1, 0.5),
    },
}
KINDS = {name: kind for group in GROUPS.values() for name, kind in group.items()}


def studied(run, season):
    """Which animals of a season belong to the population."""
    return season.animals.island == bool(run.life.islands)


def runs(name, count, seed):
    """Each run, with the population's true N in every season from the first one studied."""
    kind = KINDS[name]
    years = kind.settling + kind.seasons + AHEAD

    def sizes(run):
        found = [studied(run, season).sum() for season in run.seasons[kind.settling :]]
        return np.r_[found, np.zeros(kind.seasons + AHEAD - len(found))]

    every = simulate_many(kind.life, kind.size, years, generator(seed, "outlook", name))
    extant = ((run, n) for run in every if (n := sizes(run))[kind.seasons - 1] >= 10)
    return islice(extant, count)


def observed(run, kind, name):
    """The population's records of the seasons that are studied, and its animals by birthplace."""
    island, first = int(bool(run.life.islands)), kind.settling + 1
    records = run.records().merge(run.places(), on="id").query(f"island == {island}")
    records = records[records["year"].between(first, first + kind.seasons - 1)]
    source = np.where(records["birthplace"] == island, name, "mainland")
    origins = records.assign(source=source, new=records["age"] == 1).groupby(["year", "source"])
    origins = origins["new"].agg(records="size", newcomers="sum").reset_index()
    origins = origins.assign(basis="birthplace", place="", inside=origins["source"] == name)
    return records.drop(columns=["state", "island", "birthplace"]), origins


def heterozygosity_kept(run, kind, rng, loci=500):
    """By gene drop from the last season studied. Its animals, and each immigrant, are founders."""
    seasons = run.seasons[kind.settling + kind.seasons - 1 :]
    if len(seasons) <= AHEAD or not studied(run, seasons[-1]).any():
        return 0.0
    genes = rng.integers(2, size=(seasons[-1].animals.id.max() + 1, 2, loci), dtype=bool)
    for season in seasons[:-1]:
        local = studied(run, season)[season.mothers]
        for side, parents in enumerate((season.mothers, season.fathers)):
            first, second = genes[season.animals.id[parents[local]]].transpose(1, 0, 2)
            toss = rng.integers(2, size=first.shape, dtype=bool)
            genes[season.young.id[local], side] = np.where(toss, first, second)
    ends = seasons[0], seasons[-1]
    p = np.array([genes[each.animals.id[studied(run, each)]].mean(axis=(0, 1)) for each in ends])
    before, after = (p * (1 - p)).mean(axis=1)
    return after / before
