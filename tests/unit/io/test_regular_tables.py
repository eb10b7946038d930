"""The quick reader of regular text tables gives what the row-by-row reader gives."""

import csv
import random

import numpy as np
import pytest

from neflow.errors import InputError
from neflow.io.records.kinds import RECORDS
from neflow.io.tables import regular, table
from neflow.io.tables.layout import find_layouts
from neflow.settings import Reading

HEADER = ["year", "sex", "age", "survived", "recruits", "id"]


@pytest.mark.parametrize("longest", [2, 3, 4, 5, 8, 9, 16, 17, 24, 25, 32, 33])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("last_line_ends", [True, False])
def test_no_cell_is_cut_short(tmp_path, monkeypatch, longest, quoting, last_line_ends):
    """The longest ids come last, past the first block, and differ only in their last byte."""
    monkeypatch.setattr(regular, "BLOCK", 100)
    stem = "ø" * ((longest - 1) // 2) + "x" * ((longest - 1) % 2)
    ids = [*np.random.default_rng(0).choice(["", "a", "01", "1"], 50), f"{stem}1", f"{stem}2"]
    rows = [[str(2000 + i % 3), "FM"[i % 2], "1", "0", "2", id] for i, id in enumerate(ids)]
    with (path := tmp_path / "a.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=quoting, lineterminator="\n").writerows([HEADER, *rows])
    path.write_bytes(path.read_bytes()[: None if last_line_ends else -1])
    (layout,) = find_layouts(path, RECORDS, Reading())
    _, cells = regular.read_regular(layout)
    for role, column in zip(HEADER, zip(*rows, strict=True), strict=True):
        codes, texts = cells[role]
        assert tuple(texts[code] for code in codes) == column


ODD = ["", " ", '""', '" a"', '"a""b"', "ø", "\xa0", "a\tb", "#1", "Total", " SUM:", "mean", "id"]


def untidy(rng):
    """A small table with odd cells, and rows that are mostly blank or repeat the header."""
    header = rng.sample([*HEADER, "note"], 7)
    rows = [[str(rng.randrange(12)) for _ in header] for _ in range(rng.choice([1, 2, 6]))]
    for row in rows:
        for column in rng.sample(range(7), rng.choice([0, 0, 0, 1, 3, 7])):
            row[column] = rng.choice(["", rng.choice(ODD)])
    if rng.random() < 0.1:
        rows.insert(rng.randrange(len(rows)), header)
    if rng.random() < 0.1:
        rows = [[f"r{number}", *row] for number, row in enumerate(rows)]
    mark = rng.choice(",,;| ")
    return "\n".join(map(mark.join, [header, *rows])) + rng.choice(["", "\n"])


def test_the_quick_reader_declines_or_agrees(tmp_path):
    def cells(rows, columns):
        return list(rows), {r: [texts[c] for c in codes] for r, (codes, texts) in columns.items()}

    agreed, declined = 0, 0
    for seed in range(1500):
        (path := tmp_path / "a.csv").write_bytes(untidy(random.Random(seed)).encode())
        try:
            (layout,) = find_layouts(path, RECORDS, Reading())
        except InputError:
            continue
        quick, slow = regular.read_regular(layout), table._read_row_by_row(layout)
        if quick:
            assert cells(*quick) == cells(*slow) and not layout.skipped, seed
        agreed, declined = agreed + bool(quick), declined + bool(layout.skipped)
    assert agreed > 500 and declined > 100


@pytest.mark.parametrize("last", ["Tromsø", "Sum"])
def test_a_single_row_without_a_line_end(tmp_path, last):
    """An animal that is called Sum has a sex, so it is no row of totals."""
    (path := tmp_path / "a.csv").write_bytes(f"{','.join(HEADER)}\n2005,F,1,,2,{last}".encode())
    assert list(table.read_table(path, RECORDS, Reading()).labels("id")) == [last]
