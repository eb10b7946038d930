"""Parents that an animal cannot have had."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.errors import MOST_PROBLEMS_SHOWN, InputError, Problem
from neflow.names import listing
from neflow.pedigree.graph import loops
from neflow.pedigree.parents import UNKNOWN
from neflow.results import Notice, warning

ROLES = {"mother": "male", "father": "female"}  # each with the sex that it cannot have
MOST_LISTED = 10_000
STRAY_DATES = 0.003  # of the dated animals


def _place(animal: pd.Series) -> str:
    return f"'{animal['id']}'" + (f" (row {animal['row']:.0f})" if animal["row"] > 0 else "")


def _problem(animal: pd.Series, role: str | None, message: str) -> Problem:
    return Problem(animal["file"], message, int(animal["row"]) or None, role)


def _conflicts(
    animals: pd.DataFrame, role: str, parent: Array, where: Array, fault: str
) -> Iterator[Problem]:
    for row in np.flatnonzero(where & (parent != UNKNOWN))[:MOST_LISTED]:
        young, old = animals.iloc[row], animals.iloc[parent[row]]
        message = f"the {role} of '{young['id']}', {_place(old)}, {fault}. Correct one of the rows."
        yield _problem(young, role, message)


def _in_dates(animals: pd.DataFrame, parents: Array) -> Iterator[Problem]:
    """Find parents born after their young, and mothers that died over a year before the birth.

    A father's death is not checked, since sperm can be stored.
    """
    born, died = animals["birth_year"].to_numpy(), animals["death_year"].to_numpy()
    for role, parent in zip(ROLES, parents.T, strict=True):
        yield from _conflicts(animals, role, parent, born[parent] > born, "was born after it")
    dead = died[parents[:, 0]] < born - 1
    yield from _conflicts(animals, "mother", parents[:, 0], dead, "died years before its birth")


def _in_links(animals: pd.DataFrame, parents: Array) -> Iterator[Problem]:
    for loop in loops(parents)[:MOST_PROBLEMS_SHOWN]:
        names = listing((_place(animals.iloc[row]) for row in loop[:21]), 20)
        message = f"a loop makes each of {names} its own ancestor. Correct one of their parents."
        yield _problem(animals.iloc[loop[0]], None, message)
    for (role, other_sex), parent in zip(ROLES.items(), parents.T, strict=True):
        wrong = (animals["sex"] == other_sex[0].upper()).to_numpy()[parent]
        yield from _conflicts(animals, role, parent, wrong, f"is listed as {other_sex}")


def require_possible(animals: pd.DataFrame, parents: Array) -> list[Notice]:
    """Raise InputError for impossible parents. A few stray dates in a large pedigree only warn."""
    links, dates = list(_in_links(animals, parents)), list(_in_dates(animals, parents))
    if links or len(dates) > STRAY_DATES * animals["birth_year"].count():
        raise InputError(sorted(links + dates, key=lambda problem: problem.row or 0))
    message = " The parent was kept and the date taken as mistyped, since hardly any others clash."
    return [warning("pedigree_dates", f"{InputError(dates)}{message}")] if dates else []
