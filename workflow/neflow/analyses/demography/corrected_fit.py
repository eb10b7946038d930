"""The corrected rates and variances in the user's own classes, for the analyses that follow."""

from dataclasses import dataclass, replace

import numpy as np

from neflow.analyses.demography.corrected import Correction
from neflow.analyses.demography.steps import CLEARLY_LASTING
from neflow.analyses.shared.counts import counts_of
from neflow.analyses.shared.fitting import FEWEST_VALID_REPLICATES, Fit
from neflow.analyses.shared.size import PopulationSize
from neflow.arrays import Array, ratio
from neflow.correction.estimate import SEX_RATIO
from neflow.demography.estimator import Model, evaluate
from neflow.demography.moments import Moments
from neflow.demography.regulation import Counts
from neflow.demography.variance import TERMS

MOST_SURVIVAL = 0.999
CLEAR = 2.5  # standard errors
# If animals have no lasting differences, the share of the variance that is credited to such
# differences has a standard error of this constant over √records.
LASTING_CHANCE = 2.5


@dataclass(frozen=True)
class Headline:
    """The corrected estimate in the form that later analyses start from.

    `ratio` is the corrected Ne/N with its limits. `moments` and `model` are corrected too, and
    `plain` is the papers' fit. `unassigned` is the share of recruits credited to no mother.
    """

    ratio: Array
    generation_time: float
    size: PopulationSize
    plain: Fit
    moments: Moments
    model: Model
    unassigned: float
    counts: Counts

    @staticmethod
    def of(correction: Correction) -> "Headline":
        fit = correction.fit
        moments, model = _in_own_classes(correction) or (fit.estimate.moments, fit.model)
        time, size = correction.generation_time, correction.size
        unassigned, counts = (
            1 - correction.shares[0],
            counts_of(size, correction.population.settings),
        )
        return Headline(correction.ratio, time, size, fit, moments, model, unassigned, counts)

    @property
    def is_extinct(self) -> bool:
        return bool(len(self.counts.n) and self.counts.n[-1] == 0)

    @property
    def recruits(self) -> float:
        """The number of animals that enter class 1 in a usual year."""
        estimate = evaluate(self.moments, self.model)
        surviving = estimate.eigen.u[0] @ self.moments.survival[0, self.model.structure.group]
        return self.size.mean * float(1 - surviving / estimate.eigen.growth[0])

    def fit(self, most: int | None = None) -> Fit:
        """A fit of the corrected moments.

        Its replicates are those of `plain`, or the first `most` of them, each shifted as the
        correction shifted the point estimate.
        """
        plain, estimate = self.plain, evaluate(self.moments, self.model)
        replicates = None
        if plain.replicates is not None:
            drawn = plain.replicates.moments.map(lambda values: values[:most])
            model = replace(self.model, balance=bool(estimate.eigen.balanced[0]))
            replicates = evaluate(_moved(drawn, plain.estimate.moments, self.moments), model)
            replicates = replicates.select(replicates.valid)
            if len(replicates.valid) < FEWEST_VALID_REPLICATES:
                replicates = None
        share = plain.assigned_share
        if plain.tally is not None and self.moments is not plain.estimate.moments:
            share = share * ratio(plain.estimate.moments.recruits, self.moments.recruits, 1)[0]
        return replace(plain, estimate=estimate, replicates=replicates, assigned_share=share)


def _sex_ratio_is_clear(correction: Correction, females: float) -> bool:
    """Whether the share of females in class 1 differs from `sex_ratio` by more than chance."""
    counts, settings = correction.population.counts, correction.population.settings
    young = counts["count"][counts["age"] < settings.first_age + 1].sum()
    usual = settings.sex_ratio
    return bool(young * (females - usual) ** 2 > CLEAR**2 * usual * (1 - usual))


def _in_own_classes(correction: Correction) -> tuple[Moments, Model] | None:
    """The corrected moments and model in the user's classes; None if there is no valid model.

    Lasting differences are added to the variance in recruits of the sex that has them. They and the
    realised sex ratio are used only where they clearly exceed chance, because the replicates do not
    include their sampling error.
    """
    final, steps = correction.final, correction.steps
    if correction.corrector is None or final is None:
        return None
    if not _sex_ratio_is_clear(correction, final.outcome.sex_ratio[0]):
        steps -= {SEX_RATIO}
    plain = correction.fit.model
    structure = plain.structure
    outcome = correction.corrector.estimate(steps, structure).outcome
    model = replace(plain, sex_ratio=float(outcome.sex_ratio[0]))
    moments = replace(outcome.moments, survival=np.minimum(outcome.moments.survival, MOST_SURVIVAL))
    moments = replace(moments, var_recruits=np.maximum(moments.var_recruits, 0))
    estimate = evaluate(moments, model)
    if not estimate.valid[0]:
        return None
    weights = estimate.eigen.u * estimate.weights[TERMS.index("reproduction")]
    squares = moments.recruits**2
    effect, added = (weights @ structure.membership) * squares, np.zeros_like(squares)
    chance = LASTING_CHANCE / np.sqrt(correction.population.counts["count"].sum())
    clear = final.outcome.lasting[0].sum() > max(CLEARLY_LASTING, CLEAR * chance)
    for sex in "FM" if clear else "":
        lasting = final.outcome.lasting[0, final.sheet.structure.group_sex == sex].sum()
        own = structure.group_sex == sex
        added[:, own] = ratio(max(lasting, 0) * estimate.sigma2_dg, effect[:, own].sum(), 0)
    return replace(moments, var_recruits=moments.var_recruits + added * squares), model


def _moved(drawn: Moments, old: Moments, new: Moments) -> Moments:
    """Shift the `drawn` moments by the change from `old` to `new`.

    Survival shifts by an odds ratio, the covariance by a difference, and the others by a factor.
    """

    def scaled(name: str) -> Array:
        before, after = getattr(old, name), getattr(new, name)
        return np.where(before > 0, getattr(drawn, name) * ratio(after, before, otherwise=1), after)

    lived = scaled("survival")
    died = (1 - drawn.survival) * ratio(1 - new.survival, 1 - old.survival, otherwise=1)
    names = ("recruits", "var_survival", "var_recruits", "cell_recruits")
    return replace(
        drawn,
        survival=ratio(lived, lived + died, otherwise=0),
        covariance=drawn.covariance + new.covariance - old.covariance,
        **{name: scaled(name) for name in names},
    )
