"""The twelve state models, the factors' shares, and the parameter draws."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from neflow.analyses.states.run import StateResult
from neflow.drawing import style

SEXES = {"both": "F+M", "F": "F", "M": "M", "none": "–"}
DRAWN = {1: ("Full model", style.BLUE), 12: ("Neither factor", style.ORANGE)}


def _models(axes: Any, result: StateResult) -> None:
    table = result.tables["state_models"]
    x = table["model"]
    axes.axhline(result.sex_age_ratio, color=style.GREY, ls="--", lw=1, label="Sex-age model")
    axes.vlines(x - 0.1, table["ne_over_n_low"], table["ne_over_n_high"], color=style.BLUE)
    axes.plot(x - 0.1, table["ne_over_n"], "o", color=style.BLUE, label="Stable distribution kept")
    refitted = table["ne_over_n_refitted"].where(table["autocorrelation"] != "both")
    axes.plot(x + 0.1, refitted, "D", color=style.GREEN, mfc="white", ms=5, label="Refitted")
    rows = zip(x, table["autocorrelation"], table["covariance"], strict=True)
    axes.set_xticks(x, [f"{number}\n{SEXES[a]}\n{SEXES[c]}" for number, a, c in rows])
    axes.annotate(
        "Model\nAutocorrelation\nCovariance",
        (0, 0),
        (0, -7),
        xycoords="axes fraction",
        textcoords="offset points",
        ha="right",
        va="top",
    )
    axes.set(title="Ne/N by model", ylabel="Ne/N")
    axes.legend(
        ncols=3, loc="lower right", bbox_to_anchor=(1, 0.98), borderpad=0, handletextpad=0.4
    )


def _shares(axes: Any, result: StateResult) -> None:
    table = result.tables["state_shares"]
    y = np.arange(len(table))
    axes.barh(y, table["share"], color=[style.SEX_COLOURS.get(s, "#BBBBBB") for s in table["sex"]])
    axes.hlines(y, table["share_low"], table["share_high"], color="black", lw=1)
    axes.axvline(0, color="black", lw=0.6)
    names = {"F": "in females", "M": "in males"}
    labels = [
        names.get(sex, "Both factors" if factor == "both" else factor.capitalize())
        for factor, sex in zip(table["factor"], table["sex"], strict=True)
    ]
    axes.set_yticks(y, labels)
    axes.invert_yaxis()
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:zg}%"))
    axes.set(title="Each factor's share", xlabel="Share of σ²dg in the full model")


def _draws(axes: Any, result: StateResult) -> None:
    variance = result.tables["state_models"].set_index("model")["sigma2_dg"]
    histograms = result.histograms
    for number, (label, colour) in DRAWN.items():
        axes.axvline(variance[number], color=colour, lw=1.2, label=label)
        if number in histograms:
            axes.stairs(*histograms[number], fill=True, color=colour, alpha=0.4)
    title = "Parameter draws" if histograms else "Estimates (no parameter draws)"
    axes.set(title=title, xlabel="σ²dg", ylabel="Density" if histograms else "", yticks=[])
    axes.legend(loc="upper right")


def draw(result: StateResult) -> dict[str, Figure]:
    if "state_models" not in result.tables:
        return {}
    figure, axes = style.panels(2, 2, height=5.6, left=1.1, gap=0.5)
    top = figure.add_subplot(axes[0].get_gridspec()[0, :])
    axes[0].remove()
    axes[1].remove()
    left, bottom, width, height = top.get_position().bounds
    top.set_position((left, bottom + 0.03, width, height - 0.03))  # room for three-line labels
    _models(top, result)
    _shares(axes[2], result)
    _draws(axes[3], result)
    return {"states": figure}
