"""Results as they are published: each row says what it is about, and where its data came from."""

import numpy as np
import pandas as pd

from neflow.reporting.dictionary import blank_columns
from neflow.results import Result

RUN_TITLE = "Published and default Ne/N"


def labelled(name: str, parts: list[tuple[dict[str, str], pd.DataFrame]]) -> pd.DataFrame:
    """Join tables, each with the labels that go in front of its rows unless it has its own.

    Only the table of populations repeats their full names.
    """
    keys = [
        {
            k: v
            for k, v in labels.items()
            if k not in table and (k != "name" or name == "populations")
        }
        for labels, table in parts
    ]
    rows = np.repeat(np.arange(len(parts)), [len(table) for _, table in parts])
    front = pd.DataFrame(keys).iloc[rows].reset_index(drop=True)
    return pd.concat([front, pd.concat([table for _, table in parts], ignore_index=True)], axis=1)


def blank_table(name: str) -> pd.DataFrame:
    return pd.DataFrame(columns=blank_columns(name))


def notice_rows(labels: dict[str, str], results: dict[str, Result]) -> list[tuple[str, ...]]:
    """`results` are by analysis."""
    keys = labels.get("population", ""), labels.get("study", "")
    return [
        (*keys, result.provenance, analysis, notice.level, notice.code, notice.message)
        for analysis, result in results.items()
        for notice in result.notices
    ]


def notice_table(rows: list[tuple[str, ...]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=blank_columns("notices"))
