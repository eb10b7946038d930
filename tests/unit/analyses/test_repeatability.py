import numpy as np
import pytest
from scipy import integrate, optimize, special, stats
from state_cases import assert_documented, codes, moose, population

from neflow.analyses.birth_sex_ratio import run as birth_sex_ratio
from neflow.analyses.repeatability import run as repeatability
from neflow.config.settings import resolve
from neflow.config.validation import ConfigError
from neflow.demography import repeatability as numerics
from neflow.demography.sex_ratio import sex_ratio_test
from neflow.errors import EstimationError
from neflow.simulation import LifeHistory, Rates, simulate


def small_model(mean):
    rng = np.random.default_rng(3)
    animal, year = np.divmod(np.arange(36), 3)
    recruits = rng.poisson(mean * rng.lognormal(0, 0.7, 12)[animal])
    parameters = np.r_[np.log(mean) + np.array([0.1, -0.2, 0.3]), 0.5, 0.3]
    return numerics.PoissonMixedModel(recruits, animal, [year]), parameters


@pytest.mark.parametrize("mean", [1, 200])
def test_likelihood_matches_numerical_integration(mean):
    model, parameters = small_model(mean)
    z, expected = np.linspace(-8, 8, 2001)[:, None], 0
    means = np.exp(parameters[:3] + np.sqrt(0.5) * z - 0.25)
    for counts in model.recruits.reshape(12, 3):
        chance = stats.nbinom.pmf(counts, 1 / 0.3, 1 / (1 + 0.3 * means)).prod(axis=1)
        expected += np.log(integrate.trapezoid(chance * stats.norm.pdf(z[:, 0]), z[:, 0]))
    found = model.log_likelihood(parameters)[0] - special.gammaln(model.recruits + 1).sum()
    assert found == pytest.approx(expected, abs=1e-4)


def test_gradients_match_finite_differences():
    model, parameters = small_model(1)
    for function in (model.log_likelihood, model.repeatability):
        numeric = optimize.approx_fprime(parameters, lambda x, f=function: f(x)[0], 1e-6)
        assert function(parameters)[1] == pytest.approx(numeric, abs=1e-3)


def records(seed=1, size=400, years=10, year_sd=0.0, **rates):
    sex = Rates(**{"survival": 0.7, "fecundity": 0.6} | rates)
    life = LifeHistory(sex, sex, fecundity_year_sd=year_sd)
    return simulate(life, size, years, np.random.default_rng(seed)).records()


def test_clear_repeatability_is_found():
    result = repeatability.analyse(population(records(persistence=0.6)))
    assert "corrected estimate allows" in codes(result)["repeatable_success"].message
    assert_documented(result, "repeatability")


def test_age_year_and_luck_are_not_individual_differences():
    """Fecundity rises through ages that the population's two classes do not tell apart."""
    rows = records(fecundity=[0.05, 0.2, 0.4, 0.8, 1.3, 2.0], dispersion=0.7, year_sd=0.6)
    result = repeatability.analyse(population(rows))
    assert "repeatability_unclear" in codes(result)
    assert result.tables["repeatability"]["repeatability"][0] < 0.04
    naive = numerics.fit_repeatability(rows["recruits"].to_numpy(), rows["id"], [0 * rows["year"]])
    assert naive.low > 0.04


def test_underdispersed_broods_get_a_note():
    assert (
        "Among females" in codes(repeatability.analyse(moose()))["recruits_underdispersed"].message
    )


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda rows: None, "repeatability_needs_ids"),
        (lambda rows: rows.assign(id=""), "repeatability_needs_ids"),
        (lambda rows: rows[rows["year"] == 1], "repeatability_too_few"),
        (lambda rows: rows.assign(recruits=0), "repeatability_too_few"),
        (lambda rows: rows.assign(recruits=np.nan), "repeatability_left_out"),
    ],
)
def test_unfit_records_give_a_note_and_no_table(change, code):
    result = repeatability.analyse(population(change(records(size=50))))
    assert code in codes(result) and not result.tables and not result.errors


def test_many_records_are_sampled_by_animal(monkeypatch):
    monkeypatch.setattr(repeatability, "MOST_RECORDS", 1000)
    result = repeatability.analyse(population(records()))
    assert "repeatability_sampled" in codes(result)
    assert 800 < result.tables["repeatability"]["n_records"][0] < 1200


def test_a_fit_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(numerics, "MOST_STEPS", 1)
    result = repeatability.analyse(population(records(persistence=0.6)))
    assert "did not converge" in codes(result)["repeatability_failed"].message
    assert not result.tables


def test_the_chough_papers_sex_ratio():
    assert sex_ratio_test(81, 76).chi_squared == pytest.approx(0.16, abs=0.005)


@pytest.mark.parametrize(
    ("males", "females", "q"), [(81, 76, 0.5), (0, 7, 0.5), (40, 9, 0.3), (3, 0, 0.6)]
)
def test_sex_ratio_matches_scipy(males, females, q):
    found, n = sex_ratio_test(males, females, q), males + females
    assert found[3:5] == pytest.approx(tuple(stats.chisquare([females, males], [n * q, n - n * q])))
    assert found[1:3] == pytest.approx(tuple(stats.binomtest(females, n).proportion_ci()))
    tails = [stats.binomtest(females, n, q, side).pvalue for side in ("less", "greater")]
    assert found.exact_p_value == pytest.approx(min(1, 2 * min(tails)))


def test_newborns_are_tested_against_the_setting():
    counts = {"enabled": True, "males": 81, "females": 76, "provenance": "published"}
    even = birth_sex_ratio.analyse(population(None, birth_sex_ratio=counts))
    assert "χ² = 0.16" in codes(even)["sex_ratio_agrees"].message
    assert even.provenance == "published"
    assert_documented(even, "birth_sex_ratio")
    skewed = birth_sex_ratio.analyse(population(None, birth_sex_ratio=counts, sex_ratio=0.35))
    assert codes(skewed)["sex_ratio_differs"].level == "warning"


def test_no_newborns_are_refused():
    with pytest.raises(ConfigError, match="give both"):
        resolve({"birth_sex_ratio": {"enabled": True, "males": 5}})
    with pytest.raises(EstimationError, match="at least one"):
        sex_ratio_test(0, 0)
