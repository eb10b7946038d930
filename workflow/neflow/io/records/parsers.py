"""Each kind of field table as typed columns. Faults are left on the table."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from neflow import limits
from neflow.arrays import Array
from neflow.errors import Problem
from neflow.io.records.kinds import RATES
from neflow.io.tables import values
from neflow.io.tables.table import Table
from neflow.names import fold

Columns = dict[str, Any]
_YOUNG = ("j", "juv", "juvenile", "pullus", "pull", "nestling", "chick", "calf", "pup", "kalv")
_NOT_YEARS = "month|mnd|måned|week|uke|day|dag"
_ADULT = ("a", "ad", "adult", "voksen")


def _year(table: Table) -> Array:
    """Dates are preferred to years only when a census date says how to turn them into seasons."""
    dated = "date" in table and table.reading.census_date != "01-01"
    role = "date" if dated or "year" not in table else "year"
    year = table.seasons(role, required=True)
    if len(year) and np.ptp(np.nan_to_num(year, nan=np.nanmax(year, initial=0))) > limits.SEASONS:
        table.reject(
            np.abs(year - np.nanmedian(year)) > limits.SEASONS / 2,
            role,
            "the year is centuries from the others. Write every year in full.",
        )
    if (
        (year >= 70).any()
        and (year < 30).any()
        and not ((year >= 50) & (year < 70) | (year > 99)).any()
    ):
        table.reject(
            np.arange(len(year)) == 0, role, "these years have two digits. Write them in full."
        )
    return np.nan_to_num(year, nan=-1).astype(np.int32)


def _birth_year(table: Table, first_age: float) -> Array:
    """With a census date, the year of a date is the one that makes its next census class 1."""
    from_date = table.seasons("birth_date")
    if table.reading.census_date != "01-01" and first_age < 1:
        from_date += 1
    given = table.seasons("birth_year", census_date="01-01")
    return np.where(np.isnan(given), from_date, given)


def _survived(table: Table) -> Array:
    survived, died = table.numbers("survived", values.survived), table.numbers("died", values.died)
    if "survived" in table and "died" in table:
        message = (
            f"this contradicts '{table.header('died')}'. Correct it, or name the column to use in "
            "`reading.columns` (--column survived=HEADER or died=HEADER)."
        )
        table.reject(survived == died, "survived", message)
    return np.where(np.isnan(survived), 1 - died, survived)


def _require_unit(table: Table, role: str, wrong: str, wanted: str) -> None:
    """A header such as Age (months)."""
    if role in table and re.search(rf"[(\[].*({wrong})", fold(table.header(role))):
        message = f"this column must be in {wanted}. Convert it, and rename it."
        table.layout.problems.append(
            Problem(table.file, message, table.layout.header_row, table.header(role))
        )


def _flag(table: Table, role: str, test: Callable[[str], bool]) -> Array:
    return table.numbers(role, lambda text: float(test(text))) == 1


def _check_born(table: Table, year: Array, born: Array) -> None:
    role = "birth_year" if "birth_year" in table else "birth_date"
    table.reject((born > year + 1) & (year >= 0), role, "the birth is after this row. Correct one.")
    table.reject(year - born > limits.AGE, role, "write the year of birth in full, or NA.")


def parse_records(table: Table, first_age: float) -> Columns:
    year, born = _year(table), _birth_year(table, first_age)
    _check_born(table, year, born)
    _require_unit(table, "age", _NOT_YEARS, "years")
    return {
        "id": table.labels("id"),
        "year": year,
        "sex": table.sexes(),
        "age": table.numbers("age", values.age),
        "age_is_minimum": _flag(table, "age", values.is_minimum_age),
        "birth_year": born,
        "survived": _survived(table),
        "recruits": table.counts("recruits", values.recruits),
    }


def sighted_age(text: str) -> float:
    """A juvenile is in its year of birth. "Adult" says nothing exact."""
    word = fold(text).rstrip(".")
    if word in _YOUNG:
        return 0
    return np.nan if word in _ADULT or values.is_minimum_age(text) else values.age(text)


def parse_sightings(table: Table, first_age: float) -> Columns:
    year, born = _year(table), _birth_year(table, first_age)
    _check_born(table, year, born)
    _require_unit(table, "age", _NOT_YEARS, "years")
    seen_alive = table.numbers("status", values.survived)
    return {
        "id": table.labels("id", required=True),
        "year": year,
        "sex": table.sexes(),
        "birth_year": born,
        "age": table.numbers("age", sighted_age),
        "state": table.labels("state"),
        "dead": (table.numbers("dead", values.died) == 1) | (seen_alive == 0),
        "seen": table.numbers("seen", values.yes_no, required="seen" in table) != 0,
    }


def parse_pedigree(table: Table, first_age: float) -> Columns:
    def parent(text: str) -> str:
        return "" if text in ("0", "*") else values.identity(text)

    columns = {
        "id": table.labels("id", required=True),
        "mother": table.labels("mother", parent),
        "father": table.labels("father", parent),
        "sex": table.sexes(),
        "birth_year": _birth_year(table, first_age),
    }
    own, mother, father = (np.asarray(columns[role]) for role in ("id", "mother", "father"))
    for role, ids in (("mother", mother), ("father", father)):
        table.reject((ids == own) & (own != ""), role, "the animal is its own parent. Correct it.")
    both = list(set(mother) & set(father) - {""})
    for role, ids in (("mother", mother), ("father", father)):
        table.reject(np.isin(ids, both), role, "this id is both a mother and a father. Correct it.")
    return columns


def parse_rates(table: Table, first_age: float) -> Columns:
    columns = {"sex": table.sexes(), "age": table.numbers("age", values.age, required=True)}
    table.reject(
        np.asarray(columns["sex"] == "U") & (not table.faults), "sex", "give rates for F and for M."
    )
    components = "recruits" not in table
    probabilities = ("survival", "breeding_probability", "first_year_survival")
    for role in RATES.roles.keys() - {"population", "provenance", "sex", "age"}:
        if role in table:
            parser = values.probability if role.startswith(probabilities) else values.amount
            needed = role in (probabilities if components else ("survival", "recruits"))
            columns[role] = table.numbers(role, parser, required=needed)
    if components:
        breeding = columns.setdefault("breeding_probability", np.ones(len(table)))
        unknown = np.isnan(columns["fledglings"]) & (breeding > 0)
        table.reject(unknown, "fledglings", "a class that breeds needs a number. Fill it in.")
        if "first_year_survival" not in table:
            message = "fledglings are not yet recruits. Add a column first_year_survival."
            table.reject(np.arange(len(table)) == 0, "fledglings", message)
    return dict(sorted(columns.items()))


def parse_census(table: Table, first_age: float) -> Columns:
    _require_unit(table, "n", "pair|par\\b|hundred|thousand|00|km|ha\\b", "single animals")
    return {
        "year": _year(table),
        "n": table.counts("n", values.amount),
        "breeders": table.counts("breeders", values.amount),
    }


PARSERS = {
    "records": parse_records,
    "sightings": parse_sightings,
    "pedigree": parse_pedigree,
    "rates": parse_rates,
    "census": parse_census,
}
