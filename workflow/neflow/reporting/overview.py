"""Ne/N and Ne of all populations."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from neflow.drawing import style

TITLE = "All populations"
MARKS = {
    "field": ("o", style.BLUE, "Field data"),
    "published": ("s", style.GREEN, "Published"),
    "reconstructed": ("D", style.GREEN, "Reconstructed"),
    "simulated": ("^", style.RED, "SIMULATED stand-in"),
}


def overview(rows: pd.DataFrame) -> Figure:
    verdicts = rows["verdict"] + np.where(rows["ne_is_minimum"], ", a minimum", "")
    verdicts += np.where(rows["male_recruits"] != "observed", ", fathers assumed", "")
    names = [
        style.shorten(name, 20) + ("" if provenance == "field" else f" ({provenance})")
        for name, provenance in zip(rows["name"], rows["provenance"], strict=True)
    ]
    margins = {
        "left": 0.3 + style.inches_for(names),
        "gap": 0.25,
        "right": 0.15 + 0.055 * verdicts.str.len().max(),
    }
    figure, (left, right) = style.panels(1, 2, height=1.4 + 0.19 * len(rows), **margins)
    y = -np.arange(len(rows))
    for provenance, (marker, colour, label) in MARKS.items():
        if (own := (rows["provenance"] == provenance).to_numpy()).any():
            for axes, column in ((left, "ne_over_n_corrected"), (right, "ne_corrected")):
                part = rows[own]
                axes.hlines(y[own], part[f"{column}_low"], part[f"{column}_high"], color=colour)
                axes.plot(part[column], y[own], marker, color=colour, markersize=4, label=label)
    for axes, column in ((left, "ne_over_n"), (right, "ne")):
        axes.plot(rows[column], y, "|", color=style.GREY, label="Papers' estimator")
    for height, words in zip(y, verdicts, strict=True):
        right.text(1.03, height, words, transform=right.get_yaxis_transform(), va="center", size=7)
    limits = (y[-1] - 0.6, 0.6)
    for axes in (left, right):
        style.name_rows(axes, y, names, axes is left)
    widest = min(left.get_xlim()[1], 2 * rows["ne_over_n_corrected"].max())
    left.set(
        title="Ne/N, corrected", xlabel="Estimate and 95% interval", xlim=(0, widest), ylim=limits
    )
    right.set(title="Ne, corrected", xlabel="At the harmonic mean of N", ylim=limits)
    if rows["ne_corrected"].notna().any():
        low, high = rows["ne_corrected"].min() / 2, max(rows["ne_corrected"].max() * 2, 60)
        ticks = [m * 10**e for e in range(-1, 9) for m in ((1, 2, 5) if high < 200 * low else (1,))]
        right.set(xscale="log", xticks=ticks, xlim=(min(low, 40), high))
        right.xaxis.set_major_formatter(lambda value, _: f"{value:g}")
        right.xaxis.set_minor_locator(NullLocator())
        right.axvline(50, color=style.GREY, linestyle=":")
    figure.legend(
        *left.get_legend_handles_labels(),
        loc="upper right",
        ncols=4,
        handletextpad=0,
        columnspacing=0.8,
    )
    return figure
