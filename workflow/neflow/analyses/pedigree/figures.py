"""Gene diversity and inbreeding through time, and the founders' shares."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from neflow.drawing import style
from neflow.results import Result

MOST_FOUNDERS = 15
TIMES = {"generation": "Equivalent generations", "cohort": "Year of birth"}


def draw(result: Result) -> dict[str, Figure]:
    periods, founders = result.tables["pedigree_periods"], result.tables["pedigree_founders"]
    figure, (kept, inbred, shares) = style.panels(1, 3, gap=0.8)
    for panel, column, title in (
        (kept, "gene_diversity", "Gene diversity left"),
        (inbred, "mean_inbreeding", "Mean inbreeding"),
    ):
        panel.plot(periods["period"], periods[column], "o-", color=style.BLUE, markersize=2.5)
        panel.set(title=title, xlabel=TIMES.get(periods["basis"].iloc[0], "Year"))
        style.year_axis(panel, 3)
    kept.yaxis.set_major_formatter(PercentFormatter(1))
    inbred.set_ylim(0, max(inbred.get_ylim()[1], 0.01))
    shown = founders.head(MOST_FOUNDERS)
    colours = [style.SEX_COLOURS.get(sex, style.GREY) for sex in shown["sex"]]
    shares.barh(-np.arange(len(shown)), shown["contribution"], color=colours)
    shares.set_yticks(-np.arange(len(shown)), [style.shorten(name, 10) for name in shown["id"]])
    part = f", top {len(shown)} of {len(founders):,}" if len(shown) < len(founders) else ""
    shares.set(title=f"Founders{part}", xlabel="Share of the genes")
    shares.xaxis.set_major_formatter(PercentFormatter(1))
    shares.locator_params(axis="x", nbins=4)
    return {"pedigree": figure}
