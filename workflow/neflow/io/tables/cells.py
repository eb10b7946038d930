"""Any table file as numbered rows of text cells."""

import csv
import datetime
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from neflow.errors import InputError, Problem
from neflow.io.files import read_bytes
from neflow.io.tables.book import DAY_ZERO_1900, Book, BookError
from neflow.io.tables.text import decode
from neflow.names import fold, listing

Row = tuple[int, list[str]]
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
HEAD_ROWS = 200
_INVISIBLE = " \t\n\xa0\u200b\u200e\u200f\u2009\u202f\u3000"


def trim(cell: str) -> str:
    return cell.strip(_INVISIBLE)


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet of a workbook, or its UTF-8 `data` split at a delimiter."""

    label: str
    description: str
    cells: Callable[[], Iterator[list[str]]]
    sheet: str | None = None
    delimiter: str | None = None
    data: bytes = b""
    day_zero: datetime.date = DAY_ZERO_1900
    hidden: tuple[str, ...] = ()  # the workbook's sheets that were passed over for being hidden

    def rows(self) -> Iterator[Row]:
        """Every row with its number, empty ones too."""
        number = 0
        try:
            for number, cells in enumerate(self.cells(), 1):
                yield number, [trim(cell) for cell in cells]
        except csv.Error:
            message = 'a cell does not end. Close or remove its opening quote (").'
            raise InputError(Problem(self.label, message, number + 1)) from None

    def head(self) -> list[Row]:
        """The first rows that hold anything, as far as they can be read."""
        rows: list[Row] = []
        try:
            rows.extend(islice((row for row in self.rows() if any(row[1])), HEAD_ROWS))
        except InputError:
            if self.sheet is not None:
                raise
        return rows


def split(data: bytes, delimiter: str) -> Iterator[list[str]]:
    lines = (line.decode() for line in io.BytesIO(data))
    if delimiter == " ":
        lines = (re.sub("[\t\xa0]", " ", line).strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _open_book(path: Path, data: bytes, encoding: str | None) -> Book | None:
    """Open a binary table file, or return None for text. A library is imported only if needed."""
    if data[:4] in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        from neflow.io.tables.workbooks import read_xls, read_zipped

        return read_zipped(data) if data.startswith(b"PK") else read_xls(data)
    if path.suffix.lower() == ".dbf":
        from neflow.io.tables.dbase import read_dbf

        return read_dbf(data, encoding)
    if path.suffix.lower() in (".rds", ".rda", ".rdata"):
        from neflow.io.tables.r_files import read_r

        return read_r(data, encoding)
    return None


def _sheets(path: Path, book: Book, sheet: str | None) -> list[Grid]:
    """A grid for the named `sheet`, or else for each visible one. Hidden ones are often old."""

    def cells(name: str) -> Iterator[list[str]]:
        try:
            return iter(book.rows(name))
        except BookError as error:
            raise InputError(Problem(str(path), str(error))) from None

    names, hidden = [name for name in book.sheets if fold(name) == fold(sheet or "")], []
    if sheet in (None, "*") or book.sheets == [""]:
        names = [name for name in book.sheets if name not in book.hidden] or book.sheets
        hidden = [name for name in book.hidden if name not in names]
    if not names:
        raise BookError(f"no sheet is named '{sheet}'. Its sheets are {listing(book.sheets, 20)}.")
    return [
        Grid(
            f"{path} [{name}]" if name else str(path),
            book.description,
            partial(cells, name),
            name,
            day_zero=book.day_zero,
            hidden=tuple(hidden),
        )
        for name in names
    ]


def open_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """The candidate readings of a file; the caller picks by what it expects to find."""
    data = read_bytes(path)
    try:
        if book := _open_book(path, data, encoding):
            return _sheets(path, book, sheet)
    except BookError as error:
        raise InputError(Problem(str(path), str(error))) from None
    text, name = decode(path, data, encoding)
    del data  # a large file must not be held three times
    data = text.encode(errors="replace")
    return [
        Grid(
            str(path),
            f"{name} text split at {words}",
            partial(split, data, mark),
            None,
            mark,
            data,
        )
        for mark, words in DELIMITERS.items()
    ]


def _regularity(grid: Grid) -> float:
    """The share of rows that have the usual width, if that is more than one cell."""
    widths = Counter(len(cells) for _, cells in grid.head())
    agreeing = max((count for width, count in widths.items() if width > 1), default=0)
    return agreeing / max(widths.total(), 1) * (0.5 if grid.delimiter == " " else 1)


def read_rows(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Row]:
    """The rows that hold anything, for tables whose headers are not known in advance."""
    grids = open_grids(Path(path), sheet, encoding)
    if grids[0].sheet is not None:
        grids = [grid for grid in grids if len(grid.head()) > 1] or grids[:1]
        if len(grids) > 1:
            names = listing(grid.sheet for grid in grids)
            message = f"sheets {names} all hold rows. Name one in `reading.sheet` (--sheet)."
            raise InputError(Problem(str(path), message))
    scores = [_regularity(grid) for grid in grids]
    best = next(
        grid for grid, score in zip(grids, scores, strict=True) if score >= 0.9 * max(scores)
    )
    return [row for row in best.rows() if any(row[1])]
