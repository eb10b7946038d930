"""The ABC posterior, and how the sample compares with the accepted simulations."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from neflow.analyses.abc.run import AbcResult
from neflow.drawing import style

LABELS = {
    "m_ratio": "M ratio",
    "r2": "Disequilibrium, r²",
    "ln_beta": "Imbalance, ln β",
    "fis": "Inbreeding, Fis",
    "expected_heterozygosity": "Heterozygosity, He",
    "alleles_per_locus": "Alleles per locus",
    "homozygosity_mean": "Homozygosity, mean",
    "homozygosity_variance": "Homozygosity, variance",
}


def draw(result: AbcResult) -> dict[str, Figure]:
    figure, (left, right) = style.panels(1, 2, height=3.2, gap=1.65)
    _posterior(left, result.tables["abc"].iloc[0], result.draws)
    _fit(right, result.tables["abc_statistics"], result.spread)
    return {"abc": figure}


def _posterior(axes: Axes, estimate: pd.Series, draws: np.ndarray) -> None:
    low, high = estimate["prior_minimum"], estimate["prior_maximum"]
    edges = np.geomspace(low, high, 41)
    shares = np.histogram(draws, edges)[0] / len(draws)
    prior = np.diff(edges if estimate["prior_shape"] == "uniform" else np.log(edges))
    axes.stairs(shares, edges, fill=True, color=style.SKY, label="Posterior")
    axes.stairs(prior / prior.sum(), edges, baseline=None, color=style.GREY, label="Prior")
    top = max(shares.max(), prior.max() / prior.sum())
    axes.plot(estimate[["ne_low", "ne_high"]], [1.08 * top] * 2, color=style.BLUE)
    axes.plot(estimate["ne"], 1.08 * top, "o", color=style.BLUE, clip_on=False)
    axes.set(xscale="log", xlim=(low, high), ylim=(0, 1.35 * top))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high <= 300 * low else (1,)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="Ne", ylabel="Probability", title="Posterior of Ne")
    axes.legend(loc="upper left", ncols=2)


def _fit(axes: Axes, statistics: pd.DataFrame, spread: dict[str, float]) -> None:
    table = statistics.assign(spread=statistics["statistic"].map(spread)).query("spread > 0")
    rows, outside = np.arange(len(table)), table["outside"].to_numpy()
    low, observed, high = (
        ((table[column] - table["simulated"]) / table["spread"]).to_numpy()
        for column in ("simulated_low", "observed", "simulated_high")
    )
    axes.hlines(rows, low, high, color=style.SKY, linewidth=5)
    axes.plot(observed[~outside], rows[~outside], "o", color=style.BLUE)
    axes.plot(observed[outside], rows[outside], "X", color=style.RED)
    axes.set_yticks(rows, [LABELS[name] for name in table["statistic"]])
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel="SDs from the simulations' median")
    axes.set_title("Sample and simulations")
