import pandas as pd
import pytest
from decision_examples import population_of
from field_files import estimate, simulated_records, write

from neflow.analyses.demography.run import analyse

CLEAN = simulated_records(years=12)
FIRST, LAST = CLEAN["year"] == 2001, CLEAN["year"] == 2012
SECOND = CLEAN.index[CLEAN.duplicated("id")][0]  # some animal's second record


def edited(row, **values):
    records = CLEAN.copy()
    records.loc[row, list(values)] = list(values.values())
    return records


def codes(records, tmp_path):
    return str(estimate(write(tmp_path / "r.csv", records)).table["warnings"][0]).split()


def test_sound_data_get_no_warning(tmp_path):
    assert codes(CLEAN, tmp_path) == ["nan"]


@pytest.mark.parametrize("label", ["", "Yhteensä"])
@pytest.mark.parametrize("by", [["year"], ["year", "sex"], []])
def test_rows_of_sums_under_any_label_make_the_verdict_unreliable(label, by, tmp_path):
    sums = (CLEAN if by else CLEAN.assign(year=2012)).groupby(by or "year")["recruits"].sum()
    sums = sums.reset_index()
    sums["id"] = [label and f"{label} {number}" for number in sums.index]
    found = estimate(write(tmp_path / "r.csv", pd.concat([CLEAN, sums]))).table.iloc[0]
    assert "rows_of_sums" in found["warnings"] and found["verdict"] == "unreliable"
    assert found["verdict_reasons"].startswith("Some records look like totals")


def test_a_parent_without_age_or_fate_is_no_row_of_sums(tmp_path):
    records = edited(CLEAN["recruits"].idxmax(), age=None, survived=None)
    assert "rows_of_sums" not in codes(records, tmp_path)


OLD_MALES = (CLEAN["sex"] == "M") & (CLEAN["age"] > 1)
CASES = {
    "recruits_disagree": CLEAN.assign(
        recruits=CLEAN["recruits"].mask(CLEAN["sex"] == "M", CLEAN["recruits"] // 2)
    ),
    "last_season_truncated": edited(LAST, survived=0),
    "first_season_ages": edited(FIRST, age=1),
    "short_series": CLEAN.query("year < 2004"),
    "thin_classes": pd.concat([CLEAN[~OLD_MALES], CLEAN[OLD_MALES].head(15)]),
    "growth_far_from_one": CLEAN.assign(recruits=2 * CLEAN["recruits"]),
    "growth_differs_from_census": CLEAN.assign(recruits=2 * CLEAN["recruits"]),
    "seen_after_death": edited(CLEAN["id"] == CLEAN["id"][SECOND], survived=0),
    "changed_sex": edited(SECOND, sex={"F": "M", "M": "F"}[CLEAN["sex"][SECOND]]),
    "skipped_age": edited(SECOND, age=CLEAN["age"][SECOND] + 1),
    "ages_not_years": CLEAN.assign(age=(CLEAN["age"] + 1) // 2),
    "missing_seasons": CLEAN.query("year != 2005"),
    "many_left_out": edited(CLEAN.index[::5], sex="U"),
    "not_balanced": edited(OLD_MALES, survived=1).assign(recruits=CLEAN["recruits"] // 2),
}


# The corrected estimate allows for these, so they are only noted.
CORRECTED = ["recruits_disagree", "first_season_ages", "thin_classes", "many_left_out"]
CORRECTED += ["growth_far_from_one", "growth_differs_from_census", "not_balanced"]


def levels(records, **settings):
    population = population_of(records, **settings)
    return {notice.code: notice.level for notice in analyse(population, brief=True).notices}


@pytest.mark.parametrize("code", CASES)
def test_each_sign_is_caught(code):
    assert levels(CASES[code], replicates=0)[code] == ("note" if code in CORRECTED else "warning")


def test_intervals_are_doubted_where_a_few_males_father_the_young(root):
    moose = pd.read_csv(root / "resources/moose/records_simulated.csv")
    settings = {"first_age": 0.5, "age_classes": 4, "replicates": 100}
    assert levels(moose, **settings)["few_fathers"] == "warning"
    row = analyse(population_of(moose, **settings), brief=True).tables["populations"].iloc[0]
    assert row["verdict"] == "caution" and "few fathers" in row["verdict_reasons"]


def test_a_population_that_died_out_is_unreliable_but_one_that_was_not_counted_is_not(tmp_path):
    counts = CLEAN.groupby("year").size().rename("n").reset_index()
    records = write(tmp_path / "r.csv", CLEAN)
    gone, uncounted = (
        estimate(records, "--census", write(tmp_path / "n.csv", census, na_rep="NA")).table.iloc[0]
        for census in (
            counts.assign(n=counts["n"].mask(counts["year"] == 2012, n)) for n in (0, None)
        )
    )
    assert gone["verdict"] == "unreliable" and "latest count is 0" in gone["verdict_reasons"]
    assert uncounted["verdict"] != "unreliable"
