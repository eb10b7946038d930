"""Give a population the pedigree and the records that follow from whole tables.

Movers and their offspring are in other populations' rows, so each table is derived once for all.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from neflow.errors import InputError
from neflow.inputs import ParentageSwitch
from neflow.io.records import tidying
from neflow.io.records.broods import with_broods
from neflow.io.records.derive import derive_records
from neflow.io.records.derived import Derived
from neflow.io.records.source import Source
from neflow.io.records.studbook import studbook_records
from neflow.population import Population
from neflow.results import Notice


class Deriver:
    def __init__(self) -> None:
        self._done: dict[tuple[object, ...], Any] = {}

    def _once(self, key: tuple[object, ...], compute: Callable[[], Any]) -> Any:
        if key not in self._done:
            self._done[key] = compute()
        return self._done[key]

    def complete(
        self,
        population: Population,
        sources: dict[str, Source],
        names_in: Callable[[Source], list[str]],
    ) -> None:
        """`names_in` gives the names that the population has in a table."""
        broods = sources["broods"].frame if "broods" in sources else None
        if "pedigree" in sources:
            read = partial(tidying.pedigree, sources["pedigree"].frame, broods)
            population.pedigree, notices = self._once((id(sources["pedigree"]), id(broods)), read)
            population.notices += notices
        source = next((each for each in sources.values() if each.kind.name == "animals"), None)
        awaited = population.pedigree is None or population.settings.of(ParentageSwitch).enabled
        if source is None and population.records is None and not awaited:
            source = sources.get("sightings")
        if source is not None:
            if problems := source.problems_in(source.frame):
                raise InputError(problems)
            own = names_in(source)
            # A file without a population column may stand beside files that have one.
            unnamed = own[0] if own and "" in source.members else ""
            key = id(source), id(population.pedigree), id(broods), unnamed
            derived, notices = self._once(
                key, partial(_derive, population, source, broods, unnamed)
            )
            population.notices += notices
            tidying.adopt(population, derived, own or [""])
        if population.pedigree is not None:
            population.pedigree = tidying.relatives(population)


def _derive(
    population: Population, source: Source, broods: pd.DataFrame | None, unnamed: str
) -> tuple[Derived, list[Notice]]:
    rows, pedigree, notices = source.frame, population.pedigree, list[Notice]()
    first_age, reading = population.settings.first_age, population.settings.reading
    if unnamed:
        rows = rows.assign(population=rows["population"].astype("str").replace("", unnamed))
    if source.kind.name == "sightings":
        return derive_records(rows, pedigree, first_age, reading.unknown_age), notices
    if pedigree is None:
        rows, notices = with_broods(rows, broods)
    else:
        rows = tidying.with_pedigree(rows, pedigree)
    return studbook_records(rows, first_age, reading), notices
