"""The quick way to read a text table in which every line is one full row."""

import csv
import io
from collections.abc import Sequence
from itertools import compress
from string import ascii_letters, digits
from typing import NamedTuple

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.io.tables.cells import split, trim
from neflow.io.tables.layout import Layout
from neflow.ordering import number_alike, row_keys

# A cell is padded to one of these numbers of bytes, so that it can be taken as whole numbers.
WIDTHS, WORD = (1, 2, 4, 8, 16, 24, 32), 8
BLOCK = 1 << 17  # Cells are measured this many bytes at a time, which fit the processor's cache.


class Column(NamedTuple):
    """Each row's index into the distinct `texts`. `odd` has the places of those to look at."""

    codes: Array
    texts: list[str]
    odd: Sequence[int]


def _full_rows(layout: Layout, mark: str, columns: int) -> int:
    """The number of lines below the header, or 0 unless each has `columns` cells."""
    data = layout.grid.data
    others = bytes(set(range(256)) - set(f'{mark}\n"'.encode()))
    skeleton = data.translate(None, others).replace(b'""', b"")
    skeleton += b"" if data.endswith(b"\n") else b"\n"
    *_, body = skeleton.split(b"\n", layout.header_row)
    count = len(body) // columns
    line = mark.encode() * (columns - 1) + b"\n"
    return count if b'"' not in skeleton and body == line * count else 0


def _types(data: bytes, start: int, mark: str, columns: int, wanted: list[int]) -> dict[int, str]:
    """The `wanted` columns' types. Short cells are read as bytes, which spares making texts.

    Every line must have `columns` cells, as pandas cuts short a cell that is wider than its type.
    """
    widest = np.zeros(len(wanted), dtype=np.int64)
    while start < len(data):
        end = data.find(b"\n", start + BLOCK) + 1 or len(data)
        letters = np.frombuffer(data[start:end].removesuffix(b"\n") + b"\n", dtype=np.uint8)
        ends = np.flatnonzero((letters == ord(mark)) | (letters == ord("\n")))
        widths = np.diff(ends, prepend=-1) - 1
        widest = np.maximum(widest, [widths[i::columns].max() for i in wanted])
        start = end
    types = (next((f"S{width}" for width in WIDTHS if width >= n), "object") for n in widest)
    return dict(zip(wanted, types, strict=True))


def _odd(lines: bytes) -> list[int]:
    """The places of the `lines` that are unlike most ids, of which there may be millions.

    A usual id starts with a letter or digit and ends in a digit, so it needs no trimming, and is
    neither a comment nor a word for a total.
    """
    letters = np.frombuffer(lines + b"\n", dtype=np.uint8)
    ends = np.flatnonzero(letters == ord("\n"))
    first, last = letters[np.r_[0, ends[:-1] + 1]], letters[ends - 1]
    opens, closes = (list(each.encode()) for each in (ascii_letters + digits, digits))
    odd: list[int] = np.flatnonzero(~(np.isin(first, opens) & np.isin(last, closes))).tolist()
    return odd


def _distinct(cells: Array) -> Column:
    if cells.dtype == object:
        codes, texts = pd.factorize(cells)
        return Column(codes.astype(np.int32), list(map(trim, texts)), range(len(texts)))
    words = np.ascontiguousarray(cells).view(f"u{min(cells.itemsize, WORD)}")
    words = words.reshape(len(cells), -1).T
    codes, examples = number_alike(words[0] if len(words) == 1 else row_keys(*words))
    lines = b"\n".join(cells[examples].tolist())
    column = Column(codes.astype(np.int32), lines.decode().split("\n"), _odd(lines))
    for place in column.odd:
        column.texts[place] = trim(column.texts[place])
    return column


def _all_data(layout: Layout, mark: str, start: int, read: dict[int, Column]) -> bool:
    """Whether no row is to be left out. Only the rows that may be are split and looked at."""
    doubtful = np.zeros(len(read[0].codes), dtype=bool)
    doubtful[0] = True
    for column, (codes, texts, odd) in read.items():
        telling = [place for place in odd if layout.is_telling(column, texts[place])]
        if column == 0 and layout.header[0] in texts:  # The header may be repeated.
            telling += [place for place, text in enumerate(texts) if text == layout.header[0]]
        if telling:
            doubtful |= np.isin(codes, telling)
    places = np.flatnonzero(doubtful)
    stream = io.BytesIO(layout.grid.data)
    stream.seek(start)
    lines = b"".join(compress(stream, doubtful[: places[-1] + 1].tobytes()))
    rows = zip((places + layout.header_row + 1).tolist(), split(lines, mark), strict=True)
    try:
        return not any(layout.not_data(number, list(map(trim, cells))) for number, cells in rows)
    except csv.Error:  # The row-by-row reader will say which row is at fault.
        return False


def read_regular(layout: Layout) -> tuple[Array, dict[str, tuple[Array, list[str]]]] | None:
    """Read with pandas' C parser, if every line below the header is one full data row."""
    data, mark = layout.grid.data, layout.grid.delimiter
    columns = len(layout.header) + layout.offset
    # Cells that are parted by spaces cannot be counted, as a tab or a run of spaces parts them too.
    if mark is None or mark == " " or columns < 2:
        return None
    if not (count := _full_rows(layout, mark, columns)):
        return None
    stream = io.BytesIO(data)
    start = sum(len(stream.readline()) for _ in range(layout.header_row))
    places = {role: column + layout.offset for role, column in layout.columns.items()}
    wanted = sorted({0, *places.values()})
    try:
        frame = pd.read_csv(
            stream,
            sep=mark,
            header=None,
            usecols=wanted,
            dtype=_types(data, start, mark, columns, wanted),
            na_filter=False,
            skipinitialspace=True,
        )
    except ValueError:
        return None
    read = {column: _distinct(frame[column].to_numpy()) for column in wanted}
    if len(frame) != count or not _all_data(layout, mark, start, read):
        return None
    rows = np.arange(count, dtype=np.int32) + layout.header_row + 1
    return rows, {role: read[column][:2] for role, column in places.items()}
