import numpy as np
import openpyxl
import pytest
from recapture_truth import read as read_histories

from neflow.config.settings import resolve
from neflow.errors import InputError

# Three females 1-0-1, and a male 0-1-1.
EXPECTED = {("101", "F"): 3, ("011", "M"): 1}
SIGHTINGS = "".join(f"f{i},{year},F\n" for i in range(3) for year in (2001, 2003))
SAME = {
    "groups.inp": "/* Group 1=Females\n Group 2=Males */\n101 3 0;\n/* ring 7; */ 011 0 1 ;\n",
    "run_on.txt": "/* group 1: female, group 2: male */\n101 2 0;\n101\n 1 0; 011 0 1;",
    "counts.csv": "y2001;y2002;y2003;Sex;N\n1;0;1;F;3\n0;1;1;male;1\n",
    "titled.csv": "Dippers 2001 2003\n\nsex,2003,2002,2001,freq\nF,1,0,1,3\nM,1,1,0,1.0\n",
    "blanks.tsv": "sex\tt1\tt2\tt3\tn\nF\tx\t\tX\t3\nM\t\tx\tx\t1\n",
    "words.csv": "sex,2001/02,2002/03,2003/04,n\nF,TRUE,FALSE,yes,3\nM,NA,1,1,1\n",
    "letters.csv": "sex,2001,2002,2003,n\nF,Y,N,Y,3\nM,N,Y,Y,1\n",
    "rmark.txt": '"ch" "sex" "freq"\n"1" "101" "Female" 3\n"2" "011" "Male" 1\n',
    "long.csv": f"Ring,Year,sex\n{SIGHTINGS}m,2002,NA\nm,2003,M\nm,2003,M\n",
}


@pytest.fixture
def read(tmp_path):
    def read(name, text, names=(), encoding="utf-8", **settings):
        (tmp_path / name).write_text(text, encoding)
        return read_histories([tmp_path / name], resolve(settings), names)

    return read


def tally(histories):
    totals = {}
    for codes, sex, count in zip(histories.codes, histories.sex, histories.count, strict=True):
        key = "".join("." if code < 0 else str(code) for code in codes), sex
        totals[key] = totals.get(key, 0) + count
    return totals


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", SAME)
def test_every_format_gives_the_same_histories(read, name, encoding):
    assert tally(read(name, SAME[name], encoding=encoding)[0]) == EXPECTED


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the study"])
    sheet = book.create_sheet("birds")
    for row in [[2001, 2002, 2003, "sex", "n"], [1, 0, 1, "F", 3], [0, 1, 1, "M", 1]]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert tally(read_histories([tmp_path / "a.xlsx"], resolve())[0]) == EXPECTED


def test_mark_states_dots_and_losses(read):
    histories, _ = read("a.inp", "A.B 2;\nB0A -1;\n", recapture={"first_year": 1990})
    assert (histories.states, histories.first_year) == (("A", "B"), 1990)
    assert histories.codes.tolist() == [[1, -1, 2], [2, 0, 1]]
    assert (histories.count.tolist(), histories.removed.tolist()) == ([2, 1], [False, True])


def test_a_whole_number_covariate_is_not_taken_for_a_count(read):
    histories, notices = read("a.inp", "101 1 0 95;\n011 0 1 88;\n")
    assert histories.animals == 2
    assert notices[0].level == "warning" and "covariates" in notices[0].message
    named, _ = read("a.inp", "101 3 95;\n011 2 88;\n", recapture={"groups": ["all"]})
    assert named.animals == 5


def test_counts_in_thousands(read):
    assert read("a.csv", "2001;2002;n\n1;0;1.204\n1;1;2 000\n")[0].animals == 3204


def test_a_skipped_year_was_not_surveyed(read):
    assert tally(read("a.csv", "2001,2002,2004\n1,0,1\n")[0]) == {("10.1", "U"): 1}
    assert tally(read("a.csv", "id,year\na,2001\na,2003\n")[0]) == {("1.1", "U"): 1}


def test_ages_are_at_the_first_sighting(read):
    wide, _ = read("a.csv", "2001,2002,age,born\n0,1,,1999\n1,1,juv,\n1,0,adult,\n")
    long, _ = read("b.csv", "id,year,age\na,2002,\na,2003,4\nb,2001,0.5\nc,2001,\n")
    for histories in (wide, long):
        np.testing.assert_array_equal(histories.age, [3, 0, np.nan])


def test_one_population_is_picked_from_a_shared_table(read):
    text = "island,2001,2002\nØst,1,1\nVest,1,0\nøst,0,1\n"
    assert read("a.csv", text, names=("ost", "Øst"))[0].animals == 2
    with pytest.raises(InputError, match="does not name Nord"):
        read("a.csv", text, names=("nord", "Nord"))


def test_doubtful_sightings_are_reported(read):
    text = (
        "id,year,sex,state,dead\na,2001,F,B,0\na,2002,M,b,0\na,2002,M,B,0\na,2002,M,N,0\n"
        "b,2001,F,N,0\nb,2002,F,,0\nb,2003,F,N,0\na,2003,F,,1\n"
    )
    histories, notices = read("a.csv", text)
    assert tally(histories) == {("110", "U"): 1, ("202", "F"): 1}
    codes = {notice.code.removeprefix("recapture_") for notice in notices}
    assert codes == {"two_sexes", "dead", "state_unknown", "two_states"}


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.inp", "101 1;\n101 1;\n11 1;\n1?1 1;\n101 1", ["row 3", "row 4", "row 5", "semicolon"]),
        ("a.inp", "101 1\n110 1;\n111 1;\n111 1;", ["row 1", "semicolon"]),
        ("a.inp", "101 1;\n/* note\n110 1;", ["row 2", "comment does not end"]),
        ("a.inp", "101 1.5;\n", ["not a whole number"]),
        ("a.inp", "000 4;\n", ["no history has a sighting"]),
        ("a.inp", "101 99999999;\n", ["limit is 10,000,000"]),
        (
            "a.csv",
            "2001,2002,n\n1,0,2.5\n1,,1\n1,-1,1\n",
            ["row 2", "row 3", "row 4, column '2002'"],
        ),
        ("a.csv", "2001,2002,n\n1,0,1.000\n", ["thousands"]),
        ("a.csv", "2001,2002\n1,0\n1,1\n1,O\n", ["row 4", "unlike the other states"]),
        ("a.csv", "2001,2002\n1,0\n1,1\n22,14\n", ["row 4", "totals"]),
        ("a.csv", "2001,2002,n\n" + "1,0,1\n1,1,2\n" * 3, ["counts sightings"]),
        ("a.csv", "id,2001,2002\na,1,0\na,1,1\n", ["several rows"]),
        ("a.csv", "y2001,y2002,yr2003\n1,0,1\n", ["yr2003"]),
        ("a.csv", "y98,y99,y00\n1,0,1\n", ["full year"]),
        ("a.csv", "s2001,s2002,kg2001,kg2002\n1,1,3,4\n", ["could be the histories"]),
        ("a.csv", "ch,sex\n101,F\n11,M\n", ["row 3", "leading zeros"]),
        ("a.csv", "ch,n\n10110,2\n1-110,2\n", ["row 3", "not a history"]),
        ("a.csv", "1,0,1\n1,1\n", ["row 2", "not 3 cells"]),
        ("a.csv", "id,year,seen\na,2001,1\na,2002,maybe\n", ["row 3, column 'seen'"]),
        ("a.csv", "2001,2002\n", ["no rows"]),
        ("a.csv", "", ["no capture histories"]),
    ],
)
def test_bad_input_names_its_place_and_remedy(read, name, text, words):
    with pytest.raises(InputError) as caught:
        read(name, text)
    for word in words:
        assert word in str(caught.value)


def test_a_row_of_totals_is_left_out_and_counted(read):
    _, notices = read("a.csv", "ch,n\n10110,2\n01100,3\nTotal,5\n")
    assert any("left out: 1 (row of totals)" in notice.message for notice in notices)
