"""Rows that describe the same thing: a later one may fill in what was unknown, not contradict."""

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.errors import InputError, Problem
from neflow.names import listing
from neflow.ordering import row_keys

MOST_CONFLICTS = 500


def _known(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return column != ("U" if column.name == "sex" else "")
    return column.notna()


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _repeated(rows: pd.DataFrame) -> Array:
    """A mask of the rows that equal another, as `DataFrame.duplicated` gives, but sooner."""
    columns = (c.cat.codes if c.dtype == "category" else c for _, c in rows.items())
    keys = row_keys(*map(np.asarray, columns))
    order, repeated = np.argsort(keys, kind="stable"), np.zeros(len(rows), dtype=bool)
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    repeated[order[same]] = repeated[order[same + 1]] = True
    return repeated


def merge_repeats(rows: pd.DataFrame, keys: list[str], facts: list[str]) -> pd.DataFrame:
    """One row for each key, with the `facts` that any of its rows knows.

    Raises InputError if two rows disagree. Rows with an empty id are all kept.
    """
    repeated = _repeated(rows[keys])
    if "id" in keys:
        repeated &= (rows["id"] != "").to_numpy()
    if not repeated.any():
        return rows
    twins = rows[repeated]
    group = twins.groupby(keys).ngroup()
    merged, problems = twins[~group.duplicated()].copy(), []
    for fact in facts:
        known = twins[_known(twins[fact])]
        origin = known.index.to_series().groupby(group).first()
        earlier = twins.loc[origin[group[known.index]]]
        for place in np.flatnonzero(known[fact].to_numpy() != earlier[fact].to_numpy())[
            :MOST_CONFLICTS
        ]:
            row, other = known.iloc[place], earlier.iloc[place]
            subject = ", ".join(f"{key} {_shown(row[key])}" for key in keys)
            message = (
                f"{fact} is {_shown(row[fact])} for {subject}, but {_shown(other[fact])} in "
                f"{other['file']}, row {other['row']}. Correct one of the two rows."
            )
            problems.append(Problem(row["file"], message, int(row["row"]), fact))
        source = origin.reindex(group[merged.index]).to_numpy()
        source = np.where(np.isnan(source), merged.index, source).astype(np.int64)
        merged[fact] = twins.loc[source, fact].array
    if problems:
        raise InputError(problems)
    return pd.concat([rows[~repeated], merged]).sort_index()


def require_no_overlap(records: pd.DataFrame) -> None:
    """Raise if two files share a class and a season without ids: animals could be counted twice."""
    if records["file"].nunique() < 2:
        return
    cell = ["year", "sex", "age"]
    firsts = records.assign(anonymous=records["id"] == "").groupby([*cell, "file"], dropna=False)
    spans = firsts.agg(row=("row", "first"), anonymous=("anonymous", "any")).reset_index()
    clashes: dict[tuple[str, str], list[tuple[int, int, int]]] = {}
    for _, same in spans[spans.duplicated(cell, keep=False)].groupby(cell, dropna=False):
        if same["anonymous"].any():
            one, two = same.iloc[0], same.iloc[1]
            clash = (one["year"], one["row"], two["row"])
            clashes.setdefault((one["file"], two["file"]), []).append(clash)
    problems = [
        Problem(
            second,
            f"{first} (row {cells[0][1]}) also holds this class in "
            f"{listing(sorted({cell[0] for cell in cells}))}, and without ids the same animals "
            "could be counted twice. Add an id column, or keep each season in one file.",
            int(cells[0][2]),
        )
        for (first, second), cells in clashes.items()
    ]
    if problems:
        raise InputError(problems)
