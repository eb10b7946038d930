import io

import numpy as np
import pandas as pd
import pytest
from field_files import estimate, neflow, simulated_pedigree, simulated_records, write

SIGHTINGS = """id,year,site,sex,born
mum,2001,A,F,2000
mum,2004,A,F,
dad,2001,A,M,2000
dad,2002,B,M,
kid,2001,A,,2001
kid,2002,A,F,
lost,2001,A,M,2001
late,2003,A,M,2001
guest,2002,A,M,
guest,2003,A,M,
other,2004,B,F,2003
"""
PEDIGREE = "id,dam,sire\nkid,mum,dad\nlost,mum,dad\nlate,mum,0\nmum,NA,NA\n"
EXPECTED = """population,id,year,sex,age,survived,recruits
A,dad,2001,M,1,1,1
A,guest,2002,M,,1,0
A,guest,2003,M,2+,0,0
A,kid,2001,F,0,1,0
A,kid,2002,F,1,0,0
A,late,2002,M,1,1,0
A,late,2003,M,2,0,0
A,lost,2001,M,0,0,0
A,mum,2001,F,1,1,2
A,mum,2002,F,2,1,0
A,mum,2003,F,3,1,0
A,mum,2004,F,4,,
B,dad,2002,M,2,0,0
B,other,2004,F,1,,
"""


def derived(tmp_path, sightings, pedigree, *flags):
    outcome = neflow(
        "check", sightings, "--pedigree", pedigree, "--write-records", tmp_path / "out.csv", *flags
    )
    return pd.read_csv(tmp_path / "out.csv", dtype={"age": str}).drop(
        columns=["provenance", "seen"], errors="ignore"
    ), outcome.out


def from_text(tmp_path, sightings=SIGHTINGS, pedigree=PEDIGREE):
    (tmp_path / "s.csv").write_text(sightings)
    (tmp_path / "p.csv").write_text(pedigree)
    return derived(tmp_path, tmp_path / "s.csv", tmp_path / "p.csv")


def test_gaps_last_season_unknown_parents_unknown_ages_immigrants_and_movers(tmp_path):
    records, notes = from_text(tmp_path)
    pd.testing.assert_frame_equal(records, pd.read_csv(io.StringIO(EXPECTED), dtype={"age": str}))
    assert "moved between populations: 1" in notes and "no known parent" in notes


def test_contradictory_sightings_are_warned_of(tmp_path):
    sightings = "id,year,sex,age,dead\na,2001,F,1,yes\na,2002,F,2,\nb,2001,F,1,\nb,2002,M,4,\n"
    _, notes = from_text(tmp_path, sightings)
    assert (
        "found dead: 1 (a)" in notes and "as parents: 1 (b)" in notes and "of birth: 1 (b)" in notes
    )


@pytest.mark.parametrize(("first_age", "shift"), [(1, 0), (0.5, 1)])
def test_a_simulated_population_comes_back(first_age, shift, tmp_path):
    truth, pedigree = simulated_records(), simulated_pedigree()
    span = truth.groupby("id")["year"].transform
    inside = (truth["year"] > span("min")) & (truth["year"] < span("max"))
    seen = truth[~(inside & (np.arange(len(truth)) % 2 == 0))][["id", "year"]]
    pedigree = write(tmp_path / "p.csv", pedigree.assign(birth_year=pedigree["birth_year"] + shift))
    found = estimate(
        write(tmp_path / "s.csv", seen), "--pedigree", pedigree, "--first-age", first_age
    ).table
    expected = estimate(write(tmp_path / "r.csv", truth.query("year < 2008"))).table
    for column in ("n_records", "lambda", "sigma2_dg", "generation_time_observed"):
        assert found[column][0] == pytest.approx(expected[column][0], rel=1e-12)


def test_snow_vole_survival_is_the_authors_phi(external, tmp_path):
    folder = external / "snow_vole"
    records, _ = derived(tmp_path, folder / "ForFluctuatingSelectionRaw.txt", folder / "ped.txt")
    theirs = pd.read_csv(folder / "YearPheno.txt", sep=" ")
    both = records.merge(theirs, left_on=["id", "year"], right_on=["ID", "Year"])
    assert len(both) == len(records) == len(theirs) == 1423
    censored = both["year"] == 2016
    assert both["survived"][censored].isna().all()
    assert (both["survived"] == both["Phi"])[~censored].all()


def test_a_row_that_says_not_seen_is_no_sighting(tmp_path):
    rows = [f"{row},1" for row in SIGHTINGS.splitlines()[1:]]
    sightings = "\n".join(["id,year,site,sex,born,detected", *rows, "kid,2003,A,F,,0"])
    records, notes = from_text(tmp_path, sightings)
    pd.testing.assert_frame_equal(records, pd.read_csv(io.StringIO(EXPECTED), dtype={"age": str}))
    assert "1 (marked as not seen)" in notes
