"""A population's estimate, and what drives it."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from neflow.analyses.demography.run import DemographyResult
from neflow.demography.variance import TERMS
from neflow.drawing import style
from neflow.intervals import ENDS

TICK_INTERVALS = 4
STEP_NAMES = {
    "recorded": "As recorded",
    "census_timing": "Census timing",
    "age_classes": "Age classes and T",
    "lasting_differences": "Lasting differences",
    "detection": "Detection",
    "parentage": "Parentage",
    "sex_ratio": "Sex ratio",
    "growth": "Growth",
    "marked_share": "Marked share",
}


def _band(
    axes: Any, x: pd.Series, rows: pd.DataFrame, column: str, label: str | None = None
) -> None:
    low, high = rows[f"{column}_low"], rows[f"{column}_high"]
    if len(rows) == 1:
        axes.vlines(x, low, high, color=style.BLUE)
        axes.set_xlim(x.iloc[0] - 1, x.iloc[0] + 1)
    axes.fill_between(x, low, high, color=style.BLUE, alpha=0.2, linewidth=0)
    axes.plot(x, rows[column], "o-", color=style.BLUE, markersize=2.5, label=label)
    style.year_axis(axes)


def _annual(axes: Any, annual: pd.DataFrame) -> None:
    axes.plot(annual["year"], annual["n_corrected"], "s--", color=style.GREY, ms=2.5, label="N")
    _band(axes, annual["year"], annual, "ne_corrected", "Ne")
    axes.set(title="N and Ne by year", ylabel="Animals", ylim=(0, None))
    style.headroom(axes, 0.2)
    axes.legend(loc="upper left", ncols=2)


def _history(axes: Any, history: pd.DataFrame) -> None:
    _band(axes, history["last_season"], history, "ne_over_n")
    top = min(axes.get_ylim()[1], 2 * history["ne_over_n"].max())
    axes.set(
        title="As seasons accumulated", xlabel="Last season used", ylabel="Ne/N", ylim=(0, top)
    )


def _bootstrap(axes: Any, histogram: Any, row: pd.Series, column: str, label: str) -> None:
    axes.stairs(*histogram, fill=True, color=style.SKY)
    axes.axvline(row[column], color="black")
    for end in ("low", "high"):
        axes.axvline(row[f"{column}_{end}"], color="black", linestyle=":")
    axes.set(title=f"Bootstrap of {label}", xlabel=label, ylabel="Replicates", yticks=[])


def _shares(axes: Any, shares: pd.DataFrame) -> None:
    x = np.arange(len(shares))
    axes.bar(x, shares["share"], color=shares["sex"].map(style.SEX_COLOURS))
    axes.vlines(x, shares["share_low"], shares["share_high"], color="black", linewidth=0.8)
    style.class_axis(axes, list(shares.index))
    axes.set(title="Who drives the loss of variation", ylabel="Share of the loss", ylim=(0, None))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _contributions(axes: Any, classes: pd.DataFrame) -> None:
    groups = classes.groupby("group", sort=False)[[f"contribution_{t}" for t in TERMS]].sum()
    x, above, below = np.arange(len(groups)), np.zeros(len(groups)), np.zeros(len(groups))
    for term, colour in zip(
        TERMS, (style.SKY, style.PURPLE, style.ORANGE, style.GREEN), strict=True
    ):
        height = groups[f"contribution_{term}"].to_numpy()
        axes.bar(
            x, height, bottom=np.where(height < 0, below, above), color=colour, label=term.title()
        )
        above, below = above + height.clip(min=0), below + height.clip(max=0)
    axes.axhline(0, color="black", linewidth=0.6)
    style.class_axis(axes, list(groups.index))
    axes.set(title="Contributions by sex and age", ylabel="Demographic variance")
    style.headroom(axes, 0.35)
    axes.legend(loc="upper left", ncols=2, columnspacing=1, handlelength=1)


def _eigenvectors(axes: Any, classes: pd.DataFrame, column: str, title: str) -> None:
    x = np.arange(len(classes))
    axes.bar(x, classes[column], color=classes["sex"].map(style.SEX_COLOURS))
    axes.vlines(
        x, classes[f"{column}_low"], classes[f"{column}_high"], color="black", linewidth=0.8
    )
    style.class_axis(axes, list(classes["class"]))
    axes.set(
        title=title, ylabel=column, ylim=(0, min(axes.get_ylim()[1], 2 * classes[column].max()))
    )


def _structures(axes: Any, rows: pd.DataFrame) -> None:
    sizes = (rows["female_classes"] + rows["male_classes"]).astype(str)
    rows = rows.assign(label=sizes + " classes")
    y = -np.arange(len(rows))
    axes.hlines(y, rows["ne_over_n_low"], rows["ne_over_n_high"], color=style.BLUE)
    axes.plot(rows["ne_over_n"], y, "o", color=style.BLUE, markersize=4)
    for height, label in zip(y, rows["label"], strict=True):
        axes.text(0.02, height + 0.15, label, transform=axes.get_yaxis_transform())
    axes.set(title="By number of classes", xlabel="Ne/N", yticks=[], xlim=(0, None))
    axes.set_ylim(y[-1] - 0.5, 0.7)


def _grid(painters: list[Any]) -> Figure:
    rows = -(-len(painters) // 2)
    figure, axes = style.panels(rows, 2, height=0.35 + 2.3 * rows)
    for paint, each in zip(painters, axes, strict=False):
        each.locator_params(nbins=TICK_INTERVALS)
        paint(each)
    for spare in axes[len(painters) :]:
        spare.remove()
    return figure


def _steps(steps: pd.DataFrame, row: pd.Series) -> Figure:
    """Draw Ne/N and Ne after each correction, from the top. A step not taken has a hollow dot."""
    columns = (
        {"ne_over_n": "Ne/N", "ne": "Ne"} if steps["ne"].notna().all() else {"ne_over_n": "Ne/N"}
    )
    figure, panels = style.panels(1, len(columns), height=3.3, left=2.1, gap=0.3)
    y, taken = np.arange(len(steps)), steps["applied"].to_numpy()
    names = [
        STEP_NAMES[step] + " (not applied)" * (not applied)
        for step, applied in zip(steps["step"], steps["applied"], strict=True)
    ]
    for axes, (column, title) in zip(panels, columns.items(), strict=True):
        values = steps[column].to_numpy()
        axes.locator_params(axis="x", nbins=TICK_INTERVALS)
        point, low, high = (row[f"{column}_corrected{end}"] for end in ENDS)
        axes.plot([*values, point], [*y, len(y)], color=style.SKY, zorder=1)
        axes.scatter(values, y, s=18, edgecolors=style.BLUE, c=np.where(taken, style.BLUE, "white"))
        axes.hlines(len(y), low, high, color="black")
        axes.plot(point, len(y), "D", color="black", markersize=5)
        last = "Corrected" + " (Ne is a minimum)" * bool(row["ne_is_minimum"])
        style.name_rows(axes, [*y, len(y)], [*names, last], axes is panels[0])
        most = min(axes.get_xlim()[1], 2 * np.nanmax(values))
        axes.set(title=title, xlim=(0, most), ylim=(len(y) + 0.6, -0.6))
    assumed = ". Fathers are assumed." * (row["male_recruits"] != "observed")
    for axes in panels:
        axes.set_xlabel(f"Verdict: {row['verdict']}{assumed}", visible=axes is panels[0])
    return figure


def draw(result: DemographyResult) -> dict[str, Figure]:
    tables, histograms = result.tables, result.histograms
    row, classes = tables["populations"].iloc[0], tables["classes"]
    classes = classes.assign(**{k: classes[k].map(result.class_names) for k in ("class", "group")})
    shares = result.shares
    assert shares is not None
    summary: list[Any] = [lambda axes: _shares(axes, shares)]
    if len(tables["annual"]):
        summary.insert(0, lambda axes: _annual(axes, tables["annual"]))
    painters: list[Any] = []
    if "history" in tables:
        painters.append(lambda axes: _history(axes, tables["history"]))
    painters += [
        lambda axes: _contributions(axes, classes),
        lambda axes: _eigenvectors(axes, classes, "u", "Stable distribution"),
        lambda axes: _eigenvectors(axes, classes, "v", "Reproductive value"),
    ]
    if histograms:
        painters += [
            lambda axes: _bootstrap(axes, histograms["ne_over_n"], row, "ne_over_n", "Ne/N"),
            lambda axes: _bootstrap(axes, histograms["sigma2_dg"], row, "sigma2_dg", "σ²dg"),
        ]
    if "structures" in tables:
        painters.append(lambda axes: _structures(axes, tables["structures"]))
    return {
        "summary": _grid(summary),
        "corrections": _steps(tables["corrections"], row),
        "demography": _grid(painters),
    }
