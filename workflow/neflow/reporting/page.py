"""The HTML report, which needs no network."""

import base64
import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml
from anyascii import anyascii
from markupsafe import Markup, escape

from neflow.names import listing, told_apart
from neflow.provenance import LABELS
from neflow.reporting.caveats import first_sentence, shared_caveats
from neflow.reporting.cells import Cell, beside, cell, count
from neflow.reporting.collection import Collection, Subject
from neflow.reporting.dictionary import TableWords, load_sections
from neflow.reporting.sheet import Sheet
from neflow.terms import in_words

TEMPLATES = Path(__file__).parent / "templates"
LONG_TEXT = 50  # letters
MOST_ROWS = 60
MOST_ROWS_OF_RUN = 1000  # for tables that the page has only one of
# Past this size in all, the figures of the populations' detail are linked instead of embedded.
MOST_FIGURE_BYTES = 4_000_000
WORDS = yaml.safe_load((TEMPLATES / "words.yaml").read_bytes())


def sentence(text: str) -> Markup:
    """Escaped text, with what stands between backticks as code. Commands' flags are left out."""
    text = re.sub(r"(?<=`) \(--[^()]*\)", "", text)
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def td(value: Cell, label: str = "", prefix: str = "") -> Markup:
    """A table's cell. `prefix` goes before a number. A macro is too slow for so many cells."""
    kind = ' class="long"' * (len(value.text) > LONG_TEXT)
    if value.order:
        kind = f' data-order="{escape(value.order)}"'
    if label:
        kind += f' data-label="{escape(label)}"'
    text = escape(prefix * bool(value.order) + value.text)
    interval = value.interval and f" <small>{escape(value.interval)}</small>"
    return Markup(f"<td{kind}>{text}{interval}</td>")


def _heading(column: str) -> str:
    plain = re.sub(r"\bne\b", "Ne", column.replace("_", " ").capitalize())
    return WORDS["headings"].get(column) or plain


def shown(
    table: pd.DataFrame, words: TableWords, most: int, classes: dict[str, str]
) -> dict[str, Any]:
    """A table as the page shows it; a column with nothing in it is left off."""
    values = table.to_numpy(object)
    filled = set(table.columns[~pd.isna(values).all(axis=0)])
    columns, names = [name for name in words.show if name in filled], list(table)
    rows = (dict(zip(names, row, strict=True)) for row in values[:most])
    return {
        "title": words.title,
        "collapsed": words.collapsed or len(table) > 16,
        "headings": [(_heading(name), words.meaning(name)) for name in columns],
        "rows": [Markup("".join(td(cell(row, n, classes)) for n in columns)) for row in rows],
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


@cache
def template() -> jinja2.Template:
    """The page's template. Its parts and the methods paragraphs are compiled too."""
    for analysis in load_sections():
        _methods_template(analysis)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        cell=cell,
        td=td,
        beside=beside,
        count=count,
        shown=shown,
        sheet_of=lambda subject: Sheet.of(subject, WORDS["sheet"]),
        sections=load_sections(),
        labels=LABELS,
        words=WORDS,
        most_rows=MOST_ROWS,
        most_rows_of_run=MOST_ROWS_OF_RUN,
    )
    environment.filters.update(
        sentence=sentence,
        first_sentence=first_sentence,
        listing=listing,
        in_words=lambda code: in_words(code, {}),
        base64=lambda data: base64.b64encode(data).decode(),
    )
    names = environment.list_templates(["html"])
    return {name: environment.get_template(name) for name in names}["report.html"]


def _latin(names: list[str]) -> dict[str, str]:
    """A Latin spelling of each other letter in the names, for readers who have no font with it."""
    letters = sorted(set("".join(names)))
    return {letter: anyascii(letter) for letter in letters if not letter.isascii()}


def report(collection: Collection, record: dict[str, Any]) -> str:
    figures = (own for each in collection.populations for own in each.figures.values())
    names = [each.title for each in collection.populations + collection.studies]
    latin = _latin(names)
    return template().render(
        run=collection,
        record=record,
        latin=latin,
        alike=list(told_apart(names, latin).items()),
        paragraphs=_paragraphs(collection, record),
        input_tables=collection.input_tables(),
        caveats=shared_caveats(collection.populations + collection.studies),
        embedded=sum(len(x.webp) for own in figures for x in own.values()) <= MOST_FIGURE_BYTES,
    )
