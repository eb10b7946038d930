"""Each population's animals with their ancestors, who may have lived in other populations."""

from functools import cached_property

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.io.records.lives import ALIVE
from neflow.pedigree.parents import parent_rows, with_ancestors
from neflow.population import Population
from neflow.results import warning

KEPT = ["id", "mother", "father", "sex", "birth_year", "death_year", "reference", "file", "row"]


class Lineage:
    """A whole pedigree or studbook, from which each population's ancestry is taken."""

    def __init__(self, animals: pd.DataFrame) -> None:
        ended = np.fmin(animals["death_year"], animals["departure_year"])
        missed = animals["status"].isna() & (animals["last_seen"] < animals["last_seen"].max())
        gone = ended.notna() | (animals["status"].fillna(ALIVE) != ALIVE) | missed
        last = ended.fillna(animals["last_seen"].where(gone))
        self.animals, self.places = (
            animals[KEPT].assign(last_year=last, gone=gone),
            animals["population"],
        )
        self.is_studbook = "arrival_year" in animals

    @cached_property
    def _parents(self) -> Array:
        return parent_rows(self.animals)

    def _own(self, population: Population, names: list[str]) -> Array:
        tables = [each for each in (population.sightings, population.records) if each is not None]
        if self.is_studbook or not tables:
            return self.places.isin([*names, ""]).to_numpy()
        ids = np.concatenate([np.asarray(each["id"].unique(), dtype=object) for each in tables])
        return self.animals["id"].isin(ids).to_numpy()

    def of(self, population: Population, names: list[str]) -> pd.DataFrame | None:
        """The population's animals and their ancestors. `names` are its names in the table.

        Returns None for a studbook that names no parent, or a pedigree of other animals.
        """
        if self.is_studbook and (self.animals[["mother", "father"]] == "").all(axis=None):
            return None
        own = self._own(population, names)
        if not own.any():
            message = (
                "No id of this population is in the pedigree, so it was not analysed. Write the "
                "ids alike in both, or give the pedigree a row of its own in the sample sheet."
            )
            population.notices.append(warning("pedigree_unmatched", message))
            return None
        rows = self.animals.assign(own=own)
        if own.all():
            return rows
        rows = rows[with_ancestors(self._parents, own)].reset_index(drop=True)
        return rows.astype(dict.fromkeys(rows.select_dtypes("category"), "str"))
