"""How completely recruits have been assigned to parents."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from neflow.arrays import Array, ratio
from neflow.demography.seasons import last_full_season

FEWEST_SEASONS = 4  # With fewer, two series can match by chance.


@dataclass(frozen=True)
class CreditedShares:
    """Recruits credited to each sex, as a share of the next season's first-class animals."""

    mothers: float
    fathers: float
    yearlings: int


class _Seasons:
    """Sums of `count_distinct` records for each year from their first to their last."""

    def __init__(self, counts: pd.DataFrame) -> None:
        year, self.count = counts["year"].to_numpy(np.int64), counts["count"].to_numpy()
        first = year.min(initial=(last := year.max(initial=0)))
        self.years, self.place = np.arange(first, last + 1), year - first
        self.has_records = self.total(1) > 0

    def total(self, values: Array | float) -> Array:
        """Unknown `values` count as 0."""
        return np.bincount(self.place, np.nan_to_num(self.count * values), len(self.years))


def credited_shares(
    counts: pd.DataFrame, first_age: float, years: list[int] | None = None
) -> CreditedShares:
    """The shares in `count_distinct` records, over the seasons in `years` that another follows.

    Animals with unknown recruits are taken to have the mean of their sex and season.
    """
    seasons = _Seasons(counts)
    age, recruits = counts["age"].to_numpy(float), counts["recruits"].to_numpy(float)
    last = last_full_season(pd.Series(seasons.total(1), seasons.years)[seasons.has_records])
    following = np.append(seasons.total((age >= first_age) & (age < first_age + 1))[1:], 0)
    followed = np.append(seasons.has_records[1:], False) & (seasons.years < last)
    if years:
        followed &= (seasons.years >= years[0]) & (seasons.years <= years[1])
    shares, yearlings, sexes = [], 0, counts["sex"].to_numpy()
    unsexed = (sexes == "U").all()  # Then each recruit has both its parents among them.
    for sex in ("U", "U") if unsexed else ("F", "M"):
        own = (sexes == sex) & ~(age < first_age)
        known = seasons.total(own & ~np.isnan(recruits))
        total = seasons.total(own * recruits) * ratio(seasons.total(own), known)
        both = followed & (known > 0)
        yearlings = max(yearlings, int(following[both].sum()))
        shares.append(float(ratio(total[both].sum(), following[both].sum()) / (1 + unsexed)))
    return CreditedShares(shares[0], shares[1], yearlings)


def counts_own_class(counts: pd.DataFrame, youngest: float) -> bool:
    """Whether mothers' offspring are the same season's youngest animals, not the next season's.

    `counts` are `count_distinct` records. The answer is no if the youngest animals have offspring,
    since newborns cannot.
    """
    seasons = _Seasons(counts)
    age, recruits = counts["age"].to_numpy(float), counts["recruits"].to_numpy(float)
    young = (age >= youngest) & (age < youngest + 1)
    born, listed = seasons.total(recruits * (counts["sex"].to_numpy() != "M")), seasons.total(young)
    compared = (born[:-1] > 0) & seasons.has_records[1:]
    table = np.array([each[compared] for each in (born[:-1], listed[:-1], listed[1:])])
    totals = table.sum(axis=1, keepdims=True)
    if (recruits[young] > 0).any() or table.shape[1] < FEWEST_SEASONS or not totals.all():
        return False
    shares = table / totals
    now, later = np.abs(shares[1:] - shares[0]).sum(axis=1)
    return bool(now < later / 3)
