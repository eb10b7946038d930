"""Bad input gets a message with its place, cause and remedy."""

import zipfile

import openpyxl
import pytest
from field_files import estimate, neflow, numbers, simulated_records, write

from neflow import limits

CLEAN = simulated_records()


def refused(*arguments):
    outcome = estimate(*arguments)
    assert outcome.status == 1 and outcome.out == ""
    return outcome.err


def test_all_problems_are_listed_with_file_row_and_column(tmp_path):
    bad = CLEAN.astype(str)
    bad.loc[0, "age"], bad.loc[3, "survived"], bad.loc[9, "recruits"], bad.loc[20, "year"] = (
        "old",
        "2",
        "-1",
        "",
    )
    path = tmp_path / "r.csv"
    path.write_text("A title\n" + bad.to_csv(index=False))
    message = refused(path, tmp_path / "absent.csv")
    for row, column in ((3, "age"), (6, "survived"), (12, "recruits"), (23, "year")):
        assert f"{path}, row {row}, column '{column}': " in message
    assert "absent.csv: no such file" in message


@pytest.mark.parametrize(
    ("records", "flags", "words"),
    [
        (CLEAN.query("sex == 'F'"), [], "no usable records of males"),
        (CLEAN.assign(recruits=0), [], "No recruits are credited to any animal"),
        (
            CLEAN.assign(recruits=CLEAN["recruits"] * (CLEAN["sex"] == "F")),
            [],
            "No father is known",
        ),
        (CLEAN.query("age < 3"), ["--age-classes", 3], "class f3 (females aged 3+) is empty"),
        (CLEAN.assign(recruits=0.5), [], "not a whole number"),
        (CLEAN.assign(age=CLEAN["age"] - 0.5), [], "first_age: 0.5"),
        (CLEAN.drop(columns="recruits"), [], "--column recruits=HEADER"),
        (CLEAN.assign(site="a", island="b"), [], "could all give population"),
        (CLEAN.head(0), [], "no rows below the header"),
        (CLEAN, ["--column", "population=Lokality"], "no column is named 'Lokality'"),
        (CLEAN, ["--column", "recruts=x"], "Did you mean 'recruits'?"),
        (CLEAN, ["--age-classes", 5000], "maximum of 100"),
        (CLEAN, ["--sex-ratio", "nan"], "not a finite number"),
        (CLEAN, ["--bootstrap", 10**9], "maximum of 100000"),
    ],
)
def test_causes_and_remedies(records, flags, words, tmp_path):
    assert words in refused(write(tmp_path / "r.csv", records), *flags)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("X,2003,F,1,0", "has 5 cells"),
        ("X,2003,F,1,5,0,1", "has 7 cells"),
        ('"X,2003,F,1,1,0', "quote"),
    ],
)
def test_a_malformed_row_is_never_skipped(row, words, tmp_path):
    lines = CLEAN.to_csv(index=False).splitlines()
    (tmp_path / "r.csv").write_text("\n".join([*lines[:300], row, *lines[300:]]))
    message = refused(tmp_path / "r.csv")
    assert "row 301" in message and words in message


def test_one_bad_population_spares_the_others(tmp_path):
    good = write(tmp_path / "a.csv", CLEAN.assign(population="a"))
    write(tmp_path / "b.csv", CLEAN.assign(population="b", survived=7))
    outcome = estimate(tmp_path)
    assert outcome.status == 1 and "error: b: Not estimated" in outcome.err
    assert outcome.out == estimate(good).out


def test_a_later_file_fills_in_fates_but_may_not_contradict(tmp_path):
    early = CLEAN.query("year <= 2005").astype(str)
    early.loc[early["year"] == "2005", ["survived", "recruits"]] = "NA"
    write(tmp_path / "seasons/1.csv", early)
    late = CLEAN.query("year >= 2005").reset_index(drop=True)
    write(tmp_path / "seasons/2.csv", late)
    (tmp_path / "seasons/~$2.xlsx").write_text("a spreadsheet's lock file")
    expected = numbers(estimate(write(tmp_path / "all.csv", CLEAN)))
    assert (
        numbers(estimate(tmp_path / "seasons"))
        == numbers(estimate(tmp_path / "seasons/*.csv"))
        == expected
    )
    late.loc[0, "age"] += 1
    write(tmp_path / "seasons/2.csv", late)
    message = refused(tmp_path / "seasons")
    assert "2.csv, row 2, column 'age'" in message
    assert f"1.csv, row {len(CLEAN.query('year < 2005')) + 2}." in message


def test_a_copied_file_without_ids_is_not_counted_twice(tmp_path):
    for name in ("r.csv", "r (copy).csv"):
        write(tmp_path / name, CLEAN.drop(columns="id"))
    assert "counted twice" in refused(tmp_path)


def test_leading_zeros_tell_animals_apart(tmp_path):
    records = CLEAN.assign(id=CLEAN["id"].replace({"A1": "007", "A2": "7"}))
    outcome = estimate(write(tmp_path / "r.csv", records))
    assert outcome.table["n_records"][0] == len(CLEAN) and "leading zeros" in outcome.err


def test_too_many_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 100)
    assert "over the limit of 100 rows" in refused(write(tmp_path / "r.csv", CLEAN))


def test_a_workbook_that_inflates_hugely(tmp_path):
    with zipfile.ZipFile(tmp_path / "r.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 30_000_000)
    assert "inflates from" in refused(tmp_path / "r.xlsx")


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("XFD1048576", 1, "spans"),
        ("F3", "=1+1", "row 3, column 'recruits': '#FORMULA WITH NO STORED VALUE'"),
        ("F3", "#DIV/0!", "row 3, column 'recruits': '#DIV/0!'"),
    ],
)
def test_workbooks_that_cannot_be_read_faithfully(cell, value, words, tmp_path):
    CLEAN.to_excel(tmp_path / "r.xlsx", index=False)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    book.active[cell] = value
    book.save(tmp_path / "r.xlsx")
    assert words in refused(tmp_path / "r.xlsx")


@pytest.mark.parametrize(
    "data", [b"", b"PK\x03\x04broken", b"\xd0\xcf\x11\xe0", bytes(range(256)) * 9]
)
def test_files_that_are_no_tables(data, tmp_path):
    (tmp_path / "r.csv").write_bytes(data)
    assert "r.csv" in refused(tmp_path / "r.csv")


@pytest.mark.parametrize(
    ("rates", "words"),
    [
        ("F,1,0.5,1\nM,1,1.5,1", "row 3, column 'survival': '1.5' is over 1"),
        ("F,1,0.5,1\nF,3,0.5,1\nM,1,0.5,1", "row 3, column 'age': ages must run"),
        ("F,1,0.5,1", "only one sex"),
        ("F,1,0.5,\nM,1,0.5,1", "row 2, column 'recruits'"),
    ],
)
def test_rate_tables(rates, words, tmp_path):
    (tmp_path / "rates.csv").write_text(f"sex,age,survival,recruits\n{rates}\n")
    assert words in refused(write(tmp_path / "r.csv", CLEAN), "--rates", tmp_path / "rates.csv")


def test_check_never_overwrites_a_file(tmp_path):
    path = write(tmp_path / "r.csv", CLEAN)
    before = path.read_bytes()
    assert neflow("check", path, "--write-records", path).status == 1
    assert path.read_bytes() == before
