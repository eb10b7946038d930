"""Each animal's parents and ancestors, as rows of its table. Reading the inputs needs only this."""

import numpy as np
import pandas as pd

from neflow.arrays import Array

UNKNOWN = -1


def parent_rows(animals: pd.DataFrame) -> Array:
    """(animals, 2): the row of each one's mother and father, or UNKNOWN."""
    ids = pd.Index(animals["id"].astype("str"))
    return np.transpose([ids.get_indexer(animals[r].astype("str")) for r in ("mother", "father")])


def with_ancestors(parents: Array, chosen: Array) -> Array:
    """A mask of the `chosen` animals and all their ancestors."""
    found, newest = chosen.copy(), np.flatnonzero(chosen)
    while len(newest):
        above = np.unique(parents[newest])
        newest = above[(above != UNKNOWN) & ~found[above]]
        found[newest] = True
    return found
