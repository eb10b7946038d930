"""Records as arrays, in the order of each animal's life."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.demography.capping import FEWEST_TO_SHOW, at_cap
from neflow.ordering import stable_order


@dataclass(frozen=True)
class Rows:
    """A row for each animal and season in which it is known to have lived.

    A record that is not `named` by an id is an animal of its own. So is each stay of an animal that
    has `arrived` from another population, or `leaves` for one. `season` counts from 0, and `age` is
    1 in class 1, or NaN. `exact` is false for a minimum age. `chosen` marks the seasons that give
    the rates. `sex` is 0 for females, 1 for males and -1 until `with_sexes` shares the rest out.

    The arrays are shared between copies, so they are never changed in place.
    """

    animal: Array
    season: Array
    sex: Array
    age: Array
    exact: Array
    survived: Array
    recruits: Array
    seen: Array
    chosen: Array
    weight: Array
    named: Array
    arrived: Array
    leaves: Array

    @staticmethod
    def of(records: pd.DataFrame, first_age: float, years: list[int] | None = None) -> "Rows":
        """Convert annual records, leaving out the animals below the first age.

        Season 0 is the first year of `records`, and `years` are the first and last that give the
        rates.
        """
        count, year = len(records), records["year"].to_numpy(np.int64)

        def flag(name: str, usual: bool) -> Array:
            return np.broadcast_to(np.asarray(records.get(name, usual), dtype=bool), count)

        animal, named = np.arange(count), np.zeros(count, dtype=bool)
        if "id" in records:
            ids = records["id"].astype("category").cat
            codes = ids.codes.to_numpy()
            named = (codes >= 0) & (codes != ids.categories.get_indexer([""])[0])
            animal = np.where(named, codes, animal + len(ids.categories))
        age = np.floor(records["age"].to_numpy(float) - first_age + 1e-9) + 1
        survived = records["survived"].to_numpy(float)
        first, last = years or (-np.inf, np.inf)
        rows = Rows(
            animal=animal,
            season=year - year.min(),
            sex=np.select([records["sex"] == "F", records["sex"] == "M"], [0, 1], -1),
            age=age,
            exact=~(flag("age_is_minimum", False) | at_cap(records) | np.isnan(age)),
            survived=survived,
            recruits=records["recruits"].to_numpy(float),
            seen=flag("seen", True),
            chosen=(year >= first) & (year <= last),
            weight=np.broadcast_to(1.0, count),
            named=named,
            arrived=flag("arrived", False),
            leaves=flag("leaves", False),
        )
        rows = rows.take(~(age < 1))._renumbered().in_order()
        return replace(rows, animal=np.cumsum(rows.begins | rows.arrived))._with_opening_ages()

    def _renumbered(self) -> "Rows":
        """Number the animals by a hash of their records.

        Then the order of the file does not even change rounding, unless two of some 100,000
        different lives share the 32 bits that are sorted.
        """
        parts = self.season, self.sex, self.age, self.survived, self.recruits, self.seen, self.exact
        mixed = sum(np.fmax(part, -1.0) * np.pi**power for power, part in enumerate(parts))
        digests = np.zeros(self.animal.max(initial=0) + 1, dtype=np.uint64)
        np.add.at(digests, self.animal, pd.util.hash_array(mixed))
        rank = np.empty(len(digests), dtype=np.int64)
        rank[stable_order(digests >> 32)] = np.arange(len(digests))
        return replace(self, animal=rank[self.animal])

    def _with_opening_ages(self) -> "Rows":
        """Make the first season's ages minimum ages if all its animals are in class 1.

        Those animals' later ages become minimum ages too. Nothing changes if no record at all is
        past class 1.
        """
        start = self.season.min(initial=self.seasons)
        opening = self.age[self.season == start]
        if len(opening) < FEWEST_TO_SHOW or (opening > 1).any() or not (self.age > 1).any():
            return self
        return replace(self, exact=self.exact & (self.age <= self.season - start))

    def take(self, which: Array) -> "Rows":
        """The rows of a mask or of an array of indices."""
        if which.dtype == bool:
            return self if which.all() else self.take(np.flatnonzero(which))
        return Rows(*(getattr(self, each.name)[which] for each in fields(self)))

    def joined(self, other: "Rows") -> "Rows":
        names = [each.name for each in fields(self)]
        return Rows(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    def in_order(self) -> "Rows":
        return self.take(stable_order(self.animal * self.seasons + self.season))

    @cached_property
    def seasons(self) -> int:
        return int(self.season.max(initial=0)) + 1

    @cached_property
    def continues(self) -> Array:
        """Whether the next row is the same animal's."""
        return np.append((np.diff(self.animal) == 0) & (np.diff(self.season) > 0), False)

    @cached_property
    def begins(self) -> Array:
        return ~np.roll(self.continues, 1)

    @cached_property
    def gaps(self) -> Array:
        """The seasons without a row between each row and the animal's next."""
        return np.where(self.continues, np.roll(self.season, -1) - self.season - 1, 0)

    def by_season(self, values: Array | float = 1.0) -> Array:
        return np.bincount(self.season, self.weight * values, self.seasons)

    def with_sexes(self, female_weight: float, male_weight: float) -> "Rows":
        """Each row of unknown sex becomes a female's and a male's, with these weights."""
        unknown = self.sex < 0
        if not unknown.any():
            return self
        rows, both = self.take(~unknown), self.take(unknown)
        for sex, weight in enumerate((female_weight, male_weight)):
            if weight:
                rows = rows.joined(
                    replace(both, sex=both.sex + 1 + sex, weight=both.weight * weight)
                )
        return rows

    def with_assumed_fathers(self, sex_ratio: float) -> "Rows":
        """Give males 0 recruits, until `AssumedFathers` supplies some.

        If there are no males, copies of the females stand in for them.
        """
        rows = self
        if not (self.sex == 1).any():
            weight = self.weight * (1 - sex_ratio) / sex_ratio
            rows = self.joined(replace(self, sex=self.sex + 1, weight=weight))
        none = np.where(np.isnan(rows.survived), np.nan, 0)
        return replace(rows, recruits=np.where(rows.sex == 1, none, rows.recruits))
