"""What lies ahead: the outlook, its hindcast and study design."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from neflow.analyses.decisions.leading import CONSTANT, ESTIMATED
from neflow.analyses.decisions.run import DecisionResult
from neflow.demography.regulation import Counts
from neflow.drawing import style

WHAT_IFS = {ESTIMATED: (style.GREEN, ":"), CONSTANT: (style.ORANGE, "--")}


def ahead(result: DecisionResult) -> Figure:
    tables, counts, drawers = result.tables, result.counts, list[Callable[[Axes], None]]()
    if counts is not None:
        paths = tables["outlook_annual"]
        drawers += [partial(_size, paths, counts), partial(_heterozygosity, paths)]
        drawers += [partial(_risk, result.yearly_risks)]
        if "outlook_hindcast" in tables:
            drawers.append(partial(_hindcast, tables["outlook_hindcast"], counts))
    if "study_design" in tables:
        target = tables["study_design"]["target_precision"].iloc[0]
        drawers.append(partial(_design, tables["study_design_seasons"], target))
    rows = -(-len(drawers) // 2)
    figure, axes = style.panels(rows, min(len(drawers), 2), height=0.4 + 2.5 * rows)
    for draw, panel in zip(drawers, axes, strict=False):
        draw(panel)
        style.year_axis(panel)
    for panel in axes[len(drawers) :]:
        panel.remove()
    return figure


def _band(panel: Axes, rows: pd.DataFrame, column: str, label: str) -> None:
    limits = rows[f"{column}_low"], rows[f"{column}_high"]
    panel.fill_between(rows["year"], *limits, color=style.BLUE, alpha=0.18, linewidth=0)
    panel.plot(rows["year"], rows[column], color=style.BLUE, label=label)


def _projections(panel: Axes, paths: pd.DataFrame, column: str) -> None:
    leading = paths[paths["headline"]]
    _band(panel, leading, column, leading["projection"].iloc[0].capitalize())
    for name, rows in paths[~paths["headline"]].groupby("projection", sort=False):
        colour, line = WHAT_IFS[str(name)]
        panel.plot(rows["year"], rows[column], line, color=colour, label=f"What if: {name}")


def _with_counts(panel: Axes, counts: Counts, projected: pd.DataFrame, title: str) -> None:
    panel.plot(*counts, "o", color="black", markersize=2.5, label="Counts")
    # The upper limit of a growing population would flatten everything else.
    top = min(projected["n_high"].max(), 2.5 * max(projected["n"].max(), counts.n.max()))
    panel.set(title=title, xlabel="Year", ylabel="N", ylim=(0, 1.05 * max(top, counts.n.max())))


def _size(paths: pd.DataFrame, counts: Counts, panel: Axes) -> None:
    _projections(panel, paths, "n")
    _with_counts(panel, counts, paths[paths["headline"]], "Population size")


def _hindcast(table: pd.DataFrame, counts: Counts, panel: Axes) -> None:
    start = table["from_year"].iloc[0]
    known = dict.fromkeys(["n", "n_low", "n_high"], counts.until(start).n[-1]) | {"year": start}
    _band(panel, pd.concat([pd.DataFrame([known]), table]), "n", "")
    _with_counts(panel, counts, table, f"Hindcast from the counts up to {start}")


def _heterozygosity(paths: pd.DataFrame, panel: Axes) -> None:
    _projections(panel, paths, "heterozygosity")
    panel.set(title="Heterozygosity left", xlabel="Year", ylim=(max(panel.get_ylim()[0], 0), 1))
    panel.yaxis.set_major_formatter(PercentFormatter(1))
    panel.legend(loc="lower left", fontsize=7)


def _risk(risk: pd.DataFrame, panel: Axes) -> None:
    by_threshold = risk[risk["headline"]].groupby("threshold")
    for (threshold, rows), colour in zip(by_threshold, style.PALETTE[::-1], strict=False):
        panel.plot(
            rows["year"], rows["probability"], color=colour, label=f"Ne below {threshold:,g}"
        )
    panel.set(title="Risk of a small Ne", xlabel="Year", ylim=(-0.03, 1.03))
    panel.yaxis.set_major_formatter(PercentFormatter(1))
    panel.legend(loc="best", fontsize=7)


def _design(grid: pd.DataFrame, target: float, panel: Axes) -> None:
    for (effort, rows), colour in zip(grid.groupby("effort"), style.PALETTE, strict=False):
        share, animals = rows[["marked_share", "animals_per_season"]].iloc[0]
        label = f"{animals:,.0f} a season" if np.isnan(share) else f"{share:.0%} marked"
        if effort == 1:
            label, colour = f"{label} (now)", "black"
            panel.plot(rows["seasons"].iloc[0], rows["precision"].iloc[0], "ko", markersize=4)
        panel.plot(rows["seasons"], rows["precision"], color=colour, label=label)
    panel.axhline(target, color=style.GREY, linestyle=":", label="Target")
    panel.set(title="Precision of Ne/N", xlabel="Seasons in all", ylabel="Half-width of interval")
    panel.set_ylim(0, 1.25 * max(grid["precision"].max(), target))
    panel.yaxis.set_major_formatter(PercentFormatter(1))
    panel.legend(loc="upper right", fontsize=7, ncols=2, columnspacing=1)
