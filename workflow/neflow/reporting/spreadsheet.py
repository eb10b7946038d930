"""One workbook with every table and a dictionary of their columns."""

import datetime
import io
import math
from typing import Any

import pandas as pd
import xlsxwriter

from neflow.reporting.dictionary import table_words

ROWS_PER_SHEET = 1_000_000
CELLS_IN_MEMORY = 500_000  # Writing from memory is quicker, up to this size.


def _dictionary(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = [
        (name, words.title, column, words.meaning(column))
        for name, words in table_words().items()
        for column in tables.get(name, ())
    ]
    return pd.DataFrame(rows, columns=["table", "holds", "column", "meaning"])


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    """By type, so that text can never become a formula, a link or a number."""
    if isinstance(value, str):
        if value:
            sheet.write_string(row, column, value)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, (int, float)) and math.isfinite(value):
        sheet.write_number(row, column, value)
    elif not pd.isna(value):
        sheet.write_string(row, column, str(value))


def workbook(tables: dict[str, pd.DataFrame]) -> bytes:
    data = io.BytesIO()
    ordered = {name: tables[name] for name in table_words() if name in tables}
    large = sum(table.size for table in tables.values()) > CELLS_IN_MEMORY
    with xlsxwriter.Workbook(data, {"constant_memory": large, "in_memory": not large}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same bytes every run
        bold = book.add_format({"bold": True})
        for name, table in ({"dictionary": _dictionary(tables)} | ordered).items():
            for part, start in enumerate(range(0, max(len(table), 1), ROWS_PER_SHEET)):
                sheet = book.add_worksheet(f"{name}_{part + 1}" if part else name)
                sheet.freeze_panes(1, 1)
                for column, header in enumerate(table):
                    wide = header in ("meaning", "holds", "message", "note", "quantity", "file")
                    sheet.set_column(column, column, 60 if wide else max(14, len(header) + 2))
                    sheet.write_string(0, column, header, bold)
                rows = table[start : start + ROWS_PER_SHEET].to_numpy(object)
                for row, values in enumerate(rows, 1):
                    for column, value in enumerate(values):
                        _write_cell(sheet, row, column, value)
    return data.getvalue()
