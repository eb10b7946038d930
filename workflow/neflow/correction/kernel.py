"""From the totals of each group to the corrected Ne/N, for a batch of totals.

    Ne/N = λ² T_parents / ((σ²dg + lasting) T_matrix²)

σ²dg is the variance of Engen et al. (2010). Its reproductive values are in inverse proportion to
the matrix's generation time, so multiplying by T_matrix² takes that time out. T_parents, the mean
age of parents, takes its place.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array, ratio
from neflow.correction.detection import pooled_chance
from neflow.correction.totals import ENTERING, Totals
from neflow.demography.classes import Structure
from neflow.demography.fathers import AssumedFathers
from neflow.demography.matrix import Eigensystem, eigensystem
from neflow.demography.moments import Moments, correct_for_parentage
from neflow.demography.variance import Values, mendelian_weights

# A group's observed age of parents is used if this share of its recruits has a parent of exact age.
LEAST_AGED = 0.9
SEX_RATIO_RANGE = (0.01, 0.99)


class Outcome(NamedTuple):
    """What the kernel gives. Every field has a leading batch axis.

    `survivor` is v', the value of each class's survivors, where a recruit is worth 1.
    """

    ne_over_n: Array
    eigen: Eigensystem
    moments: Moments
    sex_ratio: Array
    generation_time: Array
    survivor: Array
    lasting: Array  # what lasting differences add in each group, as a share of σ²dg
    animals_per_sighting: Array


class Shares(NamedTuple):
    """By group: the chance of being seen, and the shares of survivors and recruits found.

    `young` is the share of each sex's class 1 that is ever seen.
    """

    chance: Array
    survivors: Array
    recruits: Array
    young: Array


@dataclass(frozen=True)
class Kernel:
    """Turns totals into an `Outcome`. `point` holds the totals of the records themselves.

    The rows have already been scaled by the shares of survivors and recruits found, which follow
    from `point`. Other totals imply other shares, so the kernel rescales them by the ratio of the
    new shares to the old. With `realised`, the sex ratio is that of class 1, and the sexes need no
    balancing. `found` is the share of each sex's recruits that are ever seen. Unless `assigns`,
    the shares of recruits with a known parent were stated, and so do not follow the totals.
    """

    structure: Structure
    point: Totals
    pools: Array
    sex_ratio: float
    realised: bool
    balance: bool
    found: Array
    assigns: bool
    fathers: AssumedFathers | None = None
    survivor: Array | None = None  # v' at `point`; None unless lasting differences are counted

    @property
    def _first(self) -> list[int]:
        return [0, int(self.structure.group[self.structure.female_classes])]

    def _by_group(self, by_class: Array) -> Array:
        return by_class @ self.structure.membership / self.structure.membership.sum(axis=0)

    def _known(self, totals: Totals) -> tuple[Array, Array]:
        """By group: the chance of being seen in a season, and that of being seen then or later."""
        chance = pooled_chance(totals["hit"], totals["tried"], self.pools)
        outlived = ratio(totals["outlived"], totals["n_j"], otherwise=0)
        return chance, chance + (1 - chance) * outlived

    def _shares(self, totals: Totals) -> Shares:
        structure, (chance, known) = self.structure, self._known(totals)
        survivors = self._by_group(known[:, structure.group[structure.successor]])
        usual = pooled_chance(self.point["hit"], self.point["tried"], self.pools)
        credited, assigned = totals["credited"] * usual / chance, np.ones_like(chance)
        for sex, name in zip("FM", ENTERING, strict=True):
            own = structure.group_sex == sex
            assigned[:, own] = ratio(credited[:, own].sum(1), totals[name].sum(1), 1)[:, None]
        assigned = assigned if self.assigns else np.ones_like(assigned)
        young = known[:, self._first]
        return Shares(chance, survivors, assigned * young.mean(axis=1, keepdims=True), young)

    def _moments(self, totals: Totals, survivors: Array, recruits: Array) -> Moments:
        def mean(name: str, count: str, otherwise: float = 0.0) -> Array:
            return ratio(totals[name], totals[count], otherwise)

        survival, variance = mean("j", "n_j", np.nan), mean("jj", "free_j")
        moments = Moments(
            survival=survival / survivors,
            recruits=mean("b", "n_b", np.nan),
            var_survival=(variance - (1 - survivors) * survival) / survivors**2,
            covariance=mean("jb", "free_jb") / survivors,
            var_recruits=mean("bb", "free_b"),
            cell_recruits=mean("cell_b", "free_b"),
            var_product=np.zeros_like(survival),
            parent_age=np.full(len(survival), np.nan),
        )
        moments = correct_for_parentage(moments, recruits)
        return self.fathers.complete(moments) if self.fathers else moments

    def _sex_ratio(self, totals: Totals, now: Shares, then: Shares) -> Array:
        entered = totals[ENTERING[0]]
        if not self.realised:
            return np.full(len(entered), self.sex_ratio)
        # The sex that is harder to see has fewer of its recruits on record.
        entered = entered[:, self._first] / (self.found * now.young / then.young)
        return np.clip(entered[:, 0] / entered.sum(axis=1), *SEX_RATIO_RANGE)

    def _parents_age(self, totals: Totals, moments: Moments, eigen: Eigensystem) -> Array:
        """The mean age of parents, weighted by their recruits.

        A group with too few exact ages gets the ages that the matrix implies.
        """
        structure, growth = self.structure, eigen.growth[:, None]
        survival = moments.survival[:, structure.group]
        is_open = structure.successor == np.arange(structure.size)
        implied = structure.age_class + is_open * ratio(survival, growth - survival, otherwise=0)
        aged = (self.point["made_aged"] >= LEAST_AGED * self.point["made"]) & (
            self.point["made"] > 0
        )
        observed = ratio(totals["made_age"], totals["made_aged"])
        age = np.where(aged[:, structure.group], observed[:, structure.group], implied)
        scale = np.where(structure.sex == "M", eigen.male_scale[:, None], 1)
        made = eigen.u * moments.recruits[:, structure.group] * scale
        return ratio((made * age).sum(axis=1), made.sum(axis=1))

    def __call__(self, totals: Totals, rates: tuple[Array, Array] | None = None) -> Outcome:
        """Evaluate `totals`. Any `rates` (survival, recruits) replace the matrix's means."""
        structure, group = self.structure, self.structure.group
        now, then = self._shares(totals), self._shares(self.point)
        survivors = ratio(now.survivors, then.survivors, otherwise=1)
        recruits = ratio(now.recruits, then.recruits, otherwise=1)
        moments, q = self._moments(totals, survivors, recruits), self._sex_ratio(totals, now, then)
        if rates is not None:
            moments = replace(
                moments,
                survival=rates[0],
                recruits=np.where(np.isnan(rates[1]), moments.recruits, rates[1]),
            )
        means = moments.survival[:, group], moments.recruits[:, group]
        eigen = eigensystem(*means, structure, q, self.balance and not self.realised)

        v = eigen.v
        values = Values(
            v[:, structure.successor], v[:, :1], v[:, [structure.female_classes]], q[:, None]
        )
        parts = (
            moments.var_survival,
            moments.covariance,
            moments.var_recruits,
            moments.cell_recruits,
        )
        pairs = zip(mendelian_weights(values), parts, strict=True)
        *chance_terms, mendelian = ((eigen.u * w * x[:, group]).sum(axis=1) for w, x in pairs)
        survivor, lasting = values.survivor / values.recruit, np.zeros_like(now.chance)
        if self.survivor is not None:
            moved = ratio(self._by_group(survivor), self._by_group(self.survivor), otherwise=1)
            lasting = totals["lasting"] + totals["slope_j"] * (moved / survivors - 1)
            lasting = ratio(
                lasting + totals["slope_b"] * (1 / recruits - 1), totals["n_lasting"], 0
            )
            lasting *= values.recruit**2 * (eigen.u @ structure.membership)
        yearly = sum(chance_terms) + mendelian
        variance = np.maximum(yearly + lasting.sum(axis=1), mendelian)
        parents_age = self._parents_age(totals, moments, eigen)
        return Outcome(
            ne_over_n=ratio(eigen.growth**2 * parents_age, variance * eigen.generation_time**2),
            eigen=eigen,
            moments=moments,
            sex_ratio=q,
            generation_time=parents_age,
            survivor=survivor,
            lasting=ratio(lasting, yearly[:, None], otherwise=0),
            animals_per_sighting=(totals["seen"] / now.chance).sum(1) / totals["seen"].sum(1),
        )
