"""The columns that say when an animal was born, came, left and died, and who its parents were."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.io.tables import values
from neflow.io.tables.table import Table
from neflow.names import fold

Columns = dict[str, Any]
_YOUNG = ("j", "juv", "juvenile", "pullus", "pull", "nestling", "chick", "calf", "pup", "kalv")
ALIVE, DEAD, GONE = 1.0, 0.0, 2.0
HERE, ELSEWHERE = "here", "elsewhere"
_LOCAL = (HERE, "local", "native", "resident", "natal", "philopatric", "lokal")
_OUTSIDE = (ELSEWHERE, "outside", "immigrant", "mainland")
_DOUBT = ("?", "??", "unknown", "unk", "ukjent", "missing")


def is_young(text: str) -> bool:
    return fold(text).rstrip(".") in _YOUNG


def _status(text: str) -> float:
    return GONE if values.has_left(text) else values.survived(text)


def _word_in_death_column(text: str) -> float:
    """ALIVE, DEAD or GONE for a word such as "dead" or "yes" in place of a date; otherwise NaN."""
    try:
        return (
            np.nan if text.isdigit() else GONE if values.has_left(text) else 1 - values.died(text)
        )
    except ValueError:
        return np.nan


def _doubts(table: Table, role: str) -> Array:
    """A mask of a column's distinct texts, such as "?", that mean an event of unknown details.

    In a column of dates with no other kind of blank, such texts only mean that there is no date.
    """
    words = [fold(text) for text in (table.cells[role][1] if role in table else [""])]
    blank = role == "status" or any(values.is_missing(w) and w not in _DOUBT for w in words)
    return np.array([blank and word in _DOUBT for word in words], dtype=bool)


def _without(table: Table, role: str, blank: Array) -> Table:
    """The same table, as if the texts marked in `blank` were empty."""
    codes, texts = table.cells[role]
    kept = ["" if drop else text for text, drop in zip(texts, blank, strict=True)]
    return Table(table.layout, table.reading, table.rows, {role: (codes, kept)}, table.faults)


def season(table: Table, role: str, census_date: str | None = None) -> Array:
    """The season of an event that may be estimated. Among calendar years, 0 means unknown."""
    found = table.seasons(role, census_date=census_date, estimates=True)
    return np.where(found == 0, np.nan, found) if (found > 1000).any() else found


def _births(table: Table, first_age: float) -> tuple[Array, Array]:
    """The year as given, and the year that puts a date of birth in class 1 at its next census."""
    from_date = season(table, "birth_date")
    if table.reading.census_date != "01-01" and first_age < 1:
        from_date += 1
    return season(table, "birth_year", "01-01"), from_date


def overruled_birth_dates(table: Table, first_age: float) -> int:
    """The number of rows whose date of birth the census date puts in another year than is used."""
    both = "birth_year" in table and "birth_date" in table
    if not both or table.layout.kind.name == "animals" or table.reading.census_date == "01-01":
        return 0
    given, from_date = _births(replace(table, faults=[]), first_age)
    return int((np.abs(given - from_date) > 0).sum())


def birth_year(table: Table, first_age: float) -> Array:
    """Each row's year of birth: as given, from its date, or from when it was marked as young.

    A given year is preferred to a date, since it may be the study's own cohort. In a table of
    animals with a census date, the date is preferred, because it alone decides the first census.
    """
    given, from_date = _births(table, first_age)
    if table.layout.kind.name == "animals" and table.reading.census_date != "01-01":
        given[~np.isnan(from_date)] = np.nan
    young = table.flags("marked_stage", is_young)
    marked = np.where(young, table.seasons("marked_year"), np.nan)
    return np.where(np.isnan(given), np.where(np.isnan(from_date), marked, from_date), given)


def deaths(table: Table) -> tuple[Array, Array]:
    """The season of death, and what a word in its place says: ALIVE, DEAD, GONE or NaN."""
    when, said = np.full((2, len(table)), np.nan)
    for role in (role for role in ("death_year", "death_date") if role in table):
        codes, texts = table.cells[role]
        words = np.array([_word_in_death_column(text) for text in texts])
        words[_doubts(table, role)] = GONE
        found = season(_without(table, role, ~np.isnan(words)), role)
        when = np.where(np.isnan(found), when, found)
        said = np.where(np.isnan(words[codes]), said, words[codes])
    return when, said


def ends(table: Table) -> Columns:
    """The seasons of death and of departure."""
    return {"death_year": deaths(table)[0], "departure_year": season(table, "departure_date")}


def status(table: Table, said: Array, died: Array) -> Array:
    """ALIVE, DEAD, GONE or NaN, from a column of its own or else from what was `said`.

    An animal of doubtful status or departure is GONE, unless it has a season in `died`.
    """
    own, dead = table.numbers("status", _status), table.numbers("dead", values.died)
    found = np.where(np.isnan(own), np.where(np.isnan(dead), said, 1 - dead), own)
    for role in (role for role in ("status", "departure_date") if role in table):
        found[_doubts(table, role)[table.cells[role][0]] & np.isnan(found) & np.isnan(died)] = GONE
    return found


def parents(table: Table, own: pd.Categorical | None = None) -> Columns:
    """The columns of mothers and fathers, with "" for an unknown one. `own` has the rows' ids.

    WILD is no parent. Nor are UNK, MULT or WILD2, unless an animal in `own` has that id.
    """
    known = pd.Index([]) if own is None else own.categories

    def named(role: str) -> pd.Categorical:
        ids = table.labels(role)
        nobody = [
            text
            for text in np.asarray(ids.categories)
            if text in ("0", "*")
            or (values.NO_PARENT.fullmatch(text) and (text.lower() == "wild" or text not in known))
        ]
        if not nobody:
            return ids
        codes, names = ids.categories.where(~ids.categories.isin(nobody), "").factorize()
        return pd.Categorical.from_codes(codes[ids.codes], names)

    found = {role: named(role) for role in ("mother", "father")}
    mothers, fathers = (ids.categories for ids in found.values())
    both = fathers[mothers.get_indexer(fathers) >= 0].drop("", "ignore")
    for role, ids in found.items():
        if own is not None:
            same = (np.asarray(ids) == np.asarray(own)) & (own != "")
            table.reject(same, role, "the animal is its own parent. Correct it.")
        table.reject(ids.isin(both), role, "this id is both a mother and a father. Correct it.")
    return found


def _answer(text: str) -> str:
    """A cell as "yes", "no" or "". Other text is no error, since Ne/N does not depend on it."""
    with suppress(ValueError):
        return "yes" if values.yes_no(text) else "no"
    return ""


def _place(text: str) -> str:
    word = fold(text)
    if word in _LOCAL or word in _OUTSIDE:
        return HERE if word in _LOCAL else ELSEWHERE
    return "" if word in values.UNMARKED or word == "not known" else text


def birthplaces(table: Table) -> Columns:
    """Each row's birthplace: a population's name, HERE, ELSEWHERE or "".

    A column `immigrant` marks the local animals, and stands in where no place is named.
    """
    places = table.labels("birthplace", _place)
    if "immigrant" not in table:
        return {"birthplace": places}
    words = {"yes": ELSEWHERE, "no": HERE, ELSEWHERE: ELSEWHERE, HERE: HERE}
    said = np.asarray(table.labels("immigrant", lambda t: words.get(_answer(t) or _place(t), "")))
    return {"birthplace": pd.Categorical(np.where((said == HERE) | (places == ""), said, places))}


def in_reference(table: Table) -> Columns:
    """Whether each animal is in a pedigree's reference population: 1, 0 or NaN.

    A column headed `reference` may hold citations. So unless the user chose it, it is used only if
    it holds nothing but yes and no.
    """
    if table.reading.columns.keys() & {"reference", f"{table.layout.kind.name}.reference"}:
        return {"reference": table.numbers("reference", values.yes_no)}
    answers = table.labels("reference", lambda text: _answer(text) or "other")
    flags = np.select([answers == "yes", answers == "no"], [1.0, 0.0], np.nan)
    return {"reference": flags + (np.nan if "other" in answers.categories else 0)}
