"""Whatever shape a study keeps its data in, they give the same records."""

import pandas as pd
import pytest
from table_shapes import COLUMNS, SHAPES, Shapes, derive


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SHAPES)
def test_one_population_in_every_shape(tmp_path, shape, seed):
    population = Shapes(seed)
    records, said = derive(tmp_path, *getattr(population, shape)())
    assert records is not None, said
    truth = population.truth.sort_values(["id", "year"], ignore_index=True)
    done = records["year"] < population.end
    found = records[done].reset_index(drop=True)[COLUMNS]
    pd.testing.assert_frame_equal(found, truth, check_dtype=False)
    assert records["survived"][~done].isna().all()
    assert (~done).sum() == (population.rows["year"] == population.end).sum()


def test_two_species_are_never_pooled(tmp_path):
    files, flags = Shapes(0).spi_birds_1()
    records, said = derive(tmp_path, files, flags[:-2])
    assert records is None and "CYACAE and PARMAJ" in said and "--species" in said


def test_broods_that_are_missing_are_named(tmp_path):
    files, flags = Shapes(0).litters()
    assert "--broods FILE" in derive(tmp_path, files, flags[2:])[1]
    lost = files["b.csv"]["brood"].iloc[0]
    said = derive(tmp_path, files | {"b.csv": files["b.csv"].iloc[1:]}, flags)[1]
    assert f"Broods that the table of broods lacks: 1 ({lost})" in said


def fates(records, animal):
    own = records[records["id"] == animal].fillna(-1)
    return dict(zip(own["year"], own["survived"].astype(int), strict=True))


ANNUAL = """id,year,sex,age,recruits,death_year
gap,2001,F,1,0,2003
gap,2003,F,3,1,2003
late,2001,F,1,0,2002
lost,2001,M,1,0,
old,2003,M,1,0,
old,2004,M,2,0,
"""


def test_survival_from_a_year_of_death(tmp_path):
    records, _ = derive(tmp_path, {"a.csv": ANNUAL})
    assert fates(records, "gap") == {2001: 1, 2002: 1, 2003: 0}
    assert fates(records, "late") == {2001: 1, 2002: 0}
    assert fates(records, "lost") == {2001: -1} and fates(records, "old") == {2003: 1, 2004: -1}
    assert records.query("id == 'gap'")["recruits"].isna().tolist() == [False, True, False]
    records, _ = derive(tmp_path, {"a.csv": ANNUAL}, ["--study-end", 2005])
    assert fates(records, "old") == {2003: 1, 2004: 1}


def test_survival_from_the_next_row_is_a_warning_until_confirmed(tmp_path):
    table = {"a.csv": ANNUAL.replace("death_year", "note")}
    records, said = derive(tmp_path, table)
    assert fates(records, "lost") == {2001: 0} and fates(records, "gap") == {
        2001: 1,
        2002: 1,
        2003: 0,
    }
    assert "warning: population: a.csv: no column gives survival" in said
    assert (
        "note: population: a.csv: no col" in derive(tmp_path, table, ["--column", "survived="])[1]
    )


def test_a_mover_survives_in_its_next_row_elsewhere(tmp_path):
    rows = "site,id,year,sex,age,recruits\nA,a,2001,F,1,0\nB,a,2002,F,2,0\nA,b,2002,F,1,0\n"
    assert fates(derive(tmp_path, {"a.csv": rows})[0], "a")[2001] == 1


def test_deaths_and_departures_beside_sightings(tmp_path):
    sightings = "id,year,death_date,departure_date\nd,2001,2004-03-01,\ng,2001,,2003-05-01\n"
    sightings += "".join(f"s,{year},,\n" for year in range(2001, 2007))
    files = {"a.csv": sightings, "p.csv": "id,dam,sire,born\nd,,,2000\ng,,,2000\ns,,,2000\n"}
    records, _ = derive(tmp_path, files, ["--pedigree", "p.csv"])
    assert fates(records, "d") == {2001: 1, 2002: 1, 2003: 1, 2004: 0}
    assert fates(records, "g") == {2001: 1, 2002: 1, 2003: -1}


def test_a_yearly_migration_is_no_departure_from_the_study(tmp_path):
    files, flags = Shapes(0).sightings()
    plain, _ = derive(tmp_path, files, flags)
    files["a.csv"] = files["a.csv"].assign(departure=files["a.csv"]["year"].astype(str) + "-09-01")
    records, said = derive(tmp_path, files, flags)
    assert records.equals(plain) and "yearly migration" in said


def test_sites_that_number_their_own_animals(tmp_path):
    rows = "site,id,year,sex,age,recruits,death_year\nA,1,2000,F,1,0,2000\nA,2,2002,F,1,0,\n"
    rows += "B,1,2002,F,1,0,2003\n"
    assert fates(derive(tmp_path, {"a.csv": rows})[0], "1")[2000] == 0
    said = derive(tmp_path, {"a.csv": rows + "B,1,2003,F,2,0,2004\n"})[1]
    assert "row 5, column 'death_year': death_year is 2004 for id 1" in said


def test_headers_of_other_shapes_do_not_disturb_annual_records(tmp_path):
    rows = Shapes(0).truth
    more = rows.assign(site_id=range(len(rows)), birth="yes", indv_id="x", death_date="spring")
    assert derive(tmp_path, {"a.csv": more})[0].equals(derive(tmp_path, {"a.csv": rows})[0])


def test_a_father_in_the_animals_own_row_is_kept_beside_its_litter(tmp_path):
    population = Shapes(0)
    files, flags = population.litters()
    plain, _ = derive(tmp_path, files, flags)
    files["a.csv"]["sire"] = population.animals["father"]
    files["b.csv"] = files["b.csv"].drop(columns="father")
    assert derive(tmp_path, files, flags)[0].equals(plain)


def test_an_unreadable_year_adds_no_records(tmp_path, monkeypatch):
    monkeypatch.setattr("neflow.limits.ROWS", 100)
    said = derive(tmp_path, {"a.csv": ANNUAL.replace("gap,2001", "gap,spring")})[1]
    assert "'spring' is not a year" in said and "over the limit" not in said


def test_a_cohort_is_preferred_to_a_date_of_birth_with_a_warning(tmp_path):
    table = {"a.csv": "id,year,sex,cohort,dob,survived,recruits\na,2005,F,2003,2003-04-28,1,0\n"}
    records, said = derive(tmp_path, table, ["--census-date", "05-01"])
    assert records["age"].tolist() == [2] and "another season than 'cohort': 1" in said
    records, said = derive(tmp_path, table, ["--census-date", "05-01", "--column", "birth_year="])
    assert records["age"].tolist() == [3] and "another season" not in said


def test_a_catalogue_whose_last_season_has_just_begun_buries_nobody(tmp_path):
    population = Shapes(0)
    files, _ = population.catalogue()
    young = files["a.csv"].tail(20).assign(birth_year=population.end, mother="", father="")
    young = young.assign(id="y" + young["id"], **{"Last seen": population.end})
    files["a.csv"] = pd.concat([files["a.csv"], young], ignore_index=True)
    plain, _ = derive(tmp_path, files)
    seen = files["a.csv"]["Last seen"]
    files["a.csv"]["Last seen"] = seen.mask(seen.index == seen.idxmax(), population.end + 1)
    records, said = derive(tmp_path, files)
    assert records.equals(plain) and "unfinished fieldwork" in said


def test_animals_that_vanish_with_no_death_are_named(tmp_path):
    said = derive(tmp_path, {"a.csv": ANNUAL})[1]
    assert "warning: population: Animals whose rows stop with no death" in said
    assert "1 (lost)" in said
    assert "rows stop" not in derive(tmp_path, *Shapes(0).death_year())[1]


def test_untidy_spi_birds_tables(tmp_path):
    files, flags = Shapes(0).spi_birds_1()
    plain, _ = derive(tmp_path, files, flags)
    nameless = files | {"a.csv": files["a.csv"].assign(Species="")}
    assert "There are empty cells" in derive(tmp_path, nameless, flags)[1]
    units = pd.DataFrame({"RingSeason": ["(year)"]})
    files["p.csv"] = pd.concat([units, files["p.csv"].assign(RingAge="Chick.")])
    assert derive(tmp_path, files, flags)[0].equals(plain)


def test_counts_of_sons_are_not_read_as_fathers(tmp_path):
    files, flags = Shapes(0).litters()
    name = flags[1]
    files[name] = files[name].iloc[:, :2].assign(Male=2)
    assert "counts of young" in derive(tmp_path, files, flags)[1]


def test_a_species_without_its_column(tmp_path):
    files, flags = Shapes(0).death_year()
    assert "no column of species" in derive(tmp_path, files, [*flags, "--species", "x"])[1]
