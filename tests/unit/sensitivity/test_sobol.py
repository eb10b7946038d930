import numpy as np
import pytest
from SALib.analyze import sobol as salib
from scipy import stats

from neflow.demography.conventions import STUBBERUD_2017
from neflow.demography.variance import ENGEN_2010
from neflow.sensitivity import levels
from neflow.sensitivity.design import draw_design
from neflow.sensitivity.distributions import Distribution, fit_distribution
from neflow.sensitivity.sobol import empirical_quantile, run_design, sobol_indices


@pytest.fixture(scope="module")
def design():
    return draw_design(4096, 16, 1)


def indices(outputs):
    return sobol_indices([outputs], 500, np.random.default_rng(1))[0]


def test_ishigami_matches_its_closed_form_and_salib(design):
    def ishigami(x):
        return np.sin(x[:, 0]) * (1 + 0.1 * x[:, 2] ** 4) + 7 * np.sin(x[:, 1]) ** 2

    outputs = run_design(design, dict.fromkeys("abc", lambda u: np.pi * (2 * u - 1)), ishigami)
    found = indices(outputs)
    assert found["first_order"].tolist() == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert found["total_order"].tolist() == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)
    assert found["interaction"].tolist() == [True, False, True]
    stacked = np.column_stack([outputs.a, outputs.mixed, outputs.b]).ravel()
    problem = {"num_vars": 3, "names": list("abc")}
    peer = salib.analyze(problem, stacked, calc_second_order=False, num_resamples=500, seed=1)
    assert found["total_order"].tolist() == pytest.approx(peer["ST"], abs=1e-9)
    half_width = (found["total_order_high"] - found["total_order_low"]) / 2
    assert half_width.tolist() == pytest.approx(peer["ST_conf"], rel=0.2)


@pytest.mark.parametrize(("convention", "share"), [(ENGEN_2010, 0.5), (STUBBERUD_2017, 1.0)])
def test_w_is_additive_so_its_indices_are_shares_of_variance(design, convention, share):
    counts, weights = np.arange(4.0), np.array([50, 30, 15, 5])
    outputs = levels.individual_value(
        design,
        Distribution("bernoulli", 0.4).quantile,
        empirical_quantile(counts, weights),
        {"own": 1.2, "f": 0.8, "m": 1.0},
        ("own", "f", "m"),
        convention,
        0.25,
    )
    parts = np.array(
        [1.2**2 * 0.24, (0.95 * share) ** 2 * np.cov(counts, fweights=weights, ddof=0)]
    )
    found = indices(outputs)
    assert found["total_order"].tolist() == pytest.approx(parts / parts.sum(), abs=0.01)
    assert found["first_order"].tolist() == pytest.approx(parts / parts.sum(), abs=0.01)


def test_truncated_draws_follow_the_truncated_normal():
    unit = np.linspace(0.001, 0.999, 50)
    expected = stats.truncnorm.ppf(unit, (0.5 - 1.7) / 0.8, np.inf, 1.7, 0.8)
    assert Distribution("normal", 1.7, 0.8, lower=0.5).quantile(unit) == pytest.approx(expected)


def test_gamma_draws_follow_the_gamma():
    unit = np.linspace(0.001, 0.999, 50)
    expected = stats.gamma.ppf(unit, 0.4, scale=1 / 0.48)
    assert Distribution("gamma", 0.4, 0.48).quantile(unit) == pytest.approx(expected, rel=1e-4)


def test_fits_are_maximum_likelihood():
    values = np.random.default_rng(1).lognormal(0.2, 0.5, 13)
    spread, _, scale = stats.lognorm.fit(values, floc=0)
    fit = fit_distribution(values, "lognormal")
    assert (fit.first, fit.second) == pytest.approx((np.log(scale), spread))
