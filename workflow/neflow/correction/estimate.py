"""The corrections that a population's records support, and the estimate under any set of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction import detection, lasting, lives
from neflow.correction.assignment import Assignment, is_followed
from neflow.correction.classes import choose_structure, classify, maturity_of
from neflow.correction.detection import Detection
from neflow.correction.distinct import Distinct
from neflow.correction.influence import Effects, effects
from neflow.correction.kernel import Kernel, Outcome
from neflow.correction.rows import Rows
from neflow.correction.sheet import Sheet
from neflow.correction.totals import Totals, lasting_totals, yearly_totals
from neflow.demography.classes import Structure
from neflow.demography.fathers import AssumedFathers

LASTING, DETECTION = "lasting_differences", "detection"
PARENTAGE, SEX_RATIO = "parentage", "sex_ratio"
FEWEST_MALES = 0.6  # as a share of the males that the females in class 1 imply
MOST_GROUPS = 23  # for each sex. With 8, ties made a long-lived species' Ne up to 5% too low.


@dataclass(frozen=True)
class Assumptions:
    """What is taken to be true where the records cannot show it.

    `shares` are the offspring on record for each true recruit, for mothers and fathers. With
    `shares_stated` they are used even if the records could give an estimate.

    `rates` are survival and recruits by group of `structure`, from a rate table or from
    capture-recapture. Row 0 is the point estimate, and its draws follow. Where recruits are NaN,
    the records' own are used.
    """

    first_age: float = 1.0
    sex_ratio: float = 0.5
    balance: bool = True
    pool_unsexed: bool = False
    male_recruits: str = "observed"
    shares: tuple[float, float] = (1.0, 1.0)
    shares_stated: bool = False
    structure: Structure | None = None
    rates: tuple[Array, Array] | None = None

    @property
    def fathers(self) -> bool:
        return self.male_recruits == "observed"


@dataclass(frozen=True)
class Corrected:
    """An estimate, with the `steps` that could be taken and all that it was made from."""

    steps: frozenset[str]
    sheet: Sheet
    kernel: Kernel
    outcome: Outcome
    rates: tuple[Array, Array] | None

    @property
    def ne_over_n(self) -> float:
        return float(self.outcome.ne_over_n[0])

    def quantities(self, totals: Totals, adult: Array, draws: slice = slice(0, 1)) -> Array:
        """(batch, 3): Ne over all animals, over those seen, and over the `adult` classes.

        `draws` picks the rows of `rates`, if there are any.
        """
        batch = max(len(totals["j"]), len(self.rates[0][draws]) if self.rates else 1)

        def spread(values: Array) -> Array:
            return np.broadcast_to(values, (batch, values.shape[1]))

        rates = self.rates and (spread(self.rates[0][draws]), spread(self.rates[1][draws]))
        totals = {name: spread(values) for name, values in totals.items()}
        outcome = self.kernel(totals, rates)
        per_animal = [np.ones(batch), outcome.animals_per_sighting, 1 / (outcome.eigen.u @ adult)]
        return outcome.ne_over_n[:, None] * np.transpose(per_animal)

    def effects(self, adult: Array) -> list[Effects]:
        point, survivor = self.kernel.point, self.kernel.survivor
        survivor = None if survivor is None else survivor[0]
        return effects(self.sheet, survivor, point, lambda totals: self.quantities(totals, adult))


@dataclass(frozen=True)
class Corrector:
    """Finds the corrections that one population's records support, and estimates under them."""

    recorded: Rows
    assumed: Assumptions

    @cached_property
    def misses(self) -> int:
        return detection.misses(self.recorded)

    @cached_property
    def _aged(self) -> Rows:
        return lives.with_ages_carried(self.recorded)

    @cached_property
    def _filled(self) -> Rows:
        return lives.filled(self._aged) if self.misses >= detection.FEWEST_MISSES else self._aged

    @cached_property
    def followed(self) -> bool:
        return is_followed(self._filled)

    @property
    def adult_arrivals(self) -> float:
        return lives.adult_arrivals(self._aged, self._filled) if self.followed else 0.0

    @property
    def is_sample(self) -> bool:
        """Whether the records have consecutive seasons, yet do not follow one population."""
        present = self.recorded.by_season() > 0
        return not self.followed and bool((present[1:] & present[:-1]).any())

    @cached_property
    def lacks_males(self) -> bool:
        """Whether a study without fathers has so few males that the females must stand in."""
        rows, q = self._aged, self.assumed.sex_ratio
        young = rows.sex[rows.chosen & (rows.age == 1)]
        few = (young != 0).sum() < FEWEST_MALES * (young == 0).sum() * (1 - q) / q
        return bool(few and self.followed and not self.assumed.fathers)

    def rows(self, detected: bool) -> Rows:
        """The rows to estimate from, which include the missed seasons if `detected`.

        Where one population is followed, its unsexed animals count in part for each sex.
        """
        assumed, q = self.assumed, self.assumed.sex_ratio
        everyone = np.ones_like(self.recorded.seen)
        rows = self._filled if detected else replace(self._aged, seen=everyone)
        if self.followed:
            rows = lives.with_fates_settled(rows).with_sexes(q, 1 - q)
            rows = rows.take(rows.sex == 0) if self.lacks_males else rows
        else:
            rows = rows.with_sexes(assumed.pool_unsexed, assumed.pool_unsexed)
        return rows if assumed.fathers else rows.with_assumed_fathers(q)

    @cached_property
    def _final(self) -> Distinct:
        return Distinct.of(self.rows(self.detects))

    @property
    def detects(self) -> bool:
        return self.followed and self.misses >= detection.FEWEST_MISSES

    @cached_property
    def structure(self) -> Structure:
        assumed = self.assumed
        return assumed.structure or choose_structure(
            self._final, assumed.first_age, assumed.fathers, MOST_GROUPS
        )

    @cached_property
    def maturity(self) -> tuple[int, int]:
        """The age, counted from class 1, from which females and males breed."""
        rows = self._final.pooled
        females, males = (maturity_of(rows.take(rows.sex == sex)) for sex in (0, 1))
        return females, males if self.assumed.fathers else females

    @cached_property
    def supported(self) -> frozenset[str]:
        assumed = self.assumed
        steps = {
            LASTING: lasting.pair_count(self.recorded) >= lasting.FEWEST_PAIRS,
            DETECTION: self.detects,
            PARENTAGE: self.followed and not assumed.shares_stated,
            SEX_RATIO: self.followed and assumed.fathers and assumed.rates is None,
        }
        return frozenset(step for step, holds in steps.items() if holds)

    def _sheet(self, steps: frozenset[str], structure: Structure) -> Sheet:
        assumed, detected = self.assumed, DETECTION in steps
        distinct = self._final if detected == self.detects else Distinct.of(self.rows(detected))
        rows = distinct.lives
        seen = Detection.perfect(structure, rows.seasons)
        if detected:
            seen = Detection.of(rows, structure, classify(rows, structure)[0])
        found = seen.recruits_found(structure).mean(axis=0)
        stated = Assignment.stated(assumed.shares, found)
        sheet = Sheet(distinct, structure, seen, stated, self.followed, assumed.fathers)
        if not steps & {PARENTAGE, SEX_RATIO}:
            return sheet
        if shown := Assignment.of(distinct.pooled, sheet.chance, found, assumed.fathers):
            shown = shown if PARENTAGE in steps else replace(stated, judged=shown.judged)
            return replace(sheet, assignment=shown)
        return sheet

    def estimate(self, steps: frozenset[str], structure: Structure | None = None) -> Corrected:
        """The estimate under the corrections `steps`. Its Ne/N is NaN if there is no model."""
        assumed, structure = self.assumed, structure or self.structure
        sheet = self._sheet(steps, structure)
        point = yearly_totals(sheet)
        fathers = None
        if not assumed.fathers:
            means = ratio(point["b"], point["n_b"])
            fathers = AssumedFathers.of(
                point["n_j"][0], means[0], structure, assumed.sex_ratio, assumed.male_recruits
            )
        realised = SEX_RATIO in steps and bool(sheet.assignment.judged.any())
        kernel = Kernel(
            structure,
            point,
            sheet.detection.pools,
            assumed.sex_ratio,
            realised,
            assumed.balance,
            sheet.detection.recruits_found(structure)[:, : max(sheet.rows.seasons - 1, 1)].mean(
                axis=1
            ),
            PARENTAGE in steps,
            fathers,
        )
        rates = assumed.rates and (assumed.rates[0][:1], assumed.rates[1][:1])
        outcome = kernel(point, rates)
        if LASTING in steps and np.isfinite(outcome.ne_over_n[0]):
            point = point | lasting_totals(sheet, outcome.survivor[0])
            kernel = replace(kernel, point=point, survivor=outcome.survivor)
            outcome = kernel(point, rates)
        taken = steps if sheet.assignment.judged.any() else steps - {PARENTAGE, SEX_RATIO}
        return Corrected(taken, sheet, kernel, outcome, assumed.rates)
