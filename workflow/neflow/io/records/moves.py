"""Animals that move between the populations of one table."""

import numpy as np
import pandas as pd


def with_moves(rows: pd.DataFrame) -> pd.DataFrame:
    """Mark the rows whose animal's last record (`arrived`), or next (`leaves`), is elsewhere.

    An id that is at two sites in one season names two animals, and neither moves.
    """
    arrived, leaves = np.zeros((2, len(rows)), dtype=bool)
    if rows["population"].nunique() > 1:
        animal, site = (pd.factorize(rows[name])[0] for name in ("id", "population"))
        year = rows["year"].to_numpy()
        order = np.lexsort((year, animal))
        before, after = order[:-1], order[1:]
        moved = (animal[before] == animal[after]) & (site[before] != site[after])
        shared = animal[after[moved & (year[before] == year[after])]]
        moved &= ~np.isin(animal[after], shared) & (rows["id"] != "").to_numpy()[after]
        arrived[after[moved]] = leaves[before[moved]] = True
    return rows.assign(arrived=arrived, leaves=leaves)
