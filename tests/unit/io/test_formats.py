"""A simulated studbook in each binary format, written by other libraries than read it."""

import datetime
import gzip
import struct
import sys

import pandas as pd
import pytest
import rdata
import xlwt
from field_files import estimate, numbers, write
from odf import opendocument, table, text
from table_shapes import Shapes

from neflow import limits
from neflow.io.tables.cells import read_rows

ANIMALS = Shapes(1, size=60, years=9).animals
BOOK = pd.DataFrame(
    {
        "STUD_ID": ANIMALS["id"] + "ø",
        "SEX": ANIMALS["sex"],
        "BDATE": [datetime.date(year, 6, 1) for year in ANIMALS["birth_year"]],
        "DEATHDATE": [
            None if y is pd.NA else datetime.date(y, 9, 1) for y in ANIMALS["death_year"]
        ],
        "DAM_ID": (ANIMALS["mother"] + "ø").replace("ø", "WILD"),
        "SIRE_ID": (ANIMALS["father"] + "ø").replace("ø", "WILD"),
    }
)
ROWS = [list(BOOK), *BOOK.to_numpy().tolist()]


def as_xls(path, rows=ROWS):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("Book"), xlwt.easyxf(num_format_str="DD/MM/YY")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if cell == "#REF!":
                sheet.row(number).set_cell_error(column, cell)
            else:
                sheet.write(number, column, cell, *[dated] * isinstance(cell, datetime.date))
    book.save(path)


def as_ods(path, rows=ROWS, repeat=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Book")
    for row in rows:
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeat))
        for cell in row:
            facts = {"valuetype": "string"} if cell else {}
            if isinstance(cell, datetime.date):
                facts = {"valuetype": "date", "datevalue": cell.isoformat()}
            elif cell == "#REF!":
                facts = {"valuetype": "string", "stringvalue": "", "formula": "of:=[.#REF!]"}
            line.addElement(element := table.TableCell(**facts))
            if cell:
                element.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.save(path)


def as_dbf(path):
    """dBASE III in code page 850, byte by byte."""
    fields = [(name, b"D" if "DATE" in name else b"C") for name in BOOK]
    sizes = len(BOOK), 33 + 32 * len(fields), 1 + 8 * len(fields)
    data = struct.pack("<4BIHH17xB2x", 3, 99, 1, 1, *sizes, 2)
    data += b"".join(struct.pack("<11sc4xB15x", name.encode(), kind, 8) for name, kind in fields)
    cells = (" " + "".join(str(c or "").replace("-", "").ljust(8) for c in row) for row in ROWS[1:])
    path.write_bytes(data + b"\r" + "".join(cells).encode("cp850") + b"\x1a")


def r_frame():
    return BOOK.map(lambda cell: cell and str(cell)).astype("string").reset_index(drop=True)


def as_rds(path):
    rdata.write_rds(path, r_frame())


def as_rda(path):
    rdata.write_rda(path, {"note": "simulated", "book": r_frame()}, compression="xz")


WRITERS = {"xls": as_xls, "ods": as_ods, "dbf": as_dbf, "rds": as_rds, "rda": as_rda}


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_format_reads_as_the_text_does_and_damage_is_named(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"book.{suffix}")
    assert numbers(estimate(path)) == numbers(estimate(write(tmp_path / "book.csv", BOOK)))
    assert read_rows(path)[1][1][0] == BOOK["STUD_ID"].iloc[0]
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    outcome = estimate(path)
    assert outcome.status == 1 and f"book.{suffix}" in outcome.err and "bug" not in outcome.err


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_limit_on_cells(tmp_path, suffix, monkeypatch):
    WRITERS[suffix](path := tmp_path / f"book.{suffix}")
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 100)
    assert "past the limit of 100" in estimate(path).err


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_an_error_in_a_cell_is_not_a_living_animal(tmp_path, suffix):
    rows = [ROWS[0], [*ROWS[1][:3], "#REF!", *ROWS[1][4:]], *ROWS[2:]]
    WRITERS[suffix](path := tmp_path / f"book.{suffix}", rows)
    assert "row 2, column 'DEATHDATE': '#REF!'" in estimate(path).err


def test_small_files_that_unpack_to_huge_ones(tmp_path):
    as_ods(tmp_path / "a.ods", ROWS[:2], repeat=10**9)
    assert "past the limit" in estimate(tmp_path / "a.ods").err
    (tmp_path / "a.rds").write_bytes(gzip.compress(bytes(30_000_000)))
    assert "inflates" in estimate(tmp_path / "a.rds").err


def test_dates_of_r(tmp_path):
    """R serialises data.frame(d = as.Date(c("2019-05-31", NA))) as these lines."""
    tag = "1026 1 262153 {} {} 16 1 262153 {} {}".format
    lines = f"A 2 262658 131840 787 1 782 2 18047 NA {tag(5, 'class', 4, 'Date')} 254 "
    lines += f"{tag(5, 'names', 1, 'd')} 1026 511 16 1 262153 10 data.frame "
    lines += "1026 1 262153 9 row.names 13 2 NA -2 254 "
    (tmp_path / "a.rds").write_text(lines.replace(" ", "\n"))
    assert [cells for _, cells in read_rows(tmp_path / "a.rds")] == [["d"], ["2019-05-31"], ["NA"]]


def test_without_the_extra_the_message_says_what_to_install(tmp_path, monkeypatch):
    as_rds(tmp_path / "a.rds")
    monkeypatch.setitem(sys.modules, "rdata", None)
    assert "pip install rdata" in estimate(tmp_path / "a.rds").err
