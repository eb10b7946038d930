"""Read any table. Each distinct cell is parsed only once, which keeps large files quick."""

import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from neflow import limits
from neflow.arrays import Array
from neflow.errors import MOST_OF_A_KIND, InputError, Problem
from neflow.io.tables import values
from neflow.io.tables.dates import has_months, season_parser, without_doubt
from neflow.io.tables.headers import Kind
from neflow.io.tables.layout import Layout, find_layouts
from neflow.io.tables.regular import read_regular
from neflow.names import fold
from neflow.results import Notice
from neflow.settings import Reading

MOST_FAULTS = 1000


@dataclass(frozen=True)
class Fault:
    """One message that applies to several rows of a file."""

    file: str
    column: str | None
    message: str
    rows: Array

    def problems(self) -> list[Problem]:
        # If a setting mends all the rows, naming one of them is enough.
        named = 1 if "`reading." in self.message else MOST_OF_A_KIND
        rows = self.rows[:named].tolist()
        more = [0] * (len(rows) - 1) + [len(self.rows) - len(rows)]
        pairs = zip(rows, more, strict=False)
        return [Problem(self.file, self.message, row, self.column, count) for row, count in pairs]


@dataclass
class Table:
    """A table's cells by role, with methods that parse a column.

    Parsing adds to `faults`, and `raise_problems` then reports them all at once.
    """

    layout: Layout
    reading: Reading
    rows: Array
    cells: dict[str, tuple[Array, list[str]]]  # by role: each row's index into the distinct texts
    faults: list[Fault] = field(default_factory=list)

    @property
    def file(self) -> str:
        return self.layout.grid.label

    def __contains__(self, role: str) -> bool:
        return role in self.cells

    def __len__(self) -> int:
        return len(self.rows)

    def header(self, role: str) -> str:
        return self.layout.header[self.layout.columns[role]]

    def reject(self, where: Array, role: str | None, message: str) -> None:
        rows = self.rows[where]
        if len(rows):
            column = self.header(role) if role and role in self else None
            self.faults.append(Fault(self.file, column, message, rows))

    def _parse_distinct(
        self, role: str, parser: Callable[[str], Any], missing: Any, required: bool
    ) -> tuple[Array, list[Any]]:
        codes, texts = self.cells.get(role, (np.zeros(len(self), np.int8), [""]))
        marks = values.missing_marks(self.reading.missing)
        parsed, failed = list[Any](texts), {}
        # Most ids stay as they are, and there may be millions of them.
        for code in (
            values.odd_ids(texts, marks) if parser is values.identity else range(len(texts))
        ):
            text, value = texts[code], missing
            if not values.is_missing(text, marks):
                try:
                    value = parser(text)
                except ValueError as error:
                    failed[code] = f"'{text[:60]}' {error}."
            elif required:
                failed[code] = (
                    "the cell is empty or unknown, but this column needs a value. Fill it in."
                )
            parsed[code] = value
        if failed:
            bad = np.flatnonzero(np.isin(codes, list(failed)))
            listed = list(failed)[:MOST_FAULTS]
            for code in listed:
                self.reject(bad[codes[bad] == code], role, failed[code])
            self.reject(bad[~np.isin(codes[bad], listed)], role, "this value is not valid either.")
        return codes, parsed

    def numbers(
        self, role: str, parser: Callable[[str], float] = values.number, required: bool = False
    ) -> Array:
        """A column of floats: NaN where missing, faulty, or the column is absent."""
        codes, parsed = self._parse_distinct(role, parser, np.nan, required)
        return np.array(parsed, dtype=float)[codes]

    def counts(self, role: str, parser: Callable[[str], float] = values.count) -> Array:
        """As `numbers`, but the other cells must show whether the mark in 1,234 is a decimal."""
        texts = self.cells[role][1] if role in self else []
        if "none" not in map(fold, map(str, self.reading.missing)):
            for code in (code for code, text in enumerate(texts) if fold(text) == "none"):
                message = "'none' could be 0 or unknown. Write 0 or NA."
                self.reject(self.cells[role][0] == code, role, message)
        certain = [text for text in texts if not values.MAYBE_THOUSANDS.fullmatch(text)]
        decimal = {
            mark
            for mark in ".,"
            for text in certain
            if text.count(mark) == 1 and text[-1].isdigit()
        }

        def parse(text: str) -> float:
            if values.MAYBE_THOUSANDS.fullmatch(text) and text[-4] not in decimal:
                if decimal:
                    return parser(text.replace(text[-4], ""))
                raise ValueError("could be thousands or a decimal. Write it without the separator")
            return parser(text)

        return self.numbers(role, parse)

    def labels(
        self,
        role: str,
        parser: Callable[[str], str] = values.identity,
        missing: str = "",
        required: bool = False,
    ) -> pd.Categorical:
        codes, parsed = self._parse_distinct(role, parser, missing, required)
        categories = pd.Index(parsed, dtype="str")
        if not categories.is_unique:  # with millions of ids, each pass over them counts
            merged, categories = categories.factorize()
            codes = merged[codes]
        return pd.Categorical.from_codes(codes, categories)

    def sexes(self, role: str = "sex") -> pd.Categorical:
        codes = self.reading.sex_codes
        if role in self and re.search("calculated|genetic", fold(self.header(role))):
            codes = {**codes, "c": "unknown"}  # SPI-Birds writes C for conflicting sexings.
        sexes = self.labels(role, lambda text: values.sex(text, codes), missing="U")
        return sexes.set_categories(["F", "M", "U"])

    def seasons(
        self,
        role: str,
        required: bool = False,
        census_date: str | None = None,
        estimates: bool = False,
    ) -> Array:
        """A column of years or dates, as seasons. With `estimates`, ~1990 is read as 1990."""
        given = self.cells[role][1] if role in self else []
        exact: Callable[[str], str] = str
        if estimates:
            exact = partial(without_doubt, months=has_months(given))
        texts = map(exact, given)
        start = census_date or self.reading.census_date
        day_zero = None if role.endswith("year") else self.layout.grid.day_zero
        parser = season_parser(texts, self.reading.date_order, start, day_zero)
        return self.numbers(role, lambda text: parser(exact(text)), required)

    def flags(self, role: str, test: Callable[[str], bool]) -> Array:
        """Whether each cell's text passes `test`."""
        codes, texts = self.cells.get(role, (np.zeros(len(self), np.int8), [""]))
        return np.array([test(text) for text in texts], dtype=bool)[codes]

    def leave_out(self, where: Array, reason: str) -> None:
        """Drop and count rows, before any column is parsed."""
        if where.any():
            self.layout.skipped[reason] += int(where.sum())
            self.rows = self.rows[~where]
            for role, (codes, texts) in self.cells.items():
                used, kept = np.unique(codes[~where], return_inverse=True)
                self.cells[role] = kept, [texts[code] for code in used]

    def problems(self) -> list[Problem]:
        found = self.layout.problems + [p for fault in self.faults for p in fault.problems()]
        return sorted(found, key=lambda problem: problem.row or 0)

    def skipped(self) -> list[Notice]:
        return [
            Notice("note", "left_out", f"{self.file}: rows left out: {rows:,} ({reason}).")
            for reason, rows in self.layout.skipped.items()
        ]

    def raise_problems(self) -> None:
        if problems := self.problems():
            raise InputError(problems)


def _too_long(layout: Layout) -> InputError:
    message = f"the file is over the limit of {limits.ROWS:,} rows. Split it by population."
    return InputError(Problem(layout.grid.label, message))


def _read_row_by_row(layout: Layout) -> tuple[Array, dict[str, tuple[Array, list[str]]]]:
    rows = array("i")
    columns: list[tuple[int, array[int], dict[str, int]]] = [
        (column, array("i"), {}) for column in layout.columns.values()
    ]
    for number, cells in layout.body():
        rows.append(number)
        for column, codes, seen in columns:
            codes.append(seen.setdefault(cells[column], len(seen)))
    parts = [(np.array(codes), list(seen)) for _, codes, seen in columns]
    return np.array(rows), dict(zip(layout.columns, parts, strict=True))


def read_tables(path: Path, kind: Kind, reading: Reading) -> list[Table]:
    """The file's table; several only from a workbook with `reading.sheet` set to "*"."""
    tables = []
    for layout in find_layouts(Path(path), kind, reading):
        if layout.grid.data.count(b"\n") > limits.ROWS + layout.header_row:
            raise _too_long(layout)
        rows, cells = read_regular(layout) or _read_row_by_row(layout)
        tables.append(Table(layout, reading, rows, cells))
    return tables


def read_table(path: Path, kind: Kind, reading: Reading) -> Table:
    """Read an input that is a single table, so `reading.sheet: "*"` does not apply."""
    if reading.sheet == "*":
        reading = replace(reading, sheet=None)
    return read_tables(path, kind, reading)[0]
