"""The files under tests/cases."""

from pathlib import Path

import pandas as pd
import pytest
from field_files import estimate, neflow, numbers
from table_shapes import derive

CASES = Path(__file__).parents[2] / "cases"
PLAIN = CASES / "workbooks/plain.xlsx"


def texts(case, *names):
    return {name: (CASES / "records" / case / name).read_text() for name in names}


def sighted(case, *flags):
    folder = CASES / "records" / case
    return estimate(folder / "sightings.csv", "--pedigree", folder / "pedigree.csv", *flags)


@pytest.mark.parametrize("names", [["studbook.csv"], ["events.csv", "pedigree.csv"]])
def test_studbook(tmp_path, names):
    flags = ["--pedigree", names[1]] if names[1:] else []
    records = derive(tmp_path, texts("studbook", *names), flags)[0].query("age >= 1")
    for animal, last in (("f1", 2006), ("m1", 2005)):
        own = records[records["id"] == animal].set_index("year")["recruits"]
        assert own.index.tolist() == list(range(2001, last + 1))
        assert own[own > 0].to_dict() == {2003: 1, 2004: 1}


def test_minority_site():
    err = sighted("minority_site").err
    assert "south: This population has no records" in err and "bug" not in err


@pytest.mark.parametrize("flags", [[], ["--assigned-share", "yearlings"]])
def test_births(flags):
    err = estimate(CASES / "records/births/records.csv", *flags).err
    assert "217%" in err and "probably counts births" in err and "λ is too high" in err
    assert "Unassigned" not in err


def test_mistyped_column():
    outcome = sighted("mistyped_column", "--column", "population=Hlom")
    assert outcome.status == 1 and "no column is named 'Hlom'" in outcome.err


def test_words(tmp_path):
    files = texts("words", "sightings.csv", "pedigree.csv")
    records, said = derive(tmp_path, files, ["--pedigree", "pedigree.csv"])
    assert "rows left out: 1 (of an unknown animal)" in said and "both a mother" not in said
    assert records["id"].tolist() == ["a", "a"]
    files["sightings.csv"] += "b,2010,M,2009,Alive\nb,2011,M,2009,Alive\nb,2012,M,2009,Alive\n"
    records, _ = derive(tmp_path, files, ["--pedigree", "pedigree.csv"])
    assert records["survived"].tolist()[:2] == [1, 0]


def test_mothers_only():
    path = CASES / "records/mothers_only/records.csv"
    err = estimate(path).err
    assert "No father is known" in err and "--male-recruits" in err and "fewer" not in err
    outcome = estimate(path, "--male-recruits", "random")
    assert "rests on the assumption" in outcome.err and "unknown number" not in outcome.err
    assert outcome.table["male_recruits"][0] == "random"


def test_a_hidden_sheet_is_read_only_by_name():
    path = CASES / "workbooks/hidden.xlsx"
    outcome = estimate(path)
    assert outcome.status == 1 and "--column 'recruits=Young next spring'" in outcome.err
    outcome = estimate(path, "--column", "recruits=Young next spring")
    assert numbers(outcome) == numbers(estimate(PLAIN)) and "old copy" in outcome.err
    assert estimate(path, "--sheet", "old copy").table["n_records"][0] == 320


@pytest.mark.parametrize("name", ["d1904_general", "bigdate"])
def test_a_workbook_reads_as_the_plain_one(tmp_path, name):
    for path in (PLAIN, CASES / f"workbooks/{name}.xlsx"):
        assert neflow("check", path, "--write-records", tmp_path / path.stem).status == 0
    pd.testing.assert_frame_equal(*(pd.read_csv(tmp_path / each) for each in ("plain", name)))
