"""The age classes that the records call for."""

from dataclasses import replace

import numpy as np

from neflow.arrays import Array
from neflow.correction.distinct import Distinct
from neflow.correction.rows import Rows
from neflow.demography.classes import Structure, Ties
from neflow.settings import MOST_AUTO_CLASSES

PRODUCED = 0.9  # The open class starts after this share of a sex's recruits has been produced.
MATURE = 0.02  # A sex is mature from the age by which it has produced this share of its recruits.
FEWEST_RECORDS, FEWEST_PARENTS, FEWEST_DEATHS = 20, 10, 2
MOST_UNAGED = 0.5


def age_by_which(rows: Rows, share: float) -> int:
    """The age by which `share` of these rows' recruits have been produced."""
    known = rows.exact if (rows.recruits[rows.exact] > 0).any() else ~np.isnan(rows.age)
    made = np.bincount(
        rows.age[known].astype(int), np.nan_to_num(rows.recruits * rows.weight)[known]
    )
    return max(int(np.searchsorted(np.cumsum(made), share * made.sum() - 1e-9)), 1)


def maturity_of(rows: Rows) -> int:
    """The age from which one sex breeds. Parents past every exact age count as the oldest."""
    past = rows.age > rows.age[rows.exact].max(initial=0)
    return age_by_which(replace(rows, exact=rows.exact | past), MATURE)


class _Ages:
    """One sex's usable records, as sums over any run of ages."""

    def __init__(self, rows: Rows, count: Array, maturity: int) -> None:
        recorded = (rows.seen & ~np.isnan(rows.recruits)) | (rows.age < maturity)
        usable = recorded & ~np.isnan(rows.age + rows.survived)
        rows, count = rows.take(usable), count[usable]
        age = np.minimum(rows.age, MOST_AUTO_CLASSES + 1).astype(int)
        size = MOST_AUTO_CLASSES + 2

        def table(values: Array) -> Array:
            """Indexed [exact, age, season]."""
            place = (rows.exact * size + age) * rows.seasons + rows.season
            return np.bincount(place, count * values, 2 * size * rows.seasons).reshape(2, size, -1)

        self.animals = table(np.ones(len(age)))
        self.parents, self.deaths = table(rows.recruits > 0), table(rows.survived == 0)

    @staticmethod
    def _of(table: Array, first: int, end: int | None) -> Array:
        """Sum `table` by season, over the ages from `first` to just before `end`.

        A minimum age counts only in the open class, which has no `end`.
        """
        return table[int(end is not None) :, first:end].sum(axis=(0, 1))

    def has_variance(self, first: int, end: int | None) -> bool:
        return bool(self._of(self.animals, first, end).max() >= 2)

    def suffices(self, first: int, end: int, least: float, breeds: bool) -> bool:
        parents = self._of(self.parents, first, end).sum()
        enough = self._of(self.animals, first, end).sum() >= least
        return self.has_variance(first, end) and enough and parents >= FEWEST_PARENTS * breeds

    def can_open(self, first: int) -> bool:
        """Whether the records are enough for the open class to start at the age `first`.

        Animals that no longer breed add no variance, so a few of them are enough.
        """
        animals, parents, deaths = (
            self._of(table, first, None).sum()
            for table in (self.animals, self.parents, self.deaths)
        )
        unaged = self.animals[0, :first].sum() > MOST_UNAGED * self.animals.sum()
        younger = first == 1 or self.has_variance(1, first)
        enough = deaths >= FEWEST_DEATHS and (animals >= FEWEST_RECORDS or not parents)
        return self.has_variance(first, None) and younger and enough and not unaged


def _classes(rows: Rows, count: Array, schedule: Rows, most_groups: int) -> tuple[int, Ties]:
    """One sex's number of classes, and its ties.

    Each row stands for `count` records. The recruits in `schedule` show when the sex breeds.
    """
    maturity = age_by_which(schedule, MATURE)
    ages = _Ages(rows, count, maturity)
    last = min(age_by_which(schedule, PRODUCED) + 1, MOST_AUTO_CLASSES)
    while last > 1 and not ages.can_open(last):
        last -= 1
    # Three groups may have fewer records than `least`: the open class, and the runs of ages that
    # end at maturity or at the open class.
    least = max(FEWEST_RECORDS, ages.animals.sum() / (most_groups - 3))
    starts = [1]
    for age in range(2, last):
        first, breeds = starts[-1], age > maturity
        if age == maturity:
            new = ages.has_variance(first, age) and ages.has_variance(age, last)
        else:
            end = last if breeds or maturity > last else maturity
            new = ages.suffices(first, age, least, breeds) and ages.suffices(
                age, end, least, breeds
            )
        if new:
            starts.append(age)
    runs = zip(starts, [*starts[1:], last], strict=True)
    return last, tuple((first, end - 1) for first, end in runs if end - first > 1)


def choose_structure(
    distinct: Distinct, first_age: float, fathers: bool, most_groups: int
) -> Structure:
    """Choose each sex's classes. Ages with few records are tied, but never across maturity.

    Unsexed rows must have been shared out already. Without `fathers`, males are taken to breed at
    the females' ages.
    """
    rows, count = distinct.pooled, distinct.count
    female, male = (rows.chosen & (rows.sex == sex) for sex in (0, 1))
    females, males = rows.take(female), rows.take(male)
    female_classes, female_ties = _classes(females, count[female], females, most_groups)
    schedule = males if fathers else females
    male_classes, male_ties = _classes(males, count[male], schedule, most_groups)
    return Structure(female_classes, male_classes, female_ties, male_ties, first_age)


def classify(rows: Rows, structure: Structure) -> tuple[Array, Array]:
    """Each row's class, and whether its age settles that class.

    A row with a minimum age below the open class is not settled, and gets the youngest class
    possible.
    """
    last = np.where(rows.sex == 1, structure.male_classes, structure.female_classes)
    settled = rows.exact | (rows.age >= last)
    within = np.fmin(rows.age, last).astype(np.int64) - 1
    return within + rows.sex * structure.female_classes, settled
