"""What would help (elasticities and scenarios), and what lies ahead (outlook and study design)."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from neflow.analyses.decisions.run import DecisionResult
from neflow.drawing import style

RATES = {
    "survival": ("Survival", style.BLUE, "o"),
    "recruits": ("Fecundity", style.GREEN, "s"),
    "recruits_variance": ("Its variance", style.PURPLE, "^"),
}
PROJECTIONS = {"estimated growth": (style.BLUE, "-"), "constant size": (style.ORANGE, "--")}
MOST_ROWS = 12


def draw(result: DecisionResult) -> dict[str, Figure]:
    figures = {"decisions": _actions(result)}
    if "outlook" in result.tables or "study_design" in result.tables:
        figures["outlook"] = _ahead(result)
    return figures


def _actions(result: DecisionResult) -> Figure:
    elasticities, scenarios = result.tables["elasticities"], result.tables.get("scenarios")
    if scenarios is None:
        figure, axes = style.panels(1, 2, height=3.6, left=1.7, gap=0.3)
    else:
        figure, axes = style.panels(2, 2, height=6.4, left=1.9, gap=0.3)
        _scenarios(axes[2], axes[3], scenarios)
    strength = (
        elasticities["elasticity_growth_adjusted"].abs() + elasticities["elasticity_lambda"].abs()
    )
    classes = strength.groupby(elasticities["description"], sort=False).max()
    shown = classes[classes.index.isin(classes.nlargest(MOST_ROWS).index)].index
    part = f", top {len(shown)} classes" if len(shown) < len(classes) else ""
    for panel, column, name in zip(
        axes, ("growth_adjusted", "lambda"), ("Ne/N", "λ"), strict=False
    ):
        for offset, (rate, (label, colour, marker)) in enumerate(RATES.items()):
            rows = elasticities[elasticities["rate"] == rate].set_index("description").loc[shown]
            _dots(panel, rows, f"elasticity_{column}", (offset - 1) / 4, colour, marker, label)
        _rows(panel, list(shown), panel is axes[0])
        panel.set(title=f"Elasticity of {name}{part}", xlabel="% change for 1% more of the rate")
    _key(axes[0])
    _key(axes[1])
    return figure


def _scenarios(left: Axes, right: Axes, table: pd.DataFrame) -> None:
    part = f", top {MOST_ROWS}" if len(table) > MOST_ROWS else ""
    table = table.head(MOST_ROWS)
    _dots(left, table, "growth_adjusted_change", -0.15, style.BLUE, "o", "Ne/N")
    _dots(left, table, "lambda_change", 0.15, style.ORANGE, "s", "λ")
    _dots(right, table, "ne_change", 0, "black", "o", "")
    flagged = table["ratio_up_population_down"].to_numpy()
    if flagged.any():
        where = table["ne_change"][flagged], np.flatnonzero(flagged)
        right.plot(
            *where, "X", color=style.RED, markersize=7, label="Papers' ratio up, population down"
        )
        _key(right)
    lines = 2 if len(table) <= 7 else 1
    names = [textwrap.fill(n, 25, max_lines=lines, placeholder="…") for n in table["scenario"]]
    for panel in (left, right):
        _rows(panel, names, panel is left)
        panel.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:.6g}%"))
        panel.set_xlabel("Change that the scenario makes")
    _key(left)
    left.set_title(f"Scenarios{part}: Ne/N and λ")
    right.set_title(f"Scenarios{part}: Ne in year {table['horizon'].iloc[0]}")


def _dots(
    panel: Axes, rows: pd.DataFrame, column: str, offset: float, colour: str, marker: str, name: str
) -> None:
    y = np.arange(len(rows)) + offset
    panel.hlines(y, rows[f"{column}_low"], rows[f"{column}_high"], color=colour, linewidth=0.9)
    panel.plot(rows[column], y, marker, color=colour, markersize=3.5, label=name)


def _rows(panel: Axes, names: list[str], labelled: bool) -> None:
    panel.vlines(0, -0.5, len(names), color=style.GREY, linewidth=0.6, zorder=0)
    for row in range(1, len(names), 2):
        panel.axhspan(row - 0.5, row + 0.5, color="0.95", linewidth=0, zorder=-1)
    panel.set_yticks(range(len(names) * labelled), names * labelled)
    panel.set_ylim(len(names) - 0.5, -0.5 - 0.1 * len(names))  # room for the key
    panel.xaxis.set_major_locator(MaxNLocator(5))


def _key(panel: Axes) -> None:
    spacing = {"handletextpad": 0, "columnspacing": 0.6, "borderaxespad": 0}
    panel.legend(loc="upper left", fontsize=7, ncols=3, **spacing)


def _ahead(result: DecisionResult) -> Figure:
    tables = result.tables
    count = 3 * ("outlook" in tables) + ("study_design" in tables)
    figure, axes = style.panels(2, 2, height=5.4) if count == 4 else style.panels(1, count)
    if "outlook" in tables:
        _outlook(axes, tables["outlook_annual"], result.yearly_risks)
    if "study_design" in tables:
        target = tables["study_design"]["target_precision"].iloc[0]
        _design(axes[-1], tables["study_design_seasons"], target)
    for panel in axes:
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    return figure


def _outlook(axes: list[Axes], paths: pd.DataFrame, risk: pd.DataFrame) -> None:
    for projection, (colour, line) in PROJECTIONS.items():
        rows = paths[paths["projection"] == projection]
        for panel, column in zip(axes, ("n", "heterozygosity"), strict=False):
            x, low, high = rows["years_ahead"], rows[f"{column}_low"], rows[f"{column}_high"]
            panel.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)
            panel.plot(x, rows[column], line, color=colour, label=projection.capitalize())
    # The upper limit of a growing population would flatten everything else.
    axes[0].set_ylim(0, 1.05 * min(paths["n_high"].max(), 4 * paths["n"].max()))
    axes[0].set(title="Population size", ylabel="N")
    axes[1].set(title="Heterozygosity left")
    axes[1].set_ylim(max(axes[1].get_ylim()[0], 0), 1)
    axes[1].legend(loc="lower left", fontsize=7)
    by_threshold = risk[risk["projection"] == "estimated growth"].groupby("threshold")
    for (threshold, rows), colour in zip(by_threshold, style.PALETTE[::-1], strict=False):
        label = f"Ne below {threshold:,g}"
        axes[2].plot(rows["years_ahead"], rows["probability"], color=colour, label=label)
    axes[2].set(title="Risk at the estimated growth", ylim=(-0.03, 1.03))
    axes[2].legend(loc="best", fontsize=7)
    for panel in axes[:3]:
        panel.set_xlabel("Years ahead")
    for panel in axes[1:3]:
        panel.yaxis.set_major_formatter(PercentFormatter(1))


def _design(panel: Axes, grid: pd.DataFrame, target: float) -> None:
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
