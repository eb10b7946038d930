"""Where each population's animals came from, by their birthplaces, parents and moves."""

import numpy as np
import pandas as pd

from neflow.io.records.lives import ELSEWHERE, HERE
from neflow.names import fold

BIRTH, MOVE, UNKNOWN, EMIGRANT = "birthplace", "move", "unknown", "emigrant"
UNMATCHED = "unmatched"  # a birthplace that names no population, and may be a nest's name


def _stated(rows: pd.DataFrame, stated: pd.DataFrame | None) -> pd.Series:
    """The birthplace that any row of an animal gives. HERE is the place of that row."""
    given = rows if stated is None else stated
    given = given.loc[given["birthplace"] != "", ["id", "birthplace", "population"]].astype("str")
    places = given["birthplace"].mask(given["birthplace"] == HERE, given["population"])
    by_id = places[given["id"] != ""].groupby(given["id"]).first()
    found = by_id.reindex(rows["id"]).set_axis(rows.index)
    return found.fillna(places) if stated is None else found


def _parents_places(firsts: pd.DataFrame, rows: pd.DataFrame, animals: pd.DataFrame) -> pd.Series:
    """Where each animal's mother, or else its father, was nearest to the season of its birth."""
    parents = animals[["id", "mother", "father"]].astype("str").set_index("id")
    young = firsts[["id", "season"]].join(parents, on="id").reset_index().sort_values("season")
    seen = rows[["id", "year", "population"]].astype({"year": float}).sort_values("year")
    seen = seen[seen["id"] != ""].rename(columns={"id": "parent", "year": "season"})
    places = pd.Series(np.nan, firsts.index, dtype="str")
    for role in ("mother", "father"):
        asked = young.assign(parent=young[role].fillna(""))
        found = pd.merge_asof(asked, seen, on="season", by="parent", direction="nearest")
        places = places.fillna(found.set_index("index")["population"])
    return places


def count_origins(
    records: pd.DataFrame,
    animals: pd.DataFrame | None,
    stated: pd.DataFrame | None,
    first_age: float,
) -> pd.DataFrame | None:
    """Records and newcomers by population, year, basis and source. None if nothing tells origins.

    `animals` has parents. `stated` has birthplaces by id, unless the `records` have their own.
    A source is HERE for an animal that was born in the population, or is not known to have moved.
    """
    told = ((records if stated is None else stated)["birthplace"] != "").any()
    related = animals is not None and records["population"].nunique() > 1
    if not (told or related or records["arrived"].any()):
        return None
    rows = records.filter(["id", "year", "population", "age", "arrived", "birthplace"])
    if "birth_year" in records:
        rows["age"] = rows["age"].fillna(rows["year"] - records["birth_year"] + first_age % 1)
    rows = rows.astype({"id": "str", "population": "str"}).sort_values("year", ignore_index=True)
    # An id at several sites with no move among its rows names several animals.
    moves = rows["arrived"].groupby(rows["id"]).transform("any")
    parts = [
        rows["id"],
        rows["population"].mask(moves, ""),
        np.where(rows["id"] == "", rows.index, -1),
    ]
    rows["animal"] = rows.groupby(parts, sort=False).ngroup()
    rows["season"] = rows["year"] - np.floor(rows["age"] - first_age).fillna(0) - 1
    firsts = rows.drop_duplicates("animal")
    born = firsts["population"].where(firsts["age"] < first_age)
    if related:
        born = born.fillna(_parents_places(firsts, rows, animals))
    by_animal = pd.DataFrame({"born": born, "first": firsts["population"]}).set_axis(
        firsts["animal"]
    )
    born, first = (
        by_animal[name].reindex(rows["animal"]).set_axis(rows.index) for name in by_animal
    )
    given = _stated(rows, stated)
    traced = (given == ELSEWHERE) & (born.fillna(first) != rows["population"])
    born = given.mask(traced, born.fillna(first)).fillna(born)
    rows["basis"] = np.select([born.notna(), first != rows["population"]], [BIRTH, MOVE], UNKNOWN)
    source = born.fillna(first)
    names = {name: fold(name) for name in {*source.unique(), *rows["population"].unique()}}
    rows["source"] = source.mask(source.map(names) == rows["population"].map(names), HERE)
    rows = rows[~(rows["age"] < first_age)]
    anonymous_adult = (rows["id"] == "") & (rows["age"] >= first_age + 1)
    rows = rows.assign(new=~rows.duplicated(["animal", "population"]) & ~anonymous_adult)
    counts = rows.groupby(["population", "year", "basis", "source"])["new"].agg(["size", "sum"])
    return counts.set_axis(["records", "newcomers"], axis=1).reset_index()
