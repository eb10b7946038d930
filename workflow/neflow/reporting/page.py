"""The self-contained HTML report."""

import base64
import math
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml
from markupsafe import Markup, escape

from neflow.provenance import LABELS
from neflow.reporting.collection import Collection, Subject
from neflow.reporting.dictionary import TableWords, load_sections

TEMPLATES = Path(__file__).parent / "templates"
MOST_ROWS = 60
MOST_ROWS_OF_RUN = 1000  # for tables that the page has only one of
WORDS = yaml.safe_load((TEMPLATES / "words.yaml").read_bytes())


@dataclass(frozen=True)
class Cell:
    text: str
    order: str = ""  # the number to sort by
    interval: str = ""


def number(value: float) -> str:
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if abs(value) >= 99.95 or value == int(value):
        return f"{value:.0f}"
    return f"{value:#.3g}"


def sentence(text: str) -> Markup:
    """Escaped text, with what stands between backticks as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def cell(row: dict[str, Any], column: str) -> Cell:
    value = row.get(column)
    if isinstance(value, str):
        return Cell(value)
    if value is None or pd.isna(value):
        return Cell("–")
    if pd.api.types.is_bool(value):
        return Cell("yes" if value else "no")
    low, high = row.get(f"{column}_low"), row.get(f"{column}_high")
    interval = "" if pd.isna(low) and pd.isna(high) else f"{number(low)} to {number(high)}"  # type: ignore[arg-type]
    precise = any(word in column for word in ("aic", "likelihood")) and abs(value) >= 10
    return Cell(f"{value:.2f}" if precise else number(value), f"{value:.6g}", interval)


def _heading(column: str) -> str:
    return WORDS["headings"].get(column) or column.replace("_", " ").capitalize()


def shown(table: pd.DataFrame, words: TableWords, most: int = MOST_ROWS) -> dict[str, Any]:
    """A table as the page shows it; a column with nothing in it is left off."""
    values = table.to_numpy(object)
    filled = set(table.columns[~pd.isna(values).all(axis=0)])
    columns, names = [name for name in words.show if name in filled], list(table)
    rows = (dict(zip(names, row, strict=True)) for row in values[:most])
    return {
        "title": words.title,
        "collapsed": words.collapsed or len(table) > 16,
        "headings": [(_heading(name), words.meaning(name)) for name in columns],
        "rows": [[cell(row, name) for name in columns] for row in rows],
        "hidden": max(len(table) - most, 0),
    }


@cache
def _methods_template(analysis: str) -> jinja2.Template:
    text = load_sections()[analysis].methods
    return jinja2.Template(text, undefined=jinja2.StrictUndefined)


def _methods(subject: Subject, more: dict[str, Any]) -> str:
    analyses = [n for n in load_sections() if n in subject.results and subject.results[n].tables]
    values = {"settings": subject.settings, "estimate": subject.estimate} | more
    return " ".join(" ".join(_methods_template(n).render(values) for n in analyses).split())


def _paragraphs(collection: Collection, record: dict[str, Any]) -> dict[str, list[str]]:
    """Each distinct methods paragraph, with the populations or studies that it describes."""
    paragraphs: dict[str, list[str]] = {}
    for subject in collection.populations + collection.studies:
        more = {"version": record["versions"]["neflow"], "inputs": subject.inputs}
        if text := _methods(subject, more | {"across": record["studies"].get(subject.title)}):
            paragraphs.setdefault(text, []).append(subject.title)
    return paragraphs


def report(collection: Collection, record: dict[str, Any]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        cell=cell,
        shown=shown,
        sections=load_sections(),
        labels=LABELS,
        words=WORDS,
        most_rows=MOST_ROWS,
        most_rows_of_run=MOST_ROWS_OF_RUN,
    )
    environment.filters.update(
        number=number, sentence=sentence, base64=lambda data: base64.b64encode(data).decode()
    )
    paragraphs = _paragraphs(collection, record)
    template = environment.get_template("report.html")
    return template.render(
        run=collection, record=record, paragraphs=paragraphs, input_tables=collection.input_tables()
    )
