"""Each untidy form must give the clean file's result."""

import unicodedata

import openpyxl
import pandas as pd
import pytest
from field_files import estimate, numbers, simulated_records, write
from hypothesis import given
from hypothesis import strategies as st

from neflow.io.tables import values
from neflow.io.tables.cells import read_rows
from neflow.io.tables.dates import season_parser

CLEAN = simulated_records(population="Nesøy")
TEXT = CLEAN.to_csv(index=False)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return numbers(estimate(write(tmp_path_factory.mktemp("clean") / "r.csv", CLEAN)))


def changed(**columns):
    return CLEAN.assign(**columns).to_csv(index=False)


def alternate(*spellings):
    return [spellings[row % len(spellings)] for row in range(len(CLEAN))]


FORMS = {
    "tabs": TEXT.replace(",", "\t"),
    "spaces": TEXT.replace(",", "  "),
    "decimal commas": CLEAN.astype({"age": float, "survived": float}).to_csv(
        index=False, sep=";", decimal=","
    ),
    "R row names": CLEAN.to_csv(sep=" ", index_label=False, quoting=2),
    "R write.csv": CLEAN.to_csv(quoting=2),
    "title and empty rows": "Sparrows, by year; all ages\n\n"
    + TEXT.replace("\nA2", "\n,,,,,,\n\nA2"),
    "comments": "# exported\n" + TEXT + "# the end\n",
    "units and totals": TEXT.replace("\n", "\n,,,(years),,count,\n", 1) + "Total,,,,251,498,\n",
    "subtotals": TEXT.replace("\nA2", f"\nTotal,{CLEAN['year'].min()},,,,35,\nA2"),
    "subtotals after the year": CLEAN[["year", *CLEAN.columns.drop("year")]]
    .to_csv(index=False)
    .replace("\n", f"\n{CLEAN['year'].min()},Total:,,,,35,\n", 9),
    "repeated header": TEXT + TEXT.splitlines()[0] + "\n",
    "trailing separators": TEXT.replace("\n", ",\n"),
    "old Mac line ends": TEXT.replace("\n", "\r"),
    "synonyms": "Ring no.,ÅR,Kjønn,Age (years),Own_Survival,N recruits,Island"
    + TEXT[TEXT.index("\n") :],
    "sex in words": changed(sex=CLEAN["sex"].map({"F": "Hunn", "M": " male "})),
    "yes and no": changed(survived=CLEAN["survived"].map({1: "TRUE", 0: "dead"})),
    "died": changed(survived=1 - CLEAN["survived"]).replace("survived", "Dead"),
    "open age": changed(age=CLEAN["age"].astype(str).mask(CLEAN["age"] > 90, "90+")),
    "birth year": changed(age=CLEAN["year"] - CLEAN["age"]).replace(",age,", ",hatch year,"),
    "dates": changed(year="03/04/" + CLEAN["year"].astype(str)).replace("year", "date"),
    "split seasons": changed(year=[f"{y}/{(y + 1) % 100:02}" for y in CLEAN["year"]]),
    "spellings": changed(population=alternate("Nesøy", "NESØY", "nesøy ")),
    "quoted notes": changed(notes=alternate("", 'ringed, "left"\nleg')),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form, expected, tmp_path):
    (tmp_path / "r.txt").write_bytes(FORMS[form].encode())
    assert numbers(estimate(tmp_path / "r.txt")) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "latin-1", "cp1252"])
def test_encodings(encoding, expected, tmp_path):
    (tmp_path / "r.csv").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    outcome = estimate(tmp_path / "r.csv")
    assert numbers(outcome) == expected
    assert outcome.table[["population", "name"]].to_numpy().tolist() == [["nesoy", "Nesøy"]]


def test_another_scripts_code_page_is_pointed_out(tmp_path):
    (tmp_path / "r.csv").write_bytes(changed(population="Остров").encode("cp1251"))
    assert "reading.encoding" in estimate(tmp_path / "r.csv").err
    assert estimate(tmp_path / "r.csv", "--encoding", "cp1251").table["name"][0] == "Остров"


def test_unicode_forms_and_mixed_encodings_are_one_place(expected, tmp_path):
    text = changed(population=alternate("Rånes", unicodedata.normalize("NFD", "Rånes")))
    half = text.index("\n", len(text) // 2)
    (tmp_path / "r.csv").write_bytes(
        text[:half].encode() + unicodedata.normalize("NFC", text[half:]).encode("latin-1")
    )
    assert numbers(estimate(tmp_path / "r.csv")) == expected


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the study"])
    for name, frame in sheets.items():
        sheet = book.create_sheet(name)
        for row in [["A title"], [], list(frame), *frame.to_numpy().tolist()]:
            sheet.append(row)
    book.save(path)
    return path


def test_workbook_sheets(expected, tmp_path):
    assert numbers(estimate(workbook(tmp_path / "one.xlsx", Data=CLEAN))) == expected
    two = workbook(
        tmp_path / "two.xlsx", Early=CLEAN.query("year < 2005"), Late=CLEAN.query("year >= 2005")
    )
    assert "reading.sheet" in estimate(two).err
    assert numbers(estimate(two, "--sheet", "*")) == expected
    assert estimate(two, "--sheet", "late").table["n_seasons"][0] == 4


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "#N/A", "?", "-", ".", "NULL"])
def test_missing_marks_are_unknown_not_zero(mark, tmp_path):
    last = CLEAN["year"] == 2008
    marked = CLEAN.astype(str).mask(
        pd.DataFrame({"survived": last, "recruits": last}).reindex(
            columns=CLEAN.columns, fill_value=False
        ),
        mark,
    )
    outcome, without = (
        estimate(write(tmp_path / "a.csv", marked)),
        estimate(write(tmp_path / "b.csv", CLEAN[~last])),
    )
    assert outcome.table["ne_over_n"][0] == without.table["ne_over_n"][0]
    assert f"left out: {last.sum()} (survival and recruits both unknown)" in outcome.err


def test_an_open_age_counts_in_the_last_class_only(tmp_path):
    path = write(
        tmp_path / "a.csv", CLEAN.assign(age=CLEAN["age"].astype(str).mask(CLEAN["age"] >= 3, "3+"))
    )
    exact = estimate(write(tmp_path / "b.csv", CLEAN), "--age-classes", 3)
    assert estimate(path, "--age-classes", 3).table["ne_over_n"][0] == exact.table["ne_over_n"][0]
    assert "Set `age_classes` to 3 or fewer" in estimate(path, "--age-classes", 4).err


def test_numeric_sex_needs_its_setting(expected, tmp_path):
    path = write(tmp_path / "r.csv", CLEAN.assign(sex=CLEAN["sex"].map({"M": 1, "F": 2})))
    refused = estimate(path)
    assert refused.status == 1 and "reading.sex_codes" in refused.err and not refused.out
    assert numbers(estimate(path, "--sex-code", "1=male", "--sex-code", "2=f")) == expected


def test_day_and_month_order_is_asked_for_only_when_it_matters(expected, tmp_path):
    dated = CLEAN.assign(year="03/08/" + CLEAN["year"].astype(str)).rename(columns={"year": "date"})
    path = write(tmp_path / "r.csv", dated)
    assert "reading.date_order" in estimate(path, "--census-date", "06-01").err
    assert (
        numbers(estimate(path, "--census-date", "06-01", "--date-order", "day_first")) == expected
    )


@pytest.mark.parametrize(
    ("text", "season"),
    [("2019-05-31", 2018), ("2019-06-01T10:30:00", 2019), ("31.05.2019", 2018),
     ("1 June 2019", 2019), ("May 31, 2019", 2018), ("3. okt 2019", 2019), ("20190531", 2018),
     ("2019", 2019), ("07/05/2019", 2018)],
)  # fmt: skip
def test_dates_fall_in_the_season_that_the_census_opens(text, season):
    assert season_parser([text, "25/01/2019"], None, "06-01")(text) == season


@pytest.mark.parametrize("text", ["1,5,0", "inf", "1e999", "0x10", "1_0", "two", "1..0", "3 4"])
def test_near_numbers_are_refused(text):
    with pytest.raises(ValueError):
        values.number(text)


def test_thousands_in_a_census_are_not_guessed(tmp_path):
    records, census = write(tmp_path / "r.csv", CLEAN), tmp_path / "c.csv"
    census.write_text("year;n\n2001;1.200\n")
    assert "could be thousands or a decimal" in estimate(records, "--census", census).err
    census.write_text("year;n\n2001;1 200\n")
    assert estimate(records, "--census", census).table["n_harmonic_mean"][0] == 1200


@given(
    st.lists(st.text("ab ,;\"'ø0", min_size=1, max_size=6), min_size=3, max_size=3),
    st.sampled_from(",;\t"),
)
def test_any_quoted_cells_come_back(tmp_path_factory, cells, mark):
    frame = pd.DataFrame([cells, list("xyz"), list("123")], columns=list("abc"))
    path = write(tmp_path_factory.mktemp("cells") / "t.csv", frame, sep=mark, quoting=1)
    rows = dict(read_rows(path))
    assert rows.get(2, [""] * 3) == [cell.strip() for cell in cells]
