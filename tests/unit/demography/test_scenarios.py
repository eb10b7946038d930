import copy
from dataclasses import replace

import numpy as np
import pytest
from decision_examples import moments_of

from neflow.demography.classes import Structure
from neflow.demography.estimator import Model, evaluate
from neflow.demography.scenarios import Change, apply_changes, project_classes

ALL = (0, 1, 2, 3)
ONE_CLASS = Model(Structure(1, 1))


def example(balance=True):
    moments = moments_of([0.5, 0.55, 0.45, 0.6], [0.8, 1.2, 0.5, 1.4], [1.2, 2, 1, 3], 0.2)
    return evaluate(moments, Model(balance=balance))


@pytest.mark.parametrize("balance", [True, False])
def test_no_change_changes_nothing(balance):
    before = example(balance)
    kept = copy.deepcopy(vars(before.eigen) | vars(before.moments))
    outcome = apply_changes(before, [Change("survival", ALL)])
    assert outcome.ratio_factor == pytest.approx(1)
    assert project_classes(outcome, 30) == pytest.approx(kept["u"])
    for name, values in (vars(before.eigen) | vars(before.moments)).items():
        assert np.array_equal(values, kept[name])


def test_halving_the_variance_of_an_ideal_population_gives_wrights_value():
    before = evaluate(moments_of([0, 0], 2, 2), ONE_CLASS)
    outcome = apply_changes(before, [Change("recruits_variance", (0, 1), 0.5)])
    assert outcome.after.ne_over_n == pytest.approx(4 / (2 + 1))


@pytest.mark.parametrize("rounding", [0, 1e-15, -1e-15])
def test_halving_a_variance_of_zero_changes_nothing(rounding):
    moments = example().moments
    moments = replace(moments, var_recruits=np.c_[moments.var_recruits[:, :3], rounding])
    before = evaluate(moments, Model(balance=False))
    outcome = apply_changes(before, [Change("recruits_variance", (3,), 0.5)])
    assert outcome.ratio_factor == pytest.approx(1)


def test_fewer_recruits_have_the_moments_of_random_loss():
    rng = np.random.default_rng(1)
    born = rng.negative_binomial(2, 0.5, 400_000)
    lived = rng.random(len(born)) < np.where(born > 1, 0.7, 0.4)
    left = rng.binomial(born, 0.6)
    moments = moments_of(
        [lived.mean()] * 2, born.mean(), born.var(), np.corrcoef(born, lived)[0, 1]
    )
    changed = apply_changes(evaluate(moments, ONE_CLASS), [Change("recruits", (0,), 0.6)])
    after = changed.after.moments  # males follow the females
    assert after.recruits == pytest.approx(left.mean(), rel=0.01)
    assert after.var_recruits == pytest.approx(left.var(), rel=0.01)
    assert after.covariance == pytest.approx(np.cov(left, lived)[0, 1], rel=0.02)


def test_more_males_share_the_same_recruits():
    before = example()
    outcome = apply_changes(before, [Change("survival", (3,), 1.2)])
    assert outcome.growth_factor == 1
    assert project_classes(outcome, 20).sum() > 1.05

    def fathered_per_mothered(estimate):
        recruits = (estimate.eigen.u * estimate.moments.recruits)[0]
        return recruits[2:].sum() / recruits[:2].sum()

    assert fathered_per_mothered(outcome.after) == pytest.approx(fathered_per_mothered(before))
    afresh = evaluate(outcome.after.moments, before.model)
    assert afresh.ne_over_n == pytest.approx(outcome.after.ne_over_n)


def test_a_factor_on_all_males_recruits_matters_only_without_balancing():
    change = [Change("recruits", (2, 3), 1.5)]
    assert apply_changes(example(), change).ratio_factor == pytest.approx(1)
    births = np.array([0.8, 1.2, 1.5 * 0.5, 1.5 * 1.4]) / 4
    matrix = [births, [0.5, 0.55, 0, 0], births, [0, 0, 0.45, 0.6]]
    growth = apply_changes(example(balance=False), change).after.eigen.growth
    assert growth == pytest.approx(np.linalg.eigvals(matrix).real.max())


def test_a_large_cut_in_females_recruits_stays_balanced():
    outcome = apply_changes(example(), [Change("recruits", (0, 1), 0.15)])
    leslie = np.array([[0.5 * 0.15 * 0.8, 0.5 * 0.15 * 1.2], [0.5, 0.55]])
    assert outcome.valid[0]
    assert outcome.after.eigen.growth[0] == pytest.approx(np.linalg.eigvals(leslie).max())


@pytest.mark.parametrize("balance", [True, False])
def test_the_projection_settles_at_the_new_growth_and_structure(balance):
    outcome = apply_changes(example(balance), [Change("survival", (1, 2), 0.8)])
    early, late = project_classes(outcome, 80), project_classes(outcome, 81)
    assert late.sum() / early.sum() == pytest.approx(outcome.growth_factor[0])
    assert late / late.sum() == pytest.approx(outcome.after.eigen.u)


def test_variance_stops_at_what_whole_numbers_allow():
    before = evaluate(moments_of([0.8, 0.8], 0.4, 0.4), ONE_CLASS)
    outcome = apply_changes(before, [Change("recruits_variance", (0,), 0.5)])
    assert outcome.after.moments.var_recruits[0] == pytest.approx([0.4 * 0.6, 0.4])
    assert outcome.floored.tolist() == [[True, False]]


def test_thinning_single_young_is_not_a_floor():
    before = evaluate(moments_of([0.8, 0.8], 0.4, 0.23), ONE_CLASS)
    assert not apply_changes(before, [Change("recruits", (0, 1), 0.5)]).floored.any()


def test_a_class_that_starts_to_breed_is_poisson():
    before = evaluate(moments_of([0.8] * 4, [0, 1, 0, 1], [0, 2, 0, 2]), Model())
    after = apply_changes(before, [Change("recruits", (0,), 0, 0.3)]).after.moments
    assert (after.recruits[0, 0], after.var_recruits[0, 0]) == pytest.approx((0.3, 0.3))


def test_survival_is_held_at_one_and_marked():
    outcome = apply_changes(example(), [Change("survival", (0,), 2.2)])
    assert outcome.at_bound[0]
    assert (outcome.after.moments.survival[0, 0], outcome.after.moments.var_survival[0, 0]) == (
        1,
        0,
    )
