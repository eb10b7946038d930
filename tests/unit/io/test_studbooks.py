"""The awkward rows of a table with a row for each animal."""

import pytest
from field_files import estimate
from table_shapes import derive

from neflow import limits

HEADER = "id,sex,birth,death,departure,arrival,status,dam,sire\n"


@pytest.fixture
def book(tmp_path):
    def book(*rows, flags=("--study-end", 2010), header=HEADER):
        return derive(tmp_path, {"a.csv": header + "\n".join(rows) + "\n"}, flags)

    return book


def life(records, animal, column="survived"):
    own = records[records["id"] == animal].astype(object).fillna(-1)
    return dict(zip(own["year"], own[column], strict=True))


def test_a_departure_is_an_unknown_fate_even_if_a_death_follows(book):
    records, _ = book("a,F,2000,,2002-06-01,,Shipped,,", "b,F,2000,2005,2002-06-01,,,,")
    assert life(records, "a") == life(records, "b") == {2001: 1, 2002: -1}


@pytest.mark.parametrize(
    "row",
    [
        "a,F,2000,,,,Dead,,",
        "a,F,2000,dead,,,,,",
        "a,F,2000,?,,,,,",
        "a,F,2000,,?,,,,",
        "a,F,2000,,,,missing,,",
    ],
)
def test_the_dead_with_no_date_neither_die_at_birth_nor_live_for_ever(book, row):
    records, said = book(row, "b,F,2000,,,,,,")
    assert set(records["id"]) == {"b"}
    assert "warning: population: Animals that died or left at an unknown date: 1 (a)" in said


def test_a_last_sighting_dates_a_death_but_not_a_loss(book):
    header = "id,sex,born,last_seen,status\n"
    records, _ = book(
        "a,F,2000,2002,dead", "b,F,2000,2002,LTF", "c,F,2007,2008,alive", header=header
    )
    assert life(records, "a") == {2001: 1, 2002: 0} and life(records, "b") == {2001: 1, 2002: -1}
    assert life(records, "c") == {2008: 1, 2009: 1, 2010: -1}


@pytest.mark.parametrize(
    "birth", ["~2000", "c. 2000", "2000?", "2000-06", "Jun 2000", "00/00/2000"]
)
def test_an_estimated_birth(book, birth):
    records, said = book(f"a,F,{birth},2002,,,,,")
    assert life(records, "a", "age") == {2001: 1, 2002: 2} and "estimated birth: 1" in said


def test_founders_are_followed_from_their_arrival(book):
    rows = "a,F,1995,2003,,2001-05-01,,WILD,WILD", "b,F,,2004,,2001,,,", "c,F,<1999,2002,,2001,,,"
    records, _ = book(*rows)
    assert life(records, "a", "age") == {2002: "7", 2003: "8"}
    assert life(records, "b", "age") == {2002: -1, 2003: "2+", 2004: "3+"}
    assert life(records, "c", "age") == {2002: "4+"}


@pytest.mark.parametrize("nobody", ["WILD", "UNK", "MULT", "MULT1", "wild2", "0"])
def test_words_for_an_unknown_parent(book, nobody):
    records, said = book(f"a,F,2000,2002,,,,{nobody},{nobody}")
    assert len(records) == 2 and "has no record" not in said


def test_the_status_says_what_a_single_date_of_leaving_means(book):
    records, _ = book("a,F,2000,2002,,,shipped,,", "b,F,2000,2002,,,dead,,")
    assert life(records, "a") == {2001: 1, 2002: -1} and life(records, "b") == {2001: 1, 2002: 0}


def test_a_recruit_counts_wherever_it_lives(book):
    header = "site,id,sex,born,died,dam\n"
    records, _ = book("A,m,F,2000,2006,", "B,a,F,2002,,m", header=header, flags=())
    assert life(records, "m", "recruits")[2002] == 1


def test_nobody_is_counted_before_its_birth(book):
    rows = "m,F,2000-06-01,2003,,,,,", "a,F,2002-06-01,2002-06-02,,,,m,"
    records, _ = book(*rows, flags=("--first-age", 0.5))
    assert life(records, "m", "age") == {2001: 0.5, 2002: 1.5, 2003: 2.5}
    assert set(records["id"]) == {"m"} and not records["recruits"].sum()


def test_dates_and_months_decide_the_season(book):
    header, flags = "id,sex,birth_year,birth_date,death\n", ("--census-date", "10-01")
    records, _ = book(
        "a,F,2003,2003-04,2004-03", "b,F,2003,2003-03,2005", header=header, flags=flags
    )
    assert life(records, "a", "age") == {2003: 1}


def test_an_arrival_holds_whatever_the_parents(book):
    records, _ = book("m,F,1990,2003,,2001,,,", "a,F,1995,2003,,2001,,m,elsewhere")
    assert life(records, "a") == {2002: 1, 2003: 0}


def test_headers_with_spaces_between_tabs(book):
    header = "Studbook ID\tSex\tBirth Date\tDeath Date\n"
    assert life(book("a\tF\t2000\t2002", header=header)[0], "a") == {2001: 1, 2002: 0}


def test_only_young_that_reach_a_census_are_recruits(book):
    parents = "m,F,2000,2004,,,,,", "f,M,2000,2002-11-01,,,,,"
    young = "a,F,2002,2002,,,,m,f", "b,F,2002,2003,,,,m,f", "c,F,2003-03-01,2005,,,,m,f"
    records, _ = book(*parents, *young)
    assert life(records, "m", "recruits") == {2001: 0, 2002: 1, 2003: 1, 2004: 0}
    assert life(records, "f", "recruits") == {2001: 0, 2002: 2}  # c was born after he died.


def test_young_that_leave_are_recruited_as_often_as_the_rest(book):
    young = [f"s{n},F,2002,{2002 + n % 2},,,,m," for n in range(4)]
    young += [f"g{n},F,2002,,2002,,,m," for n in range(6)]
    assert life(book("m,F,2000,2004,,,,,", *young)[0], "m", "recruits")[2002] == 2 + 3


def test_the_latest_date_ends_the_study_for_the_dead_as_for_the_living(book):
    records, _ = book("a,F,2000,2003,,,,,", "b,F,2000,,,,,,", flags=())
    assert life(records, "a") == life(records, "b") == {2001: 1, 2002: 1, 2003: -1}


def test_a_mistyped_future_date_does_not_keep_the_living_alive(book):
    rows = [f"a{n},F,{2000 + n % 5},,,,,," for n in range(100)]
    records, said = book(*rows, "b,F,2000,2023,,,,,", flags=())
    assert records["year"].max() == 2005 and "Few or no births are listed after 2004" in said


def test_deaths_that_were_never_entered(book):
    said = book(*(f"a{n},F,2000,2002,,,,," for n in range(20)), "b,F,2000,,,,,,")[1]
    assert "far older than the oldest that died (2 years): 1 (b)" in said


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("a,F,2000,1990,,,,,", "row 2, column 'death': this is years before the birth"),
        ("a,F,2000,2002,,,Alive,,", "column 'status': the animal is alive, but"),
        ("a,F,2000,2002,,,,a,", "its own parent"),
        ("a,F,2000,2002,,,,,\na,F,2001,2002,,,,,", "birth_year is 2001 for id a, but 2000"),
        ("a,F,2000,2251,,,,,", "row 2, column 'death': this is in the future"),
        ("a,F,1100,,,,,,", "row 2: this animal would live to 2010"),
    ],
)
def test_impossible_rows(book, row, words):
    records, said = book(row)
    assert records is None and words in said


def test_the_limit_on_rows_holds_for_what_a_studbook_expands_to(book, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 15)
    assert "add up to 20 annual records" in book("a,F,2000,,,,,,", "b,F,2000,,,,,,")[1]


def test_a_pedigree_without_deaths_is_not_taken_for_immortals(book):
    records, said = book("a,F,2000,,", header="id,sex,born,dam,sire\n")
    assert records is None and "looks like a pedigree" in said


@pytest.mark.long
def test_the_real_macaques(external):
    path = external / "macaques/deidentified_jmac_ped.csv"
    flags = "--sex-code", "h=unknown", "--age-classes", 6
    assert "No father is known" in estimate(path, *flags).err
    row = estimate(path, *flags, "--male-recruits", "random").table.iloc[0]
    assert row["n_records"] > 10_000 and row["male_recruits"] == "random"
    assert row["ne_over_n_skewed"] < row["ne_over_n"] < 1 < row["lambda"] < 1.15
