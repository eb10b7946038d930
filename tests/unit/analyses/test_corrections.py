"""The corrected estimate, as users meet it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from decision_examples import population_of
from field_files import estimate, neflow, write
from validation.field_conditions import BIRTHS, Life, life_history
from validation.field_studies import rate_table

from neflow.analyses.decisions.run import analyse as decide
from neflow.analyses.demography.figures import draw
from neflow.analyses.demography.run import analyse
from neflow.correction import influence
from neflow.correction.estimate import Assumptions, Corrector
from neflow.correction.residuals import Strata, as_count
from neflow.correction.rows import Rows
from neflow.simulation import LifeHistory, Rates, simulate
from neflow.simulation.coancestry import true_size
from neflow.simulation.fieldwork import Fieldwork, observe

pytestmark = pytest.mark.filterwarnings("error")


@cache
def run(species="sparrow", life=BIRTHS, size=2000, years=16):
    history = replace(life_history(species, life), capacity=size)
    return simulate(history, size, years, np.random.default_rng(4), first_year=1981)


def records(population=None, **work):
    return observe((population or run()).seasons, Fieldwork(**work), np.random.default_rng(5))


def result(rows, replicates=100, census=None, **settings):
    return analyse(replace(population_of(rows, replicates=replicates, **settings), census=census))


def row(*arguments, **settings):
    return result(*arguments, **settings).tables["populations"].iloc[0]


def test_coancestry_gives_an_ideal_populations_size():
    """With two sexes and no selfing, Ne is N + 1/2."""
    life = LifeHistory(Rates(0, 40), Rates(0), capacity=100)
    truth = true_size([simulate(life, 100, 1500, np.random.default_rng(1))], skip=10)
    assert truth == pytest.approx((1.005, 1), rel=0.02)


def test_an_open_class_that_hides_the_parents_ages(root):
    """Hill's formula: 4 recruits a year, T = 2 and equal families give Ne = 16 for N = 24."""
    outcome = estimate(root / "tests/cases/records/open_class/records.csv")
    found = outcome.table.iloc[0]
    assert found["ne_over_n_corrected"] == pytest.approx(2 / 3)
    assert found["ne_over_adults"] == pytest.approx(16 / 20)
    assert found["generation_time_corrected"] == pytest.approx(2)
    assert found["ne_over_n"] == pytest.approx(0.367, abs=1e-3)
    assert np.isnan(found["ne_corrected_low"]) and found["verdict"] == "unreliable"
    assert "thin_classes" not in found["warnings"]
    auto = estimate(root / "tests/cases/records/open_class/records.csv", "--age-classes", "auto")
    assert auto.table["ne_over_n"][0] == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("work", "settings"),
    [
        ({"detection": 0.6}, {}),
        ({"detection": [0.3, 0.8]}, {}),
        ({"fathers_known": 0.6}, {}),
        ({"fathers_known": 0.6}, {"assigned_share": {"female": 1, "male": 0.6}}),
        ({"marked": 0.5}, {"marked_share": 0.5}),
        ({"marked": 0.5}, {"marked_share": 0.5, "assigned_share": "yearlings"}),
        ({"births": True}, {}),
        ({"births": True, "detection": 0.6}, {"offspring": "births"}),
        ({"after_breeding": True}, {}),
    ],
)
def test_incomplete_records_give_the_complete_ones_answer(work, settings):
    full, found = row(records()), row(records(**work), **settings)
    assert found["ne_corrected"] == pytest.approx(full["ne_corrected"], rel=0.06)
    assert found["n_corrected"] == pytest.approx(2000, rel=0.03)
    assert found["lambda_corrected"] == pytest.approx(1, abs=0.02)
    assert not {"recruits_disagree", "growth_far_from_one"} & set(found["warnings"].split())


def test_young_that_stay_away_until_they_breed(tmp_path):
    """Seabirds are ringed as chicks, and not seen again for seven years."""
    birds = run("long-lived", Life(), 1000, 40)
    seen = birds.records().query("age >= 8").sample(frac=0.8, random_state=1)[["id", "year"]]
    files = [write(tmp_path / "seen.csv", seen), write(tmp_path / "p.csv", birds.pedigree())]
    found = estimate(files[0], "--pedigree", files[1]).table.iloc[0]
    full = row(records(birds))
    adults = full["ne_corrected"] / full["ne_over_adults"]
    assert found["ne_corrected"] == pytest.approx(full["ne_corrected"], rel=0.1)
    assert found["ne_corrected"] / found["ne_over_adults"] == pytest.approx(adults, rel=0.1)


def test_sightings_give_what_annual_records_give_and_so_do_the_records_written(tmp_path):
    population = run(size=400)
    seen = population.records().sample(frac=0.6, random_state=1)[["id", "year"]]
    files = [
        write(tmp_path / "seen.csv", seen),
        "--pedigree",
        write(tmp_path / "p.csv", population.pedigree()),
    ]
    found = estimate(*files).table.iloc[0]
    assert found["detection"] == pytest.approx(0.6, abs=0.04)
    assert found["n_corrected"] == pytest.approx(400, rel=0.05)
    assert found["ne_corrected"] == pytest.approx(
        row(records(population))["ne_corrected"], rel=0.12
    )
    neflow("check", *files, "--write-records", tmp_path / "out.csv")
    again = estimate(tmp_path / "out.csv").table.iloc[0]
    assert again["ne_corrected"] == pytest.approx(found["ne_corrected"])


def test_a_sex_that_is_harder_to_see_is_not_taken_to_be_rarer(tmp_path):
    living = run().records()
    chance = np.where(living["sex"] == "M", 0.4, 0.9)
    seen = living.loc[np.random.default_rng(1).random(len(living)) < chance, ["id", "year"]]
    known = run().pedigree().query("id in @seen.id")
    known = known.assign(
        **{p: known[p].where(known[p].isin(seen["id"])) for p in ("mother", "father")}
    )
    files = [write(tmp_path / "seen.csv", seen), "--pedigree", write(tmp_path / "p.csv", known)]
    found = estimate(*files).table.iloc[0]
    assert found["ne_corrected"] == pytest.approx(row(records())["ne_corrected"], rel=0.05)


@pytest.mark.parametrize("stated", [False, True])
def test_the_jackknife_knows_what_each_animal_does_to_the_estimate(stated):
    """The reference gives one animal at a time a little more weight, and estimates again."""
    rows = Rows.of(records(run(size=200, years=12), mothers_known=0.4, fathers_known=0.4), 1)
    whole = Corrector(
        rows, Assumptions(shares=(0.4, 0.4), shares_stated=True) if stated else Assumptions()
    )
    usual, chosen, moved = whole.estimate(whole.supported), np.unique(rows.animal)[::30], []
    for animal in chosen:
        heavier = Corrector(replace(rows, weight=1 + 1e-4 * (rows.animal == animal)), whole.assumed)
        ratio = heavier.estimate(whole.supported, whole.structure).ne_over_n / usual.ne_over_n
        moved.append(np.log(ratio) / 1e-4)
    effects = usual.effects(np.ones(whole.structure.size))[0].animals[chosen]
    assert np.linalg.norm(effects) == pytest.approx(np.linalg.norm(moved), rel=0.1)


def test_seasons_outside_the_chosen_years_do_not_narrow_the_interval():
    """Every animal is seen, so the seasons further out say nothing about the chosen ones."""
    rows = records(run(life=Life(year_effects=True)))
    first = int(rows["year"].min()) + 5
    wide, narrow = (
        row(each, years=[first, first + 4])
        for each in (rows, rows[rows["year"].between(first, first + 5)])
    )
    for end in ("", "_low", "_high"):
        name = f"ne_over_n_corrected{end}"
        assert wide[name] == pytest.approx(narrow[name], rel=1e-4)


def test_a_gap_in_the_series_does_not_narrow_the_interval():
    """Two short studies have the same seasons, however many years lie between them."""
    rows = records(run(size=200))
    rows = rows.assign(year=rows["year"] - rows["year"].min() + 1950)
    early, late = rows[rows["year"].between(1951, 1954)], rows[rows["year"].between(1960, 1963)]
    late = late.assign(id="late " + late["id"].astype(str))
    near, far = (row(pd.concat([early, late.assign(year=late["year"] + gap)])) for gap in (0, 30))
    for end in ("", "_low", "_high"):
        name = f"ne_over_n_corrected{end}"
        assert far[name] == pytest.approx(near[name], rel=1e-4)


@pytest.mark.parametrize("total", [0, 1e-17, -0.5])
def test_a_total_whose_rows_cancel_still_has_its_slope(total):
    point = {"jb": np.array([[total]]), "free_jb": np.array([[20.0]])}
    slopes = influence._slopes(lambda totals: np.exp(totals["jb"] / totals["free_jb"]), point)
    assert slopes["jb"].item() == pytest.approx(1 / 20)


def test_a_record_alone_in_its_season_has_no_freedom():
    weight, seasons = np.random.default_rng(0).uniform(0.1, 1, 100), np.arange(100)
    strata = Strata(0 * seasons, seasons, np.ones(100), own_group=True)
    assert not strata.residuals(seasons % 4, weight, as_count).freedom.any()


def test_seasons_without_genotyping_do_not_pass_for_variance():
    rows = records()
    lost = rows["year"].between(3, 7) & (rows["sex"] == "M")
    patchy = rows.assign(recruits=rows["recruits"].mask(lost, 0))
    assert row(patchy)["ne_corrected"] == pytest.approx(row(rows)["ne_corrected"], rel=0.04)


def test_unsexed_animals_that_died_young_still_count():
    rows = records()
    unsexed = (rows["age"] == 1) & (rows["survived"] == 0) & (rows["recruits"] == 0)
    found = row(rows.assign(sex=rows["sex"].mask(unsexed, "U")))
    assert found["ne_corrected"] == pytest.approx(row(rows)["ne_corrected"], rel=0.02)


def herd():
    return records(run("ungulate", Life(quality=True), 1000, 25))


def by_animal(rows, share, seed=1):
    ids = rows["id"].unique()
    return rows["id"].isin(ids[np.random.default_rng(seed).random(len(ids)) < share])


UNTIDY = {
    "capped ages": lambda r: r.assign(age=r["age"].clip(upper=5), age_is_minimum=r["age"] >= 5),
    "ages capped without a plus": lambda r: r.assign(age=r["age"].clip(upper=5)),
    "only the males' capped": lambda r: r.assign(
        age=r["age"].mask(r.eval("sex == 'M' & age > 5"), 5)
    ),
    "capped but for one record": lambda r: r.assign(
        age=r["age"]
        .clip(upper=5)
        .mask(r.index == r.query("survived == 0")["age"].idxmax(), r["age"])
    ),
    "unknown ages": lambda r: r.assign(age=r["age"].mask(by_animal(r, 0.2))),
    "some without ids": lambda r: r.assign(id=r["id"].mask(by_animal(r, 0.2), "")),
    "true fates, but missing rows": lambda r: r.sample(frac=0.85, random_state=1),
    "departures": lambda r: r.assign(
        survived=r["survived"].mask(by_animal(r, 0.3) & (r["survived"] == 0))
    ),
}


@pytest.mark.parametrize("change", UNTIDY)
def test_untidy_records_give_the_tidy_ones_answer(change):
    full, found = row(herd()), row(UNTIDY[change](herd()))
    for column in ("ne_corrected", "ne_over_adults", "generation_time_corrected"):
        assert found[column] == pytest.approx(full[column], rel=0.06)
    assert found["lambda_corrected"] == pytest.approx(1, abs=0.01)


def test_a_season_on_another_island_is_no_missed_season(tmp_path):
    rows = herd()
    moved = pd.Series(np.random.default_rng(1).random(len(rows)) < 0.1).groupby(rows["id"]).cumsum()
    islands = rows.assign(population=np.where(by_animal(rows, 0.5) ^ (moved % 2 == 1), "a", "b"))
    table = estimate(write(tmp_path / "r.csv", islands)).table
    assert table["detection"].isna().all()
    assert table["n_corrected"].sum() == pytest.approx(1000, rel=0.02)


def test_a_few_gaps_do_not_turn_adult_immigrants_into_missed_young():
    rows = records(run("ungulate", Life(), 1000, 25), immigrants=0.3)
    rows = rows[~(by_animal(rows, 0.15) & (rows["age"] < 3))]
    gaps = rows.query("survived == 1 and age > 3").sample(6, random_state=1).index
    whole, found = row(rows), row(rows.drop(gaps))
    assert found["ne_corrected"] == pytest.approx(whole["ne_corrected"], rel=0.02)
    assert "first appear as adults" in row(rows, marked_share=1)["verdict_reasons"]


def test_a_last_season_with_less_effort():
    rows = records(detection=0.9)
    lost = by_animal(rows, 0.45) & (rows["year"] == 16)
    rows = rows[~lost]
    later = rows["year"] < rows.groupby("id")["year"].transform("max")
    rows = rows.assign(survived=rows["survived"].mask(rows["year"] < 16, later.astype(float)))
    assert row(rows)["n_corrected"] == pytest.approx(2000, rel=0.02)


def test_a_rate_table_does_not_hide_unknown_fathers():
    rates = rate_table(run().seasons, np.random.default_rng(1))
    full, found = (
        analyse(replace(population_of(rows, replicates=0), rates=rates)).tables["populations"]
        for rows in (records(), records(fathers_known=0.6))
    )
    assert found["ne_corrected"][0] == pytest.approx(full["ne_corrected"][0], rel=0.03)


def test_a_stated_share_keeps_the_realised_sex_ratio():
    life = LifeHistory(Rates(0.5, 1.3), Rates(0.5), sex_ratio=0.6, capacity=1000)
    population = simulate(life, 1000, 14, np.random.default_rng(4))
    found = row(records(population, fathers_known=0.8), assigned_share={"female": 1, "male": 0.8})
    assert found["ne_corrected"] == pytest.approx(
        row(records(population))["ne_corrected"], rel=0.03
    )


def test_a_study_of_mothers_that_marks_a_few_males_too():
    rows = records(births=True, fathers_known=0)
    full = row(rows, male_recruits="random")
    found = row(rows[(rows["sex"] == "F") | by_animal(rows, 0.2)], male_recruits="random")
    assert found["lambda_corrected"] == pytest.approx(1, abs=0.01)
    assert found["ne_corrected"] == pytest.approx(full["ne_corrected"], rel=0.05)


def test_ne_is_a_minimum_until_the_advice_is_followed():
    half, full = records(marked=0.5), row(records())
    found = row(half)
    assert found["ne_is_minimum"] and found["verdict_direction"] == "too low"
    assert "marked_share" in found["verdict_advice"] and not full["ne_is_minimum"]
    census = pd.DataFrame({"year": range(1, 17), "n": 2000.0, "breeders": np.nan})
    counted = row(half, census=census)
    assert not counted["ne_is_minimum"] and counted["n_corrected_source"] == "census"
    assert counted["marked_share"] == pytest.approx(0.5, abs=0.02)
    assert counted["ne_corrected"] == pytest.approx(full["ne_corrected"], rel=0.06)


def test_the_steps_lead_from_the_papers_value_to_the_headline():
    found = result(records(detection=0.6, marked=0.5), marked_share=0.5)
    table, head = found.tables["corrections"], found.tables["populations"].iloc[0]
    columns = ["ne_over_n", "n", "ne"]
    assert list(table[columns].iloc[0]) == list(head[["ne_over_n", "n_harmonic_mean", "ne"]])
    last = head[["ne_over_n_corrected", "n_corrected", "ne_corrected"]]
    assert list(table[columns].iloc[-1]) == pytest.approx(list(last))
    assert ((table["ne"].diff() != 0) == table["applied"]).all()
    assert head["delta_f"] == pytest.approx(0.5 / head["ne_corrected"])
    assert list(draw(found)) == ["summary", "corrections", "demography"]


def test_the_chough_says_why_it_is_not_corrected(root):
    population = population_of(
        pd.read_csv(root / "resources/chough/chough_records.csv", dtype={"age": "str"}),
        age_classes=5,
        unknown_sex="pool",
        balance_sexes=False,
    )
    population.records["age"] = population.records["age"].str.rstrip("+").astype(float)
    population.rates = pd.read_csv(root / "resources/chough/chough_rates.csv")
    tables = analyse(population).tables
    table, head = tables["corrections"].set_index("step"), tables["populations"].iloc[0]
    assert list(table.index[table["applied"]]) == ["recorded", "growth"]
    assert "needs ids" in table.loc["lasting_differences", "reason"]
    assert "separate sample" in table.loc["parentage", "reason"]
    assert head["ne_over_n_corrected"] == pytest.approx(head["ne_over_n_growth_adjusted"])


def test_the_conventions_and_classes_of_the_papers_do_not_move_the_headline():
    other = {"convention": "stubberud2017", "generation_time": "observed", "age_classes": 1}
    assert row(records(), **other)["ne_corrected"] == row(records())["ne_corrected"]


def test_risks_and_scenarios_follow_the_corrected_estimate():
    decisions = {"scenarios": {"none": [{"rate": "survival", "multiply": 1}]}}
    population = population_of(records(marked=0.5), marked_share=0.5, decisions=decisions)
    main = analyse(population)
    tables, head = decide(population, main.corrected).tables, main.tables["populations"].iloc[0]
    today = tables["outlook"].set_index("projection").loc["today"]
    assert today["ne"] == pytest.approx(main.tables["annual"]["ne_corrected"].iloc[-1], rel=1e-3)
    assert tables["scenarios"]["lambda"][0] == pytest.approx(1, abs=0.02) != head["lambda"]
    assert tables["scenarios"]["ne_over_n_corrected"][0] == pytest.approx(
        head["ne_over_n_corrected"]
    )


def test_a_driver_is_named_only_if_the_replicates_agree():
    def driver(rows):
        return result(rows, replicates=500).notices[0].message

    assert driver(records(run("ungulate", Life(quality=True)))).startswith("Males aged 2+")
    assert "No class clearly" in driver(records(run(size=40)))


def test_auto_classes_beside_ties_and_scenarios(root):
    path = root / "resources/moose/records_simulated.csv"
    assert "only one" in estimate(path, "--age-classes", "auto", "--tied-ages", "male=1-2").err
    decisions = {"scenarios": {"x": [{"rate": "survival", "classes": ["m40"], "multiply": 1}]}}
    population = population_of(records(), age_classes="auto", decisions=decisions)
    assert "gave the classes f1" in decide(population, analyse(population).corrected).errors[0]


def test_lower_limits_do_not_collapse_in_a_short_series(root):
    table = estimate(root / "resources/sparrows/records_simulated.csv", "--bootstrap", 100).table
    assert (table["ne_over_n_corrected_low"] > table["ne_over_n_corrected"] / 4).all()
