from dataclasses import replace

import jinja2
import numpy as np
import pandas as pd
import pytest
import yaml
from decision_examples import SPARROW, population_of
from field_files import change_settings

from neflow.analyses.decisions.figures import draw
from neflow.analyses.decisions.run import analyse
from neflow.analyses.demography.run import analyse as demography
from neflow.analyses.shared.fitting import fit_population
from neflow.simulation import simulate

pytestmark = pytest.mark.filterwarnings("error")

SCENARIOS = {
    "cull": [{"rate": "recruits", "multiply": 0.7}],
    "even": [{"rate": "recruits_variance", "multiply": 0.5}],
    "old males": [{"rate": "survival", "classes": ["m2"], "multiply": 1.1}],
}


@pytest.fixture(scope="module")
def records():
    return simulate(replace(SPARROW, capacity=150), 120, 10, np.random.default_rng(2)).records()


def run(population):
    return analyse(population, demography(population).corrected)


def decide(records, scenarios=SCENARIOS, options=None, **settings):
    decisions = {"scenarios": scenarios} | (options or {})
    return run(population_of(records, decisions=decisions, **settings))


def said(result, code):
    return " ".join(notice.message for notice in result.notices if notice.code == code)


def chough(root, **inputs):
    population = population_of(
        None, age_classes=5, unknown_sex="pool", decisions={"scenarios": SCENARIOS}
    )
    return replace(
        population, rates=pd.read_csv(root / "resources/chough/chough_rates.csv"), **inputs
    )


def test_scenarios_are_ranked_by_ne_and_a_cull_is_flagged(records):
    result = decide(records)
    table = result.tables["scenarios"].set_index("scenario")
    assert table["rank"].to_dict() == {"even": 1, "old males": 2, "cull": 3}
    assert table["ratio_up_population_down"].tolist() == [False, False, True]
    assert "'cull'" in said(result, "ratio_up_population_down")
    assert (table.loc["old males"].filter(like="lambda_change") == 0).all()
    assert table.loc["old males", "n_change"] > 0
    assert (table["ne_with"] / table["ne_without"] - 1).tolist() == pytest.approx(
        table["ne_change"]
    )


def test_paired_intervals_are_much_narrower_than_the_ratios_own(records):
    fit = fit_population(population_of(records))
    ratio, low, high = fit.summarise("r", lambda estimate: estimate.ne_over_n).values()
    row = (
        decide(records, {"x": [{"rate": "survival", "multiply": 1.02}]}).tables["scenarios"].iloc[0]
    )
    width = row["ne_over_n_change_high"] - row["ne_over_n_change_low"]
    assert 0 < width < 0.2 * (high - low) / ratio


def test_a_scenario_that_the_data_rule_out_costs_only_itself(records):
    impossible = {
        "too much": [{"rate": "survival", "classes": ["f1"], "multiply": 3}],
        "negative": [{"rate": "recruits", "classes": ["f2"], "add": -5}],
        "immortal": [{"rate": "survival", "classes": ["m2"], "set": 1}, *SCENARIOS["cull"]],
    }
    result = decide(records, SCENARIOS | impossible)
    first, second, third = result.errors
    assert "'too much'" in first and "females aged 1" in first and "above 1" in first
    assert "below 0" in second
    assert "could not be balanced" in third
    pd.testing.assert_frame_equal(result.tables["scenarios"], decide(records).tables["scenarios"])


def test_growth_past_all_numbers_is_an_error(records):
    result = decide(records, {"x": [{"rate": "recruits", "multiply": 100}]}, {"horizon": 200})
    assert "`horizon` shorter" in result.errors[0]


def test_the_size_of_a_batch_changes_nothing(records, monkeypatch):
    whole = decide(records).tables
    monkeypatch.setattr("neflow.analyses.decisions.pairs.CELLS_AT_ONCE", 1200)
    for name, table in decide(records).tables.items():
        pd.testing.assert_frame_equal(table, whole[name])


def test_replicates_past_a_bound_are_counted(records):
    fit = demography(population_of(records)).corrected.fit()
    factor = 0.99 / fit.estimate.moments.survival[0, 0]
    result = decide(records, {"x": [{"rate": "survival", "classes": ["f1"], "multiply": factor}]})
    past = (fit.replicates.moments.survival[:, 0] * factor > 1 + 1e-9).sum()
    assert result.tables["scenarios"]["replicates_at_bound"][0] == past > 100
    assert f"{past} of" in said(result, "scenario_bound")


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"rate": "recruits", "classes": ["males"], "multiply": 2}, "scenario_male_recruits"),
        ({"rate": "recruits_variance", "set": 0}, "scenario_floor"),
        ({"rate": "survival", "classes": ["m2"], "set": 0.95}, "scenario_unsettled"),
    ],
)
def test_misleading_scenarios_get_a_warning(records, change, code):
    assert "'x'" in said(decide(records, {"x": [change]}), code)
    assert not said(decide(records), code)


@pytest.mark.parametrize("choice", ["fixed", "observed"])
def test_any_generation_time_gives_the_same_relative_effects(records, choice):
    other = decide(records, generation_time=choice, fixed_generation_time=1.5)
    columns = ["ne_over_n_change", "ne_change"]
    usual = decide(records).tables["scenarios"][columns]
    pd.testing.assert_frame_equal(other.tables["scenarios"][columns], usual)


def test_todays_risk_agrees_with_the_interval_of_ne(records):
    annual = demography(population_of(records)).tables["annual"]
    limits = annual.filter(like="ne_corrected").iloc[-1].to_dict()
    risk = decide(records, options={"ne_thresholds": list(limits.values())}).tables["ne_risk"]
    today = risk.loc[risk["projection"] == "today", "probability"]
    assert today.tolist() == pytest.approx([0.025, 0.5, 0.975], abs=0.002)


def test_a_census_gives_the_marked_share(records):
    marked = records.groupby("year").size()
    census = pd.DataFrame({"year": marked.index, "n": 2.0 * marked.to_numpy(), "breeders": np.nan})
    result = run(replace(population_of(records), census=census))
    plans = result.tables["study_design"]
    assert plans["marked_share"].tolist() == [0.25, 0.5, 0.75, 1]
    assert plans["precision"].is_monotonic_decreasing


def test_marking_more_helps_less_when_years_differ(records):
    def left_by_four_times_the_animals(records):
        precision = decide(records, {}).tables["study_design"].set_index("effort")["precision"]
        return precision[4] / precision[1]

    shuffled = records.drop(columns="id").assign(
        year=np.random.default_rng(1).permutation(records["year"])
    )
    boom = records.assign(recruits=records["recruits"] * np.where(records["year"] % 3, 1, 4))
    # Sampling alone would halve the width; years alone would leave it.
    assert 0.48 < left_by_four_times_the_animals(shuffled) < 0.7
    assert 0.7 < left_by_four_times_the_animals(boom) < 1


def test_two_seasons_give_no_environmental_variance_unless_it_is_given(records):
    result = decide(records, years=[1, 2])
    assert result.tables["growth_variance"]["source"][0] == "not estimated"
    assert "understates the risk" in said(result, "environmental_variance")
    rough = decide(records, options={"environmental_variance": 0.1}, years=[1, 2])
    calm, rough = (r.tables["outlook"]["probability_extinct"][1] for r in (result, rough))
    assert rough > calm


def test_without_replicates_there_are_estimates_but_no_limits(records):
    result = decide(records, replicates=0)
    table = result.tables["scenarios"]
    assert table["ne_change"].notna().all() and table["ne_change_low"].isna().all()
    assert "study_design" not in result.tables
    assert said(result, "outlook_no_intervals")
    assert list(draw(result)) == ["decisions", "outlook"]


def test_rates_alone(root):
    result = run(chough(root))
    assert set(result.tables) == {"elasticities", "scenarios", "growth_variance"}
    assert result.tables["elasticities"].notna().all(axis=None)
    assert list(draw(result)) == ["decisions"]


def test_a_decline_in_the_rate_table_is_not_hidden_by_level_counts(root):
    result = run(chough(root, census=pd.read_csv(root / "resources/chough/chough_census.csv")))
    assert result.tables["regulation"]["counts"][0] == 9  # Eight of them are of breeders alone.
    assert "λ = 0.96" in said(result, "outlook_rates_decline")


def test_more_records_do_not_sharpen_a_rate_table(root):
    population = chough(root, records=pd.read_csv(root / "resources/chough/chough_records.csv"))
    change_settings(population, decisions={"target_precision": 0.02})
    result = run(population)
    assert result.tables["study_design"]["more_seasons"].isna().all()
    assert "rate table alone" in said(result, "study_design")


def test_the_report_section_describes_every_column(records, root):
    path = root / "workflow/neflow/analyses/decisions/words.yaml"
    section, result = yaml.safe_load(path.read_text(encoding="utf-8")), decide(records)
    assert section["figures"].keys() == draw(result).keys()
    assert section["tables"].keys() == result.tables.keys()
    for name, table in result.tables.items():
        columns = {column for column in table if not column.endswith(("_low", "_high"))}
        assert columns == set(section["tables"][name]["columns"])
    settings = population_of(None).settings.as_values()
    methods = jinja2.Template(section["methods"]).render(settings=settings)
    assert "20 years" in methods
