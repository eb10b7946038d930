"""What each row adds to its group's totals, from which the corrected estimate follows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction import lasting
from neflow.correction.assignment import Assignment
from neflow.correction.classes import classify
from neflow.correction.detection import LEAST_CHANCE, Detection, trials
from neflow.correction.residuals import Residuals, Strata, as_chance, as_count
from neflow.correction.rows import Rows
from neflow.demography.classes import Structure

Columns = dict[str, Array]
# A season in which under this part of the usual share is on record has unknown recruits.
LEAST_PART = 0.25
ENTERING = ("entered_for_mothers", "entered_for_fathers")


@dataclass(frozen=True)
class Sheet:
    """The rows with their classes, and how completely each row's outcomes were recorded.

    `followed` is false where classes are separate samples.
    """

    rows: Rows
    structure: Structure
    detection: Detection
    assignment: Assignment
    followed: bool
    fathers: bool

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
        return Strata(group, shared * rows.seasons + rows.season, not self.followed)

    @cached_property
    def hidden(self) -> Array:
        return self.detection.hidden[self.structure.group[self.kind]]

    @cached_property
    def chance(self) -> Array:
        """The chance that each row is among those that are used."""
        return np.where(self.hidden, 1, self.detection.seen[self.kind, self.rows.season])

    @cached_property
    def weight(self) -> Array:
        """Of the rows that give the rates; 0 for the others."""
        rows = self.rows
        used = rows.chosen & self._classified[1] & (rows.seen | self.hidden)
        return rows.weight * (used & (self.chance >= LEAST_CHANCE / 2))

    @cached_property
    def survival(self) -> tuple[Array, Array, Array]:
        """Survival scaled up for the survivors that are never seen again, its weight and scale."""
        rows = self.rows
        known = self.detection.known[self.structure.successor[self.kind], rows.season + 1]
        return _scaled(
            rows.survived,
            np.where(self.hidden | self.detection.fates_known, 1, known),
            self.weight,
            LEAST_CHANCE / 2,
        )

    @cached_property
    def recruits(self) -> tuple[Array, Array, Array]:
        """The same for recruits."""
        rows, shares = self.rows, self.assignment.shares
        least = LEAST_PART * np.median(shares, axis=1)[rows.sex]
        recruits = np.where(self.hidden, 0 * rows.survived, rows.recruits)
        return _scaled(recruits, shares[rows.sex, rows.season], self.weight, least)

    @cached_property
    def residuals(self) -> tuple[Residuals, Residuals]:
        """Of survival and of recruits."""
        of_survival = self.strata.residuals(*self.survival[:2], as_chance)
        return of_survival, self.strata.residuals(*self.recruits[:2], as_count)

    def columns(self) -> Columns:
        """All but those of lasting differences."""
        return self._moments() | self._ages() | self._sightings() | self._credits()

    def _moments(self) -> Columns:
        """Sums of squares are net of the noise that the scaling adds."""
        (j, has_j, scale_j), (b, has_b, scale_b) = self.survival, self.recruits
        of_j, of_b = self.residuals
        both = has_j * (has_b > 0)
        pair_j, pair_b = (
            self.strata.residuals(j, both, as_chance),
            self.strata.residuals(b, both, as_count),
        )
        return {
            "n_j": has_j,
            "j": has_j * j,
            "free_j": of_j.freedom,
            "jj": has_j * of_j.deviation**2 - of_j.freedom * j * (scale_j - 1),
            "n_b": has_b,
            "b": has_b * b,
            "free_b": of_b.freedom,
            "cell_b": of_b.freedom * b,
            "bb": has_b * of_b.deviation**2 - of_b.freedom * b * (scale_b - 1),
            "free_jb": pair_j.freedom,
            "jb": both * pair_j.deviation * pair_b.deviation,
        }

    def _ages(self) -> Columns:
        rows, (recruits, weight, _) = self.rows, self.recruits
        made = weight * np.where((rows.sex == 1) & (not self.fathers), 1, recruits)
        return {
            "made": made,
            "made_aged": made * rows.exact,
            "made_age": made * np.where(rows.exact, rows.age, 0),
        }

    def _sightings(self) -> Columns:
        rows = self.rows
        tried = rows.weight * trials(rows)
        return {
            "tried": tried,
            "hit": tried * rows.seen,
            "seen": rows.weight * (rows.seen & ~self.hidden),
            "outlived": self.survival[1] * (rows.survived == 1),
        }

    def _credits(self) -> Columns:
        """Recruits credited in the judged seasons, and the animals that entered after them."""
        rows, judged = self.rows, self.assignment.judged
        recruits, weight, scale = self.recruits
        expected = self.residuals[1].expected
        counted = rows.weight * (rows.seen & rows.chosen & judged[rows.sex, rows.season])
        credited = counted * np.where(weight > 0, recruits, expected) / scale / self.chance
        entering = rows.weight * ((rows.age == 1) & (rows.season > 0))
        entered = {n: entering * judged[sex, rows.season - 1] for sex, n in enumerate(ENTERING)}
        return {"credited": credited} | entered

    def lasting_columns(self, survivor: Array) -> Columns:
        """`survivor` is the value of a survivor of each class, where a recruit is worth 1.

        `lasting` is twice the covariance with later seasons, and `lasting_later` has the same
        products on the later row of each pair. The two slopes say how their sum changes as the
        worth of survival and of recruits is scaled.
        """
        rows, value = self.rows, survivor[self.kind]
        has_j, has_b = self.survival[1], self.recruits[1]
        of_j, of_b = self.residuals
        usable = (has_j + has_b > 0) & rows.named & ((rows.sex == 0) | self.fathers)
        # An animal with a later row is known to have survived.
        lived = value * (1 - of_j.expected) * usable
        bred, fate = of_b.deviation / 2 * usable, value * of_j.deviation * usable
        earlier, later = lived + bred, (fate + bred) / self.chance
        before, after = lasting.other_seasons(rows, usable, earlier, later)
        before, weight = before / self.chance, self.weight * usable
        # The means are fitted to the same rows, which takes this much from each row's effect.
        fitted = self.strata.residuals(before + after, weight, np.ones_like).expected * (
            fate + bred
        )
        fitted -= self.strata.group_means(fitted, weight)[self.strata.group]
        return {
            "n_lasting": weight,
            "lasting": 2 * weight * (earlier * after - fitted),
            "lasting_later": 2 * weight * ((fate + bred) * before - fitted),
            "slope_j": 2 * weight * (lived * after + fate * before),
            "slope_b": 2 * weight * bred * (after + before),
        }

    def alive(self) -> Array:
        """The animals in each season, with those that were missed."""
        known = self.detection.known[self.kind, self.rows.season]
        return self.rows.by_season(1 / np.maximum(known, LEAST_CHANCE / 2))

    def totals(self, columns: Columns) -> Columns:
        """Each is (1, groups)."""
        group, groups = self.strata.group, self.structure.groups
        return {name: np.bincount(group, x, groups)[None] for name, x in columns.items()}


def _scaled(
    values: Array, share: Array, weight: Array, least: Array | float
) -> tuple[Array, Array, Array]:
    known = ~np.isnan(values) & (share >= least) & (share > 0)
    scale = np.where(known, ratio(1.0, share, otherwise=1), 1)
    return np.where(known, values * scale, 0), weight * known, scale
