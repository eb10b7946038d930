from dataclasses import replace

import numpy as np
import pytest
from decision_examples import moments_of

from neflow.demography.classes import Structure
from neflow.demography.conventions import CONVENTIONS
from neflow.demography.elasticity import elasticities
from neflow.demography.estimator import Model, evaluate
from neflow.demography.matrix import projection_matrix
from neflow.demography.moments import Moments
from neflow.demography.scenarios import RATES, Change, apply_changes

STRUCTURES = [Structure(1, 1), Structure(2, 2), Structure(10, 4, ((3, 9),), first_age=0.5)]
STEP = 1e-5


def random_estimate(model, members=40):
    rng, groups = np.random.default_rng(1), model.structure.groups
    batch = []
    for _ in range(members):
        mean = rng.uniform(0.5, 2, groups)
        variance = mean * rng.uniform(1, 3, groups)
        moments = moments_of(rng.uniform(0.3, 0.7, groups), mean, variance, rng.uniform(-0.4, 0.4))
        # As when the matrix comes from a table, and the variances from records.
        batch.append(replace(moments, recruits=moments.recruits * rng.uniform(0.8, 1.2, groups)))
    estimate = evaluate(Moments.concatenate(batch), model)
    return estimate.select(estimate.eigen.balanced == model.balance)


def finite_differences(estimate):
    """Each changed set of moments goes through `evaluate` afresh."""

    def logs(change):
        after = evaluate(apply_changes(estimate, [change]).after.moments, estimate.model)
        return np.log([after.ne_over_n, after.eigen.growth])

    groups = range(estimate.model.structure.groups)
    up, down = (
        np.array([[logs(Change(rate, (g,), np.exp(step))) for g in groups] for rate in RATES])
        for step in (STEP, -STEP)
    )
    return ((up - down) / (2 * STEP)).transpose(3, 2, 0, 1)


@pytest.mark.parametrize("convention", CONVENTIONS.values(), ids=CONVENTIONS)
@pytest.mark.parametrize("balance", [True, False])
@pytest.mark.parametrize("structure", STRUCTURES, ids=["1+1", "2+2", "10+4"])
def test_elasticities_match_finite_differences(structure, balance, convention):
    estimate = random_estimate(Model(structure, 0.45, balance, convention))
    error = np.abs(elasticities(estimate) - finite_differences(estimate)).max()
    print(f"{len(estimate.valid)} life histories, largest difference {error:.1e}")
    assert error < 1e-7


@pytest.mark.parametrize(
    ("survival", "recruits"),
    [
        ([0.7, 0.8, 0.5, 0.7, 0.8, 0.5], [0, 1.5, 1.5, 0, 1, 2]),
        ([0.7, 0.8, 0.3, 0.7, 0.8, 0.3], [1, 1.5, 0, 1, 1.5, 0]),
        ([0, 0.5, 0.5, 0, 0.5, 0.5], [2.2, 1, 1, 2.2, 1, 1]),
    ],
    ids=["immature", "post-reproductive", "annual"],
)
def test_rates_of_zero(survival, recruits):
    moments = moments_of(survival, recruits, 2 * np.array(recruits), 0.2)
    estimate = evaluate(moments, Model(Structure(3, 3)))
    assert elasticities(estimate) == pytest.approx(finite_differences(estimate), abs=1e-7)


def test_a_survival_of_one_has_the_elasticity_of_a_fall():
    estimate = evaluate(moments_of([1, 0.5, 0.5, 0.5], 1.2, 2), Model())
    fall = apply_changes(estimate, [Change("survival", (0,), 1 - 1e-7)]).ratio_factor[0]
    assert elasticities(estimate)[0, 0, 0, 0] == pytest.approx((1 - fall) / 1e-7, abs=1e-5)


def test_growth_elasticities_are_the_textbook_ones_without_balancing():
    model = Model(Structure(3, 3), balance=False)
    estimate = random_estimate(model, 1)
    survival, recruits = estimate.moments.survival, estimate.moments.recruits
    matrix = projection_matrix(survival, recruits, np.ones(1), model.structure, 0.5)[0]
    values, right = np.linalg.eig(matrix)
    top = values.real.argmax()
    textbook = (np.outer(np.linalg.inv(right)[top], right[:, top]) * matrix / values[top]).real
    of_growth = elasticities(estimate)[0, 1]
    assert of_growth[0] == pytest.approx(textbook[model.structure.successor, np.arange(6)])
    assert of_growth[1] == pytest.approx(textbook[0] + textbook[3])


def test_with_balanced_sexes_males_only_share_out_the_recruits():
    found = elasticities(random_estimate(Model()))
    assert found[:, 1, :, :2].sum(axis=(1, 2)) == pytest.approx(1)
    assert not found[:, 1, :, 2:].any()
    assert found[:, 0, 1, 2:].sum(axis=1) == pytest.approx(0, abs=1e-12)


def test_ideal_population():
    """Ne/N = 4 / (2 + variance), so the elasticity is -1/2, shared by the sexes."""
    estimate = evaluate(moments_of([0, 0], 2, 2), Model(Structure(1, 1)))
    assert elasticities(estimate)[0, 0, 2] == pytest.approx([-0.25, -0.25])
