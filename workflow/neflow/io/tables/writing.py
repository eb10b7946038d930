"""Tables as CSV."""

import csv
import io

import pandas as pd

from neflow.names import inert


def to_csv(frame: pd.DataFrame, delimiter: str = ",") -> str:
    """A table as CSV text, at full precision and the same on every platform."""
    cells = frame.to_numpy(object, copy=True)
    cells[pd.isna(cells)] = ""
    columns = [
        column if kind.kind in "fiub" else map(inert, column)
        for column, kind in zip(cells.T, frame.dtypes, strict=True)
    ]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows([frame.columns, *zip(*columns, strict=True)])
    return text.getvalue()
