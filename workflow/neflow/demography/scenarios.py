"""Changed rates, the variances that follow from them, and the population that results.

How a changed mean moves the other moments:

* Survival s: var(J) and cov(J,B) scale with s (1 - s), so survivors keep their lead in recruits.
* Mean recruits x k: as if recruits were lost or saved at random (Crow and Morton's scaling), so
  var(B) becomes k mean + k² (var - mean), and cov(J,B) scales with k.
* The variance in recruits: the mean, and the correlation of J and B, stay.
* With balanced sexes females set the number of recruits, and males share them out: all males'
  recruits scale by the factor that keeps the balance, with the variance that goes with it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from neflow.arrays import ROUNDING, Array, ratio
from neflow.demography.estimator import Estimate
from neflow.demography.matrix import eigensystem
from neflow.demography.moments import Moments

RATES = ("survival", "recruits", "recruits_variance")


@dataclass(frozen=True)
class Change:
    """One of RATES, in each of `groups`, becomes `factor` x its value + `shift`."""

    rate: str
    groups: tuple[int, ...]
    factor: float = 1.0
    shift: float = 0.0


@dataclass(frozen=True)
class Outcome:
    """A scenario applied to a batch. The arrays are (batch, groups).

    `asked` holds survival and recruits as the scenario gave them, before any bound held them.
    `floored` marks a variance in recruits that was below what whole numbers allow.
    """

    before: Estimate
    after: Estimate
    asked: dict[str, Array]
    floored: Array

    @property
    def out_of_range(self) -> dict[str, Array]:
        outside = {rate: values < -ROUNDING for rate, values in self.asked.items()}
        outside["survival"] |= self.asked["survival"] > 1 + ROUNDING
        return outside

    @property
    def at_bound(self) -> Array:
        return np.any([self.floored, *self.out_of_range.values()], axis=(0, 2))

    @property
    def ratio_factor(self) -> Array:
        """Ne/N after over before. A fixed or observed T moves in step with the matrix's."""
        return self.after.ratio_at("matrix") / self.before.ratio_at("matrix")

    @property
    def growth_factor(self) -> Array:
        return self.after.eigen.growth / self.before.eigen.growth

    @property
    def lost_balance(self) -> Array:
        return self.before.eigen.balanced & ~self.after.eigen.balanced

    @property
    def valid(self) -> Array:
        return np.isfinite(self.ratio_factor) & ~self.lost_balance


def _changed(values: Array, rate: str, changes: Sequence[Change]) -> Array:
    values = values.copy()
    for change in changes:
        if change.rate == rate:
            values[:, change.groups] = values[:, change.groups] * change.factor + change.shift
    return values


def _least_variance(mean: Array) -> Array:
    """The least variance that whole numbers with this mean can have."""
    fraction = mean - np.floor(mean)
    return fraction * (1 - fraction)


def _product_variance(survival: Array, mean: Array, variance: Array) -> Array:
    """var(J x B), were J and B independent."""
    return survival * (variance + (1 - survival) * mean**2)


def _factor(new: Array, old: Array) -> Array:
    """new / old, or 1 where `old` is 0 but for rounding."""
    return ratio(new, old * (old > ROUNDING), otherwise=1)


def _in_step(moment: Array, new: Array, old: Array) -> Array:
    """`moment` scaled by new / old, or raised by new - old where `old` is 0 but for rounding."""
    return moment * _factor(new, old) + np.where(old > ROUNDING, 0, new - old)


def _move_moments(
    old: Moments, survival: Array, recruits: Array, changes: Sequence[Change]
) -> tuple[Moments, Array]:
    """The moments at new means, and where the variance in recruits was floored."""
    spread, old_spread = survival * (1 - survival), old.survival * (1 - old.survival)
    var_survival = _in_step(old.var_survival, spread, old_spread)
    k = ratio(recruits, old.recruits, otherwise=1)
    # A class that had no recruits gains Poisson ones.
    mean = _in_step(old.cell_recruits, recruits, old.recruits)
    scaled = mean + k**2 * (old.var_recruits - old.cell_recruits)

    # Variance within years can lie below the floor of the pooled mean: leave it that room.
    room = np.maximum(_least_variance(old.cell_recruits) - old.var_recruits, 0)
    floor = np.maximum(_least_variance(mean) - k**2 * room, np.minimum(old.var_recruits, 0))
    possible = np.maximum(scaled, floor)
    asked = _changed(possible, "recruits_variance", changes)
    variance = np.maximum(asked, floor)
    floored = np.minimum(scaled, asked) < floor - ROUNDING

    covariance = old.covariance * _factor(spread, old_spread) * k
    covariance *= np.sqrt(np.maximum(_factor(variance, possible), 0))
    # Moments from different records can imply a correlation above 1, but it must not grow.
    implied = ratio(old.covariance**2, old.var_survival * old.var_recruits, otherwise=1)
    most = np.sqrt(np.abs(var_survival * variance) * np.maximum(implied, 1))
    bounded = (old.var_survival > ROUNDING) & (old.var_recruits > ROUNDING)
    moments = replace(
        old,
        survival=survival,
        recruits=recruits,
        var_survival=var_survival,
        covariance=np.where(bounded, np.clip(covariance, -most, most), covariance),
        var_recruits=variance,
        cell_recruits=mean,
        var_product=_in_step(
            old.var_product,
            _product_variance(survival, mean, variance),
            _product_variance(old.survival, old.cell_recruits, old.var_recruits),
        ),
    )
    return moments, floored


@np.errstate(invalid="ignore")
def apply_changes(before: Estimate, changes: Sequence[Change]) -> Outcome:
    """Apply `changes` to a batch whose members are either all balanced or all unbalanced."""
    model, old, structure = before.model, before.moments, before.model.structure
    balance = bool(before.eigen.balanced.all())
    asked = {rate: _changed(getattr(old, rate), rate, changes) for rate in RATES[:2]}
    survival, recruits = np.clip(asked["survival"], 0, 1), np.maximum(asked["recruits"], 0)

    # Balancing undoes any factor that all males share. A tiny one keeps the kernel from judging
    # the balance by males' recruits that are about to be replaced.
    males = structure.group_sex == "M"
    trial = recruits * np.where(males & balance, ROUNDING, 1)
    eigen = eigensystem(
        survival[:, structure.group], trial[:, structure.group], structure, model.sex_ratio, balance
    )
    if balance:
        shared_out = eigen.male_scale / before.eigen.male_scale
        recruits = trial * np.where(males, shared_out[:, None], 1)
        eigen = replace(eigen, male_scale=before.eigen.male_scale)
    moments, floored = _move_moments(old, survival, recruits, changes)
    return Outcome(before, Estimate(model, moments, eigen), asked, floored)


def project_classes(outcome: Outcome, years: int) -> Array:
    """(batch, classes): animals after `years` of the new rates, over N under the old rates.

    The start is today's stable distribution. λ alone would miss a change in the number of
    males, which alters N but, with balanced sexes, not its growth.
    """
    structure, q = outcome.before.model.structure, outcome.before.model.sex_ratio
    moments, eigen = outcome.after.moments, outcome.before.eigen
    parents = structure.sex == "F" if eigen.balanced.all() else np.full(structure.size, 0.5)
    survival = moments.survival.T[structure.group] / eigen.growth
    births = moments.recruits.T[structure.group] * parents[:, None] / eigen.growth
    numbers = eigen.u.T.copy()
    for _ in range(years):
        born, survivors = np.einsum("cb,cb->b", births, numbers), survival * numbers
        numbers[1:] = survivors[:-1]
        for sex, share in ((structure.females, q), (structure.males, 1 - q)):
            numbers[sex.start] = share * born
            numbers[sex.stop - 1] += survivors[sex.stop - 1]
    return numbers.T
