"""Which records enter an estimate, and the count of those that do not."""

import numpy as np
import pandas as pd

from neflow.population import Population
from neflow.results import Notice
from neflow.settings import Settings


def unusable(records: pd.DataFrame, settings: Settings) -> dict[str, pd.Series]:
    """A mask of the rows that cannot enter the estimate, by reason. No row has two reasons."""
    first, last = settings.years or (-np.inf, np.inf)
    reasons = {
        "outside the years chosen in `years`": ~records["year"].between(first, last),
        "younger than `first_age`": records["age"] < settings.first_age,
        "sex unknown": (records["sex"] == "U") & (settings.unknown_sex == "drop"),
        "age unknown": records["age"].isna(),
        "survival and recruits both unknown": records["survived"].isna()
        & records["recruits"].isna(),
    }
    taken = pd.Series(False, index=records.index)
    for reason, rows in reasons.items():
        reasons[reason] = rows & ~taken
        taken |= rows
    return reasons


def usable_records(records: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The rows that enter the estimate."""
    return records[~np.logical_or.reduce(list(unusable(records, settings).values()))]


def has_only_females(counts: pd.DataFrame) -> bool:
    """Whether there are no males, and too few unsexed animals to be the males."""
    sexes, count = counts["sex"].to_numpy(), counts["count"].to_numpy()
    females, males, unsexed = (count[sexes == sex].sum() for sex in "FMU")
    return bool(not males and unsexed < females / 10)


def recorded_share(counts: pd.DataFrame, settings: Settings) -> float:
    """The share of the population that records can hold: 1, unless only females were studied."""
    fathers_assumed = settings.male_recruits != "observed"
    return settings.sex_ratio if fathers_assumed and has_only_females(counts) else 1.0


def left_out(population: Population) -> dict[str, int]:
    """The number of rows that do not enter the estimate, by reason."""
    counts = dict(population.left_out)
    if population.records is not None:
        for reason, rows in unusable(population.counts, population.settings).items():
            counts[reason] = int(population.counts["count"][rows].sum())
    return {reason: rows for reason, rows in counts.items() if rows}


def left_out_notices(population: Population) -> list[Notice]:
    return [
        Notice("note", "left_out", f"Rows left out: {rows:,} ({reason}).")
        for reason, rows in left_out(population).items()
    ]
