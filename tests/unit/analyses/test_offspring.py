"""Mothers only, births and a census after breeding, against the same animals' full records."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from field_files import estimate, write

from neflow.simulation import LifeHistory, Rates, simulate

SURVIVAL = 0.3  # of newborns


@cache
def records(female=0.0, male=0.0):
    """`female` and `male` are the squared CVs of their luck."""
    life = LifeHistory(
        Rates([0.5, 0.65], [0.6, 1.1], dispersion=female),
        Rates([0.5, 0.65], [0.6, 1.1] if male == female > 0 else 1.0, dispersion=male),
        fecundity_year_sd=0.15,
    )
    return simulate(life, 2500, 10, np.random.default_rng(1), 2001).records().drop(columns="id")


def births(rows):
    """Newborns that died are added, as Poisson as their mothers' recruits are."""
    mean = rows.groupby(["sex", "age", "year"])["recruits"].transform("mean")
    died = np.random.default_rng(2).poisson(mean * (1 / SURVIVAL - 1))
    return rows.assign(recruits=rows["recruits"] + died)


def after_breeding(rows):
    rows = births(rows)
    born = rows.query("sex == 'F'").groupby("year")["recruits"].sum()
    rng, years = np.random.default_rng(3), born.index.repeat(born)
    young = {
        "sex": rng.choice(["F", "M"], len(years)),
        "survived": rng.random(len(years)) < SURVIVAL,
    }
    young = pd.DataFrame(young | {"year": years, "age": 0, "recruits": 0}).astype({"survived": int})
    return pd.concat([rows, young], ignore_index=True)


@pytest.fixture
def run(tmp_path):
    def run(rows, *flags):
        outcome = estimate(write(tmp_path / "a.csv", rows.drop(columns="state")), *flags)
        return outcome.table.iloc[0], outcome.err

    return run


def assert_close(found, truth, names=("lambda", "ne_over_n", "ne")):
    assert found[list(names)].tolist() == pytest.approx(truth[list(names)].tolist(), rel=0.03)


def without_fathers(rows):
    return rows.assign(recruits=rows["recruits"].where(rows["sex"] == "F"))


@pytest.mark.parametrize(("rule", "luck"), [("random", (1, 0)), ("like_females", (1, 1))])
def test_an_assumption_that_holds_gives_the_full_answer(run, rule, luck):
    truth, _ = run(records(*luck))
    found, said = run(without_fathers(records(*luck)), "--male-recruits", rule)
    assert_close(found, truth)
    assert "fathers_assumed" in found["warnings"] and "Recruits credited" not in said
    females = records(*luck).query("sex == 'F'")
    found, said = run(pd.concat([females, females[:1].assign(sex="U")]), "--male-recruits", rule)
    assert_close(found, truth)
    assert "males survive as females do" in said and "Recruits credited" not in said


def test_mothers_without_any_males_are_not_suspected_of_counting_births(tmp_path):
    females = records().query("sex == 'F'").drop(columns="state")
    said = estimate(write(tmp_path / "a.csv", females)).err
    assert "no usable records of males" in said and "Recruits credited" not in said
    said = estimate(write(tmp_path / "b.csv", births(females))).err
    assert "probably counts births" in said


def test_assumed_fathers_do_not_depend_on_how_many_males_were_marked(run):
    rows = without_fathers(records())
    few = rows[(rows["sex"] == "F") | (rows.index % 20 == 0)]
    found, truth = (run(each, "--male-recruits", "random")[0] for each in (few, rows))
    assert_close(found, truth, ("lambda", "ne_over_n"))


def test_the_stated_skew_gives_the_answer_for_males_with_that_skew(run):
    truth, _ = run(records(0, 2))
    flags = "--male-recruits", "random", "--male-skew", 2
    found, said = run(without_fathers(records(0, 2)), *flags)
    assert found["ne_over_n"] > 1.15 * truth["ne_over_n"]
    assert found["ne_over_n_skewed"] == pytest.approx(truth["ne_over_n"], rel=0.03)
    # For an exponential, the best fifth holds 0.2 (1 + ln 5).
    assert "best fifth held 52%" in run(without_fathers(records()), *flags[:2])[1]


def test_ideal_mothers_and_random_fathers(run):
    ideal = LifeHistory(Rates(0.0, 2.0), Rates(0.0))
    rows = simulate(ideal, 5000, 6, np.random.default_rng(1)).records()
    found, _ = run(without_fathers(rows), "--male-recruits", "random", "--age-classes", 1)
    assert found["ne_over_n"] == pytest.approx(1, rel=0.03)


@pytest.mark.parametrize("more", [[], ["--first-year-survival", SURVIVAL]])
def test_births_are_recognised_and_the_advice_gives_the_answer(run, more):
    assert "--offspring births" in run(births(records()))[1]
    found, said = run(births(records()), "--offspring", "births", *more)
    assert_close(found, run(records())[0])
    assert "survival of 30%" in said and "Recruits credited" not in said


@pytest.mark.parametrize(("newborn", "flags"), [(0, []), (0, ["--first-age", 0]), (1, [])])
def test_a_census_after_breeding_is_recognised_and_corrected(run, newborn, flags):
    rows = after_breeding(records())
    rows["age"] += newborn
    assert "--census-timing after_breeding" in run(rows, *flags)[1]
    assert_close(run(rows, "--census-timing", "after_breeding")[0], run(records())[0])


def test_a_count_after_breeding_loses_its_newborns(run, tmp_path):
    rows = after_breeding(records())
    census = write(tmp_path / "n.csv", rows.groupby("year").size().reset_index(name="n"))
    found, _ = run(rows, "--census-timing", "after_breeding", "--census", census)
    assert_close(found, run(records())[0])


def test_late_breeders_are_not_taken_for_newborns(run):
    life = LifeHistory(Rates(0.7, [0, 0.9]), Rates(0.7, [0, 1]), fecundity_year_sd=0.2)
    for seed in range(5):
        rows = simulate(life, 100, 8, np.random.default_rng(seed), 2001).records()
        assert "after breeding" not in run(rows)[1]
