"""The quick reader of regular text tables gives what the csv module gives."""

import csv

import numpy as np
import pytest

from neflow.io.records.kinds import RECORDS
from neflow.io.tables import regular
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
