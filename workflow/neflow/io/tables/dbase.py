"""dBASE tables (dbf), in which studbook programs such as SPARKS keep their data."""

import io
import struct

import shapefile

from neflow.io.tables.book import Book, BookError, Rows, cell_text, check_span

# By the language byte of the header.
CODE_PAGES = {0x01: "cp437", 0x02: "cp850", 0x64: "cp852", 0x65: "cp866", 0x66: "cp865"}
CODE_PAGES |= {0xC8: "cp1250", 0xC9: "cp1251"}
DAMAGED = "this dbf file is damaged or cut short. Export it again, or save it as CSV."


def _rows(data: bytes, encoding: str) -> Rows:
    reader = shapefile.Reader(dbf=io.BytesIO(data), encoding=encoding)
    header = [field[0] for field in reader.fields[1:]]
    check_span("dbf", len(reader) * len(header))
    # A record that was marked as deleted is an empty row, and is counted as one.
    records = reader.iterRecords(deleted_as_None=True)
    return [header, *([cell_text(cell) for cell in record or ()] for record in records)]


def read_dbf(data: bytes, encoding: str | None) -> Book:
    if len(data) < 32:
        raise BookError(DAMAGED)
    count, start, size = struct.unpack("<IHH", data[4:12])
    if not size or len(data) < start + count * size:
        raise BookError(DAMAGED)
    known = encoding or CODE_PAGES.get(data[29])
    for name in [known] if known else ["utf-8", "cp1252", "latin-1"]:
        try:
            rows = _rows(data, name)
        except (shapefile.ShapefileException, ValueError, KeyError, IndexError, struct.error):
            continue
        return Book(f"a dbf table in {name}", [""], {"": rows}.__getitem__)
    raise BookError(f"{DAMAGED} If its text is in another encoding, set --encoding.")
