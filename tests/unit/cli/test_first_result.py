"""A refusal leads to a result."""

import re
import shlex
from dataclasses import fields

import pytest
from field_files import estimate, numbers, simulated_pedigree, simulated_records, write

from neflow.api import estimate as from_python
from neflow.cli import main
from neflow.settings import Reading, Settings

RECORDS = simulated_records()


def test_the_flags_that_a_refusal_gives_read_the_table(tmp_path):
    names = {"year": "Saison", "sex": "M/F", "survived": "Back next spring"}
    path = write(tmp_path / "a.csv", RECORDS.drop(columns="id").rename(columns=names))
    advice = re.search("looks like annual records.* read it with (.*)\\.", estimate(path).err)[1]
    flags = shlex.split(re.sub(r" \(or [^)]*\)", "", advice))
    assert numbers(estimate(path, *flags)) == numbers(estimate(write(tmp_path / "b.csv", RECORDS)))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (
            RECORDS[["id", "year", "sex"]],
            "looks like sightings. Add their pedigree with --pedigree",
        ),
        (simulated_pedigree(), "looks like a pedigree"),
        (RECORDS.groupby("year").size().reset_index(name="N"), "looks like a census"),
        (RECORDS.drop(columns="sex"), "--unknown-sex pool"),
        (simulated_pedigree().assign(Ende=2009), "--column death_date=Ende"),
    ],
)
def test_a_refusal_says_what_the_table_looks_like(tmp_path, table, words):
    assert words in estimate(write(tmp_path / "a.csv", table)).err


def test_errors_of_one_kind_are_summed_up(tmp_path):
    rows = RECORDS.assign(recruits=[f"x{n}" for n in range(len(RECORDS))])
    lines = estimate(write(tmp_path / "a.csv", rows)).err.splitlines()
    assert len(lines) == 5 and "row 2, column 'recruits': 'x0'" in lines[0]
    assert f"{len(rows) - 4} more rows have this kind of problem: 6, 7," in lines[-1]


def test_pooling_needs_no_sex_column(tmp_path):
    unsexed = write(tmp_path / "a.csv", RECORDS.assign(sex="U"))
    without = write(tmp_path / "b.csv", RECORDS.drop(columns="sex"))
    outcomes = [estimate(path, "--unknown-sex", "pool") for path in (unsexed, without)]
    assert numbers(outcomes[0]) == numbers(outcomes[1]) and "births" not in outcomes[1].err


def test_every_setting_of_the_estimate_has_a_flag(capsys):
    with pytest.raises(SystemExit):
        main(["estimate", "--help"])
    flags = set(re.findall(r"--([a-z-]+)", capsys.readouterr().out))
    names = {each.name for kind in (Settings, Reading) for each in fields(kind)}
    names = {name.replace("_", "-") for name in names - {"blocks", "reading", "structures"}}
    assert names - flags == {"columns", "sex-codes"} and {"column", "sex-code"} <= flags


@pytest.mark.filterwarnings("ignore::neflow.api.NeflowWarning")
def test_flags_mean_what_the_settings_do(tmp_path):
    path = write(tmp_path / "a.csv", RECORDS)
    flags = "--years 2002-2007 --census-years 2003,2004 --age-classes female=3,male=2 "
    flags += "--tied-ages female=2-3 --no-balance-sexes --assigned-share female=1,male=0.9"
    settings = {
        "years": [2002, 2007],
        "census_years": [2003, 2004],
        "age_classes": {"female": 3, "male": 2},
        "tied_ages": {"female": [[2, 3]]},
        "balance_sexes": False,
        "assigned_share": {"female": 1, "male": 0.9},
        "bootstrap": {"replicates": 0},
    }
    expected = from_python(path, settings=settings)["ne"][0]
    assert estimate(path, *flags.split()).table["ne"][0] == pytest.approx(expected)
    assert estimate(path).table["ne"][0] != pytest.approx(expected)
