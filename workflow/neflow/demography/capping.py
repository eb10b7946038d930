"""Ages that stand for "this age or older", although they are written without a plus sign."""

import numpy as np
import pandas as pd

from neflow.arrays import Array

FEWEST_TO_SHOW = 5  # It takes this many records to show that an age is only a minimum.
MOST_OLDER = 0.1  # records past a cap, for each survivor at it. A few animals may have exact ages.


def at_cap(records: pd.DataFrame) -> Array:
    """A mask of the records whose age many animals survive, but hardly any exceed.

    One sex may be capped while the other is not. A column `count` gives each row's weight.
    """
    age, year = records["age"].to_numpy(float), records["year"].to_numpy()
    weight = np.broadcast_to(np.asarray(records.get("count", 1.0)), len(age))
    stayed = ~np.asarray(records.get("leaves", False), dtype=bool)
    outlived = (records["survived"].to_numpy(float) == 1) & (year < year.max(initial=0)) & stayed
    ages = np.sort(pd.unique(age))
    ages = ages[~np.isnan(ages)]
    female, male = ((records["sex"] == sex).to_numpy() for sex in "FM")
    # The tables have a row for unsexed animals, females and males, and a last column for no age.
    shape = 3, len(ages) + 1
    cell = np.searchsorted(ages, age)
    for row, own in enumerate((female, male), 1):
        cell += own * np.int32(row * shape[1])
    animals, survivors = (
        np.bincount(cell, each, np.prod(shape)).reshape(shape)[:, :-1]
        for each in (weight, weight * outlived)
    )
    capped = np.zeros(shape, dtype=bool)
    for sexes in ([0, 1, 2], [1], [2]):
        counted, lived = animals[sexes].sum(axis=0), survivors[sexes].sum(axis=0)
        older = counted.sum() - np.cumsum(counted)
        caps = np.flatnonzero((lived >= FEWEST_TO_SHOW) & (older < MOST_OLDER * lived))
        if len(caps):
            capped[sexes, caps[0]] = True
    return capped.ravel()[cell]
