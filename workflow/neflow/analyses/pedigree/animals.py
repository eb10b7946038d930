"""A population's checked pedigree, and the groups of animals that are described."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from neflow import limits
from neflow.analyses.pedigree.checks import require_possible
from neflow.arrays import Array
from neflow.demography.seasons import last_full_season
from neflow.errors import EstimationError
from neflow.names import listing
from neflow.pedigree.graph import Pedigree
from neflow.pedigree.parents import parent_rows
from neflow.population import Population, Revision
from neflow.results import Notice, warning

# The default values for an animal that has no row of its own.
UNLISTED = {"mother": "", "father": "", "sex": "U", "gone": False, "own": False, "row": 0}
NUMBERS = ["birth_year", "death_year", "last_year", "reference"]
FEW_YOUNG = FEW_DEATHS = 10
LIVING, EVERYONE = "the living animals", "all animals"


def _recorded(population: Population) -> pd.DataFrame:
    """Each record's id and year, leaving out ages below `first_age` and a season just begun."""
    if (records := population.records) is None:
        return pd.DataFrame({"id": [], "year": []}).astype({"id": "str"})
    records = records[(records["id"] != "") & ~(records["age"] < population.settings.first_age)]
    last = last_full_season(records["year"].value_counts()) if len(records) else 0
    return records.loc[records["year"] <= last, ["id", "year"]].astype({"id": "str"})


def _rows(population: Population, assigned: Revision | None) -> pd.DataFrame:
    """The ancestry, with the parents that genotypes gave."""
    rows = population.ancestry
    if rows is None:
        rows = pd.DataFrame(columns=["id", "file", *UNLISTED, *NUMBERS])
    rows = rows.astype(dict.fromkeys(["id", "mother", "father", "sex", "file"], "str"))
    if assigned is not None:
        found = assigned.pedigree.set_index("id").assign(own=True)
        rows = found.combine_first(rows.set_index("id")).reset_index()
    return rows


def _without_placeholders(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """Blank any parent that seems a code for unknown: it has no row, and far too many young."""
    notices = []
    for role in ("mother", "father"):
        young = rows[role][rows[role] != ""].value_counts()
        listed = young.index.isin(rows["id"])
        if len(codes := young.index[~listed & (young > max(2 * young[listed].max(), FEW_YOUNG))]):
            message = (
                f"The {role} {listing(codes)} has no row and far more young than any other, so it "
                "was taken as unknown. Confirm that with `reading.missing` (--missing), or give "
                "the animal a row."
            )
            notices.append(warning("pedigree_placeholder", message))
            rows = rows.assign(**{role: rows[role].mask(rows[role].isin(codes), "")})
    return rows, notices


def _with_unlisted(rows: pd.DataFrame, recorded: pd.Series) -> pd.DataFrame:
    """Add a row, as a founder, for each parent or recorded animal that has none."""
    named = pd.Index(pd.concat([rows["mother"], rows["father"], recorded]).unique())
    more = named[~named.isin(rows["id"]) & (named != "")]
    unlisted = pd.DataFrame({"id": more, "own": more.isin(recorded), "listed": False})
    rows = pd.concat([rows.assign(listed=True), unlisted], ignore_index=True)
    rows = rows.fillna(UNLISTED | {"file": "The parents assigned from genotypes"})
    return rows.astype({"gone": bool, "own": bool, "row": int} | dict.fromkeys(NUMBERS, float))


@dataclass(frozen=True)
class Animals:
    """A checked pedigree, with a row for each animal in the same order.

    `present` has, for each season, the positions in `rows` of the animals recorded in it.
    """

    rows: pd.DataFrame
    pedigree: Pedigree
    present: dict[int, Array]
    notices: list[Notice]

    @staticmethod
    def of(population: Population, assigned: Revision | None) -> "Animals":
        recorded = _recorded(population)
        rows, notices = _without_placeholders(_rows(population, assigned))
        rows = _with_unlisted(rows, recorded["id"])
        parents = parent_rows(rows)
        notices += require_possible(rows, parents)
        pedigree, order = Pedigree.sorted(parents)
        if len(pedigree.layers) > limits.GENERATIONS:
            raise EstimationError(
                f"The pedigree is over the limit of {limits.GENERATIONS:,} generations. Check its "
                "columns of parents."
            )
        rows = rows.iloc[order].reset_index(drop=True)
        place = pd.Index(rows["id"]).get_indexer(recorded["id"])
        present = {int(year): place[own] for year, own in recorded.groupby("year").indices.items()}
        return Animals(rows, pedigree, present, notices)

    @property
    def own(self) -> Array:
        return np.flatnonzero(self.rows["own"])

    @cached_property
    def too_old(self) -> Array:
        """A mask over `own` of animals not known to be gone, yet far older than any that died."""
        own = self.rows.iloc[self.own]
        ages, now = own["death_year"] - own["birth_year"], own["birth_year"].max()
        outlived = now - own["birth_year"] > 1.5 * ages.max() + 1
        return (outlived & ~own["gone"]).to_numpy() & (ages.count() >= FEW_DEATHS)

    @cached_property
    def reference(self) -> tuple[Array, str]:
        """The animals that the summary describes, and the words for them."""
        own = self.rows.iloc[self.own]
        if own["reference"].notna().any():
            if not (chosen := self.own[own["reference"] == 1]).size:
                raise EstimationError("No animal has 1 or yes in the column of reference animals.")
            return chosen, "the reference animals"
        if self.present:
            return self.present[max(self.present)], f"the animals of {max(self.present)}"
        if own["gone"].any() and not own["gone"].all():
            return self.own[~own["gone"] & ~self.too_old], LIVING
        return self.own, EVERYONE

    def periods(self, generations: Array) -> tuple[dict[int, Array], str]:
        """The animals by period, and the kind of period: census, generation, cohort or alive."""
        if self.present:
            return self.present, "census"
        own = self.rows.iloc[self.own]
        born, ended = own["birth_year"].to_numpy(), own["last_year"].to_numpy()
        if np.isnan(born).mean() > 0.5 or np.nanmax(born) - np.nanmin(born) > limits.SEASONS:
            steps = np.round(generations[self.own])
            return {int(step): self.own[steps == step] for step in np.unique(steps)}, "generation"
        years = np.unique(born[~np.isnan(born)])
        if np.isnan(ended).all():
            return {int(year): self.own[born == year] for year in years}, "cohort"
        ended = np.where(own["gone"], np.fmax(ended, born), np.inf)
        span = np.arange(years[0], years[-1] + 1)
        alive = {int(year): self.own[(born <= year) & (ended >= year)] for year in span}
        return {year: group for year, group in alive.items() if len(group)}, "alive"
