"""Does the estimator predict the drift of neutral alleles dropped through simulated pedigrees?

Drift per year is 2N var(Δp) / (p (1 - p)). The growth-adjusted ratio predicts it as
1 / (ratio x T) = σ²dg / λ², and the papers' ratios as σ²dg.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from validation.life_histories import CHOUGH, IDEAL, MOOSE, SKEWED, SPARROW
from validation.outputs import publish

from neflow.demography.conventions import CONVENTIONS
from neflow.demography.estimator import evaluate
from neflow.demography.moments import observed_moments
from neflow.demography.tally import count_distinct, tally_records
from neflow.drawing import style
from neflow.seeds import generator
from neflow.simulation import measure_drift, simulate

SPECIES = {
    "ideal": IDEAL,
    "sparrow-like": SPARROW,
    "chough-like": CHOUGH,
    "moose-like": MOOSE,
    "skewed sex ratio": SKEWED,
    "fluctuating": SPARROW.with_year_effects(),
}
TRENDS = {"declining": 0.9, "stable": 1.0, "growing": 1.1}
YEARS, MIDDLE_SIZE = 15, 2000
PREDICTIONS = {
    "growth_adjusted": ("engen2010, growth-adjusted", style.BLUE, "o"),
    "engen2010": ("engen2010", style.GREEN, "s"),
    "stubberud2017": ("stubberud2017", style.ORANGE, "^"),
    "trask2017": ("trask2017", style.PURPLE, "v"),
}


def compare(name, species, growth, runs, loci):
    """Measured drift, and each prediction over it, from the records of the same runs."""
    species, rng = species.growing_at(growth), generator(1, "drift", name, growth)
    size = round(MIDDLE_SIZE / growth ** (YEARS / 2))
    drifts, counts = [], []
    for number in range(runs):
        run = simulate(species.life, size, YEARS, rng, first_year=number * YEARS)
        drifts.append(measure_drift(run, rng, loci).per_year)
        counts.append(count_distinct(run.records()))
    moments = observed_moments(tally_records(pd.concat(counts), species.structure))
    estimate, measured = evaluate(moments, species.model), np.mean(drifts)
    adjusted = 1 / (estimate.ne_over_n_growth_adjusted * estimate.generation_time)
    row = {
        "life_history": name,
        "lambda": estimate.eigen.growth[0],
        "drift": measured,
        "drift_se": np.std(drifts, ddof=1) / np.sqrt(runs),
        "growth_adjusted": adjusted[0] / measured,
    }
    for key, convention in CONVENTIONS.items():
        other = evaluate(moments, replace(species.model, convention=convention))
        row[key] = other.sigma2_dg[0] / measured
    return row


def draw(table):
    figure, axes = style.panels(1, len(TRENDS), height=3.2, left=1.05, gap=0.2)
    for ax, (trend, growth) in zip(axes, TRENDS.items(), strict=True):
        rows = table[table["trend"] == trend]
        ax.axvspan(0.95, 1.05, color="0.88", linewidth=0)
        for offset, (column, (label, colour, marker)) in enumerate(PREDICTIONS.items()):
            height = np.arange(len(rows)) + 0.15 * (offset - 1.5)
            ax.plot(rows[column], height, marker, color=colour, markersize=4, label=label)
        ax.set(xscale="log", xlim=(0.6, 28), ylim=(len(rows) - 0.5, -0.5))
        ax.set(title=f"{trend.capitalize()}, λ = {growth}", xlabel="predicted / measured drift")
        ax.set_xticks([1, 2, 5, 10, 20], ["1", "2", "5", "10", "20"])
        ax.set_yticks(range(len(rows)), rows["life_history"] if ax is axes[0] else [""] * len(rows))
        ax.minorticks_off()
    handles, labels = axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, ncols=4, loc="upper center", bbox_to_anchor=(0.55, 0.96))
    return figure


@pytest.mark.parametrize(
    ("name", "growth"), [("sparrow-like", 1.1), ("chough-like", 0.9), ("moose-like", 1.1)]
)
def test_growth_adjusted_ratio_predicts_drift(name, growth):
    row = compare(name, SPECIES[name], growth, runs=4, loci=300)
    assert row["growth_adjusted"] == pytest.approx(1, abs=0.05)
    assert row["engen2010"] != pytest.approx(1, abs=0.1)


@pytest.mark.long
def test_drift_in_every_life_history_and_trend():
    table = pd.DataFrame(
        {"trend": trend} | compare(name, species, growth, runs=40, loci=100)
        for name, species in SPECIES.items()
        for trend, growth in TRENDS.items()
    )
    publish("drift", table, draw(table))
    assert table["lambda"].tolist() == pytest.approx(table["trend"].map(TRENDS).tolist(), abs=0.03)
    assert table["growth_adjusted"].between(0.95, 1.05).all()


@pytest.mark.long
def test_drift_is_underestimated_beyond_the_assumptions():
    """The two limits that the manual states: lasting differences, and a violent environment."""
    lasting = replace(MOOSE.life.male, dispersion=0.3, persistence=0.55)
    cases = {
        "moose-like, lasting differences": replace(MOOSE, life=replace(MOOSE.life, male=lasting)),
        "sparrow-like, year effects doubled": SPARROW.with_year_effects(0.8, 0.6),
    }
    table = pd.DataFrame(compare(name, case, 1.0, 40, 100) for name, case in cases.items())
    publish("drift_limits", table)
    assert (table["growth_adjusted"] < 0.95).all()
