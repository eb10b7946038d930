"""The quick way to read a text table in which every line is one full row."""

import io

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.io.tables.cells import trim
from neflow.io.tables.layout import Layout
from neflow.ordering import number_alike, row_keys

# These are in bytes. A cell is padded to one of WIDTHS, so that it can be taken as whole numbers.
WIDTHS, WORD, BLOCK = (1, 2, 4, 8, 16, 24, 32), 8, 1 << 17


def _types(data: bytes, start: int, mark: str, columns: int) -> list[str]:
    """Each column's type. Short cells are read as bytes, which spares making a text of each."""
    widest = np.zeros(columns, dtype=np.int64)
    while start < len(data):
        end = data.find(b"\n", start + BLOCK) + 1 or len(data)
        letters = np.frombuffer(data[start:end].removesuffix(b"\n") + b"\n", dtype=np.uint8)
        ends = np.flatnonzero((letters == ord(mark)) | (letters == ord("\n")))
        widths = np.diff(ends, prepend=-1) - 1
        widest = np.maximum(widest, [widths[i::columns].max() for i in range(columns)])
        start = end
    return [next((f"S{width}" for width in WIDTHS if width >= n), "object") for n in widest]


def _distinct(cells: Array) -> tuple[Array, list[str]]:
    """Each cell's index into the distinct texts, and those texts."""
    if cells.dtype == object:
        codes, texts = pd.factorize(cells)
        return codes, list(map(trim, texts))
    words = np.ascontiguousarray(cells).view(f"u{min(cells.itemsize, WORD)}")
    words = words.reshape(len(cells), -1).T
    codes, examples = number_alike(words[0] if len(words) == 1 else row_keys(*words))
    texts = b"\n".join(cells[examples].tolist()).decode().split("\n")
    return codes, list(map(trim, texts))


def read_regular(layout: Layout) -> tuple[Array, dict[str, tuple[Array, list[str]]]] | None:
    """Read with pandas' C parser, if every line below the header is one full data row."""
    data, mark = layout.grid.data, layout.grid.delimiter
    if mark is None:
        return None
    stream = io.BytesIO(data)
    above = b"".join(stream.readline() for _ in range(layout.header_row))
    others = bytes(set(range(256)) - set(f'{mark}\n"'.encode()))
    skeleton = data.translate(None, others).replace(b'""', b"")
    *_, body = skeleton.split(b"\n", layout.header_row)
    body += b"" if data.endswith(b"\n") else b"\n"
    line = mark.encode() * (len(layout.header) + layout.offset - 1) + b"\n"
    count = len(body) // len(line)
    if b'"' in skeleton or len(line) < 2 or body != line * count or len(above) == len(data):
        return None
    first = data[len(above) : data.find(b"\n", len(above))]
    last = data[data.rfind(b"\n", 0, len(data) - 1) + 1 :]
    for row in (first, last):  # where rows of units and of totals stand
        row_cells = [trim(cell).strip('"') for cell in row.decode().split(mark)]
        if layout.not_data(layout.header_row + 1, row_cells):
            return None
    wanted = {role: column + layout.offset for role, column in layout.columns.items()}
    types = _types(data, len(above), mark, len(line))
    try:
        frame = pd.read_csv(
            stream,
            sep=mark,
            header=None,
            usecols=sorted(set(wanted.values())),
            dtype=dict(enumerate(types)),
            na_filter=False,
            skipinitialspace=mark != " ",
        )
    except ValueError:
        return None
    cells = {}
    for role, column in wanted.items():
        codes, texts = _distinct(frame[column].to_numpy())
        if layout.header[layout.columns[role]] in texts or (mark == " " and "" in texts):
            return None
        cells[role] = codes.astype(np.int32), texts
    # Empty rows and comments are for the row-by-row reader to count.
    empty = np.ones(len(frame), dtype=bool)
    for role, (codes, texts) in cells.items():
        if wanted[role] > 0 and empty.any():
            empty &= (np.array(texts, dtype=object) == "")[codes]
    if len(frame) != count or empty.any():
        return None
    return np.arange(count, dtype=np.int32) + layout.header_row + 1, cells
