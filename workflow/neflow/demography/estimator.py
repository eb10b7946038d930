"""From moments to Ne/N, by the estimator of Engen et al. (2010).

Point estimates, replicates and scenarios are all batches of this kernel.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from neflow.arrays import Array, ratio
from neflow.demography.classes import Structure
from neflow.demography.matrix import Eigensystem, eigensystem
from neflow.demography.moments import Moments
from neflow.demography.variance import ENGEN_2010, Convention, Values


@dataclass(frozen=True)
class Model:
    """The choices that turn moments into an estimate.

    `generation_time` is "matrix", "observed", or "fixed" at `fixed_generation_time`.
    """

    structure: Structure = Structure()
    sex_ratio: float = 0.5
    balance: bool = True
    convention: Convention = ENGEN_2010
    generation_time: str = "matrix"
    fixed_generation_time: float = np.nan


@dataclass(frozen=True)
class Estimate:
    """Ne/N and its parts, each with a leading batch axis. Ratios are NaN without a valid model."""

    model: Model
    moments: Moments
    eigen: Eigensystem

    def __reduce__(self) -> tuple[type["Estimate"], tuple[Model, Moments, Eigensystem]]:
        """Pickle without the cached values, which are larger than the rest and quick to remake."""
        return Estimate, (self.model, self.moments, self.eigen)

    @cached_property
    def weights(self) -> tuple[Array, ...]:
        """What each term's moment is multiplied by, as (batch, classes) for each term."""
        structure, v = self.model.structure, self.eigen.v
        son = v[:, [structure.female_classes]]
        values = Values(v[:, structure.successor], v[:, :1], son, self.model.sex_ratio)
        return self.model.convention.weights(values)

    def _terms(self) -> Iterator[Array]:
        for weight, name in zip(self.weights, self.model.convention.moments, strict=True):
            yield weight * getattr(self.moments, name)[:, self.model.structure.group]

    @cached_property
    def terms(self) -> Array:
        """(batch, classes, 4): σ²dgi split into the terms of `variance.TERMS`."""
        return np.stack(list(self._terms()), axis=-1)

    @cached_property
    def class_variance(self) -> Array:
        """σ²dgi, the demographic variance of each class."""
        return reduce(np.add, self._terms())

    @cached_property
    def contributions(self) -> Array:
        """u σ²dgi, each class's part of σ²dg."""
        return self.eigen.u * self.class_variance

    @cached_property
    def sigma2_dg(self) -> Array:
        return self.contributions.sum(axis=-1)

    @cached_property
    def generation_times(self) -> dict[str, Array]:
        fixed = np.full_like(self.eigen.growth, self.model.fixed_generation_time)
        observed = np.broadcast_to(self.moments.parent_age, fixed.shape)
        return {"matrix": self.eigen.generation_time, "observed": observed, "fixed": fixed}

    @property
    def generation_time(self) -> Array:
        return self.generation_times[self.model.generation_time]

    def ratio_at(self, generation_time: str) -> Array:
        """Ne/N = 1 / (σ²dg T), for any of the three generation times."""
        return ratio(1.0, self.sigma2_dg * self.generation_times[generation_time])

    @cached_property
    def ne_over_n(self) -> Array:
        return self.ratio_at(self.model.generation_time)

    @property
    def ne_over_n_growth_adjusted(self) -> Array:
        """λ² / (σ²dg T): drift per year is σ²dg / λ²."""
        return self.eigen.growth**2 * self.ne_over_n

    @property
    def valid(self) -> Array:
        return np.isfinite(self.ne_over_n)

    def select(self, keep: Array) -> "Estimate":
        """The members of the batch that `keep` picks."""
        eigen = Eigensystem(**{name: values[keep] for name, values in vars(self.eigen).items()})
        return Estimate(self.model, self.moments.map(lambda values: values[keep]), eigen)

    def group_mean(self, by_class: Array) -> Array:
        """The u-weighted mean within each group, or the plain mean where a group's u is 0."""
        membership, u = self.model.structure.membership, self.eigen.u
        weights = np.where((u @ membership)[:, self.model.structure.group] > 0, u, 1)
        return (weights * by_class) @ membership / (weights @ membership)

    def breeder_ratio(self, breeding: Array) -> Array:
        """1 / (σ² T), where σ² is the u-weighted mean of σ²dgi over the `breeding` classes."""
        variance = ratio(self.contributions[:, breeding].sum(1), self.eigen.u[:, breeding].sum(1))
        return ratio(1.0, variance * self.generation_time)


def evaluate(moments: Moments, model: Model) -> Estimate:
    group = model.structure.group
    survival, recruits = moments.survival[:, group], moments.recruits[:, group]
    eigen = eigensystem(survival, recruits, model.structure, model.sex_ratio, model.balance)
    return Estimate(model, moments, eigen)
