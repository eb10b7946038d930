"""Records reduced to counts of their distinct outcomes, so later cost ignores their number."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.demography.classes import Structure
from neflow.ordering import number_alike, row_keys


@dataclass(frozen=True)
class Tally:
    """An entry for each distinct (group, year, J, B); an unknown J or B is NaN.

    `parents` counts the animals with recruits by (group, year, age), where age is 1 in class 1.
    """

    groups: int
    years: Array
    group: Array
    year_index: Array
    survived: Array
    recruits: Array
    count: Array
    parents: pd.DataFrame

    def until(self, year: int) -> "Tally":
        """What was known after the season `year`."""
        keep = self.years[self.year_index] <= year
        return replace(
            self,
            years=self.years[self.years <= year],
            group=self.group[keep],
            year_index=self.year_index[keep],
            survived=self.survived[keep],
            recruits=self.recruits[keep],
            count=self.count[keep],
            parents=self.parents[self.parents["year"] <= year],
        )


def count_distinct(records: pd.DataFrame) -> pd.DataFrame:
    """The distinct rows of records, ids aside, with a `count` of each."""
    keys = ["year", "sex", "age", "age_is_minimum", "survived", "recruits"]
    keys = [key for key in keys if key in records]
    sexes = records["sex"].astype("category").cat.codes
    columns = (np.asarray(sexes if key == "sex" else records[key]) for key in keys)
    number, examples = number_alike(row_keys(*columns))
    rows = records[keys].iloc[examples].assign(count=np.bincount(number))
    return rows.sort_values(keys, ignore_index=True)


def tally_records(records: pd.DataFrame, structure: Structure, fathers: bool = True) -> Tally:
    """Tally records (or `count_distinct` of them) of known age, none below the first age.

    A record of unknown sex informs both sexes: leave such rows out first to drop them. Without
    `fathers` every male has 0 recruits, and if there are no males the females stand in for them.
    """
    rows = records if "count" in records else count_distinct(records)
    males = rows[rows["sex"] != "F"]
    if not fathers:
        males = (males if len(males) else rows).dropna(subset="survived").assign(recruits=0.0)
    rows = pd.concat([rows[rows["sex"] != "M"].assign(male=False), males.assign(male=True)])
    age = rows["age"].to_numpy(float)
    rows["group"] = structure.group[structure.classify(rows["male"].to_numpy(), age)]
    rows["age"] = structure.years_in_census(age)
    keys = ["group", "year", "survived", "recruits"]
    kinds = rows.groupby(keys, dropna=False)["count"].sum().reset_index()
    parents = rows[rows["recruits"] > 0].groupby(["group", "year", "age"])["count"].sum()
    years, year_index = np.unique(kinds["year"].to_numpy(np.int64), return_inverse=True)
    return Tally(
        groups=structure.groups,
        years=years,
        group=kinds["group"].to_numpy(np.int64),
        year_index=year_index,
        survived=kinds["survived"].to_numpy(float),
        recruits=kinds["recruits"].to_numpy(float),
        count=kinds["count"].to_numpy(np.int64),
        parents=parents.reset_index(),
    )
