import numpy as np
import pandas as pd
import pytest
from field_files import simulated_records

from neflow.analyses.demography import run as demography
from neflow.analyses.shared.fitting import fit_population
from neflow.config.settings import resolve
from neflow.population import Population
from neflow.simulation import LifeHistory, Rates, simulate


def population(records, rates=None, census=None, replicates=0, **settings):
    records = (
        None if records is None else records.assign(age_is_minimum=False).astype({"age": float})
    )
    settings = resolve({"bootstrap": {"replicates": replicates}}, settings)
    return Population("p", "P", "s", settings, records=records, rates=rates, census=census)


def test_the_ideal_population_gives_one():
    rng, n = np.random.default_rng(1), 400_000
    records = pd.DataFrame(
        {"year": 1, "sex": np.tile(["F", "M"], n // 2), "age": 1, "survived": 0.0}
    )
    ideal = population(records.assign(recruits=rng.poisson(2, n) * 1.0), age_classes=1)
    assert fit_population(ideal).estimate.ne_over_n[0] == pytest.approx(1, abs=0.01)
    printed = fit_population(ideal, convention="stubberud2017")
    assert printed.estimate.ne_over_n[0] == pytest.approx(0.5, abs=0.005)


@pytest.mark.parametrize("q", [0.5, 0.2, 0.9])
def test_rates_alone_give_wrights_formula_for_an_uneven_sex_ratio(q):
    rates = pd.DataFrame(
        {"sex": ["F", "M"], "age": 1.0, "survival": 0.0, "recruits": [1 / q, 1 / (1 - q)]}
    )
    fit = fit_population(population(None, rates, age_classes=1, sex_ratio=q))
    assert fit.estimate.ne_over_n[0] == pytest.approx(4 * q * (1 - q))


def test_class_variance_is_that_of_simulated_transmission():
    """Give each animal's recruits the allele and a sex by coin tosses, and take var(W)."""
    rng = np.random.default_rng(2)
    records = pd.concat([simulated_records(years=3)] * 3000, ignore_index=True).assign(year=1)
    estimate = fit_population(population(records, sex_ratio=0.3)).estimate
    v = estimate.eigen.v[0]
    carriers = rng.binomial(records["recruits"], 0.5)
    daughters = rng.binomial(carriers, 0.3)
    own = np.where(records["sex"] == "F", v[1], v[3])
    w = records["survived"] * own + daughters * v[0] + (carriers - daughters) * v[2]
    measured = w.groupby([records["sex"], records["age"] > 1]).var()
    assert estimate.class_variance[0] == pytest.approx(measured.to_numpy(), rel=0.02)


def test_years_are_weighted_by_n_minus_one_and_missing_values_are_skipped():
    records = simulated_records().astype({"recruits": float, "survived": float})
    records.loc[::7, "recruits"] = records.loc[::5, "survived"] = np.nan
    moments = fit_population(population(records)).estimate.moments
    cells = records[(records["sex"] == "M") & (records["age"] > 1)].groupby("year")
    for column, found in (("recruits", moments.var_recruits), ("survived", moments.var_survival)):
        expected = np.average(cells[column].var(), weights=cells[column].count() - 1)
        assert found[0, 3] == pytest.approx(expected)


def test_tied_ages_share_rates_but_keep_their_own_u():
    tied = population(
        simulated_records(), age_classes={"female": 4, "male": 2}, tied_ages={"female": [[2, 4]]}
    )
    result, merged = demography.analyse(tied), population(simulated_records())
    classes = result.tables["classes"]
    assert classes["group"].tolist() == ["f1", "f2-4", "f2-4", "f2-4", "m1", "m2"]
    assert classes["u"][1:4].nunique() == 3
    expected = fit_population(merged).estimate.ne_over_n[0]
    assert result.tables["populations"]["ne_over_n"][0] == pytest.approx(expected)


def test_the_tables_add_up_and_every_estimate_lies_in_its_interval():
    census = pd.DataFrame({"year": [2001, 2002], "n": [50.0, 200], "breeders": [np.nan, 80]})
    subject = population(
        simulated_records(), census=census, replicates=500, fixed_generation_time=2
    )
    tables = demography.analyse(subject).tables
    row, classes = tables["populations"].iloc[0], tables["classes"]
    terms = ["survival", "covariance", "reproduction", "mendelian"]
    assert sum(row[f"sigma2_dg_{term}"] for term in terms) == pytest.approx(row["sigma2_dg"])
    assert row["sigma2_dg_female"] + row["sigma2_dg_male"] == pytest.approx(row["sigma2_dg"])
    assert (classes["u"] * classes["sigma2"]).sum() == pytest.approx(row["sigma2_dg"])
    assert row["ne"] == pytest.approx(80 * row["ne_over_n"])
    assert row["delta_f"] == pytest.approx(1 / (2 * row["ne_corrected"]))
    assert row["ne_over_n_fixed_t"] == pytest.approx(1 / (2 * row["sigma2_dg"]))
    assert row["generation_time_observed"] == pytest.approx(
        simulated_records().query("recruits > 0")["age"].mean()
    )
    cells = tables["cells"].query("group == 'f2'")
    assert np.average(cells["sigma2"], weights=cells["n_records"] - 1) == pytest.approx(
        classes["sigma2"][1]
    )
    row = row.drop("ne_over_n_skewed_low")  # It is only for assumed fathers.
    for name in (name[:-4] for name in row.index if name.endswith("_low")):
        assert row[f"{name}_low"] < row[name] < row[f"{name}_high"], name


def test_history_is_the_estimate_that_earlier_seasons_give():
    records = simulated_records()
    history = demography.analyse(population(records)).tables["history"]
    earlier = fit_population(population(records[records["year"] <= 2004])).estimate.ne_over_n[0]
    assert history.set_index("last_season")["ne_over_n"][2004] == pytest.approx(earlier)


def test_replicates_without_a_model_are_counted():
    records = simulated_records()
    males = records.index[records["sex"] == "M"]
    records.loc[males, "recruits"] = np.r_[records["recruits"][males].sum(), [0] * (len(males) - 1)]
    subject = population(records, replicates=2000, bootstrap={"method": "within_year"})
    result = demography.analyse(subject)
    # A resample of his cell misses the only father with a probability near 1/e.
    assert result.tables["populations"]["replicates_invalid"][0] / 2000 == pytest.approx(
        np.exp(-1), abs=0.06
    )
    assert "invalid_replicates" in [notice.code for notice in result.notices]


@pytest.mark.parametrize("setting", [{"female": 0.7, "male": 0.5}, "yearlings"])
def test_the_parentage_correction_recovers_the_simulated_truth(setting):
    rng = np.random.default_rng(3)
    life = LifeHistory(Rates(0.5, 1.0, dispersion=0.8), Rates(0.5, 1.0, dispersion=1.5))
    records = simulate(life, 10_000, 10, rng).records()
    truth = fit_population(population(records)).estimate
    assigned = rng.binomial(records["recruits"], np.where(records["sex"] == "F", 0.7, 0.5))
    thinned = population(records.assign(recruits=assigned))
    corrected = fit_population(thinned, assigned_share=setting).estimate
    assert corrected.ne_over_n[0] == pytest.approx(truth.ne_over_n[0], rel=0.02)
    assert corrected.eigen.growth[0] == pytest.approx(truth.eigen.growth[0], abs=0.01)
    assert abs(fit_population(thinned).estimate.ne_over_n[0] / truth.ne_over_n[0] - 1) > 0.1
