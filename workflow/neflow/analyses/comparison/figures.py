"""The estimates of Ne on one axis."""

import math

from matplotlib.figure import Figure

from neflow.analyses.genetics.corrected import MIXED_AGES, ONE_COHORT
from neflow.analyses.genetics.ld_words import size_in_words
from neflow.drawing.ne_axis import plot_estimates
from neflow.drawing.style import PALETTE, panels
from neflow.results import Result

UNLIKE = {MIXED_AGES: ", mixed ages", ONE_COHORT: ": Nb, not Ne"}


def draw(result: Result) -> dict[str, Figure]:
    table = result.tables.get("ne_comparison")
    if table is None or table["ne"].isna().all():
        return {}
    figure, (axis,) = panels(height=1.3 + 0.55 * len(table), left=1.8)
    table = table.assign(method=table["method"] + table["estimates"].map(UNLIKE).fillna(""))
    columns = table[["method", "ne", "ne_low", "ne_high", "provenance"]]
    labels = [_label(*row) for row in columns.itertuples(index=False)]
    plot_estimates(axis, table, labels, list(PALETTE[: len(table)]))
    axis.set_title("Ne per generation, by method")
    return {"ne_comparison": figure}


def _label(method: str, ne: float, low: float, high: float, provenance: str) -> str:
    if math.isnan(ne):
        return f"{method}\nno estimate"
    interval = "" if math.isnan(low + high) else f" ({size_in_words(low)} to {size_in_words(high)})"
    source = provenance.upper() if provenance == "simulated" else provenance
    return f"{method}\n{size_in_words(ne)}{interval}\n{source} data"
