"""Each row's outcomes, scaled up for how completely they were recorded."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction.assignment import Assignment
from neflow.correction.classes import classify
from neflow.correction.detection import LEAST_CHANCE, Detection
from neflow.correction.distinct import Distinct
from neflow.correction.residuals import Residuals, Strata, as_chance, as_count
from neflow.correction.rows import Rows
from neflow.demography.classes import Structure

# A season in which under this part of the usual share is on record has unknown recruits.
LEAST_PART = 0.25


class Scaled(NamedTuple):
    """One outcome of each row, multiplied by `scale`. An unknown outcome has a `weight` of 0."""

    values: Array
    weight: Array
    scale: Array


@dataclass(frozen=True)
class Sheet:
    """The distinct rows with their classes, and how completely each row's outcomes were recorded.

    `followed` is false where classes are separate samples.
    """

    distinct: Distinct
    structure: Structure
    detection: Detection
    assignment: Assignment
    followed: bool
    fathers: bool

    @property
    def rows(self) -> Rows:
        return self.distinct.rows

    @cached_property
    def _classified(self) -> tuple[Array, Array]:
        return classify(self.rows, self.structure)

    @property
    def kind(self) -> Array:
        return self._classified[0]

    @cached_property
    def strata(self) -> Strata:
        rows, group = self.rows, self.structure.group[self.kind]
        shared = rows.sex if self.followed else group
        stratum = shared * rows.seasons + rows.season
        return Strata(group, stratum, self.distinct.count, not self.followed)

    @cached_property
    def hidden(self) -> Array:
        return self.detection.hidden[self.structure.group[self.kind]]

    @cached_property
    def chance(self) -> Array:
        """The chance that each row is among those that are used."""
        return np.where(self.hidden, 1, self.detection.seen[self.kind, self.rows.season])

    @cached_property
    def weight(self) -> Array:
        """Each row's weight in the rates, which is 0 for a row that is not used."""
        rows = self.rows
        used = rows.chosen & self._classified[1] & (rows.seen | self.hidden)
        return rows.weight * (used & (self.chance >= LEAST_CHANCE / 2))

    @cached_property
    def survival(self) -> Scaled:
        """Survival scaled up for the survivors that are never seen again."""
        rows = self.rows
        known = self.detection.known[self.structure.successor[self.kind], rows.season + 1]
        known = np.where(self.hidden | self.detection.fates_known, 1, known)
        return _scaled(rows.survived, known, self.weight, LEAST_CHANCE / 2)

    @cached_property
    def recruits(self) -> Scaled:
        """Recruits scaled to those that the animal truly had."""
        rows, shares = self.rows, self.assignment.shares
        least = LEAST_PART * np.median(shares, axis=1)[rows.sex]
        recruits = np.where(self.hidden, 0 * rows.survived, rows.recruits)
        return _scaled(recruits, shares[rows.sex, rows.season], self.weight, least)

    @cached_property
    def residuals(self) -> tuple[Residuals, Residuals]:
        """The residuals of survival, and those of recruits."""
        of_survival = self.strata.residuals(*self.survival[:2], as_chance)
        return of_survival, self.strata.residuals(*self.recruits[:2], as_count)

    def alive(self) -> Array:
        """The animals in each season, with those that were missed."""
        known = self.detection.known[self.kind, self.rows.season]
        return self.distinct.pooled.by_season(1 / np.maximum(known, LEAST_CHANCE / 2))


def _scaled(values: Array, share: Array, weight: Array, least: Array | float) -> Scaled:
    known = ~np.isnan(values) & (share >= least) & (share > 0)
    scale = np.where(known, ratio(1.0, share, otherwise=1), 1)
    return Scaled(np.where(known, values * scale, 0), weight * known, scale)
