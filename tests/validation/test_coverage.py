"""Do the 95% intervals of the papers' estimator hold the truth 95% of the time?

The default method was chosen on other seeds than SEED. To try a new method, do the same.
"""

import numpy as np
import pandas as pd
import pytest
from validation.coverage_designs import Plan, coverage, plan_like
from validation.outputs import publish

from neflow.drawing import style

SEED = 6006
DESIGNS = ("Nesøy", "Hestmannøy", "chough", "moose")
PROMISED = {"sigma2_dg": "σ²dg", "ne_over_n": "Ne/N"}
METHODS = {
    "pooled": ("pooled (default)", style.BLUE, "o"),
    "within_year": ("within_year (the chough paper's)", style.ORANGE, "^"),
}


def labelled(tables, *names):
    return pd.concat(tables, names=names).reset_index(list(names))


def promised(table):
    return table[table["quantity"].isin(PROMISED)]


def draw(table):
    figure, axes = style.panels(1, 2, height=3.2, left=1.7, gap=0.25)
    for ax, (quantity, title) in zip(axes, PROMISED.items(), strict=True):
        ax.axvspan(92, 98, color="0.88", linewidth=0)
        for method, (label, colour, marker) in METHODS.items():
            rows = table[(table["quantity"] == quantity) & (table["method"] == method)]
            share = rows["coverage"]
            error = 196 * np.sqrt(share * (1 - share) / rows["studies"])
            height = np.arange(len(rows)) + (0.12 if method == "within_year" else -0.12)
            ax.errorbar(100 * share, height, xerr=error, fmt=marker, c=colour, ms=4, label=label)
        names = rows["design"] + np.where(rows["year_effects"], ", year effects", "")
        ax.set_yticks(range(len(rows)), names if ax is axes[0] else [""] * len(rows))
        ax.set(title=title, xlabel="95% intervals that hold the truth (%)")
        ax.set(xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5))
    handles, labels = axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, ncols=2, loc="upper center", bbox_to_anchor=(0.55, 0.96))
    return figure


@pytest.mark.parametrize("design", ["Nesøy", "Hestmannøy"])
def test_intervals_cover_under_year_effects(design):
    """With 200 studies a true 94% rarely gives under 89%; ignoring years gives 62% to 87%."""
    table = coverage(plan_like(design), True, "pooled", 200, SEED, runs=30, replicates=400)
    assert promised(table)["coverage"].between(0.89, 0.99).all()


@pytest.mark.long
def test_coverage_in_the_eight_designs():
    tables = {
        (design, year_effects): pd.concat(
            [
                coverage(plan_like(design), year_effects, "pooled", 1000, SEED),
                coverage(plan_like(design), year_effects, "within_year", 200, SEED, replicates=400),
            ]
        )
        for design in DESIGNS
        for year_effects in (False, True)
    }
    table = labelled(tables, "design", "year_effects")
    publish("coverage", table, draw(table))
    default = promised(table).query("method == 'pooled'")
    assert len(default) == 16 and default["coverage"].between(0.92, 0.98).all()


@pytest.mark.long
def test_the_warning_is_given_where_coverage_fails():
    """A design fails if its coverage is more than two standard errors below 92%."""
    designs = [("sparrow", seasons, 40) for seasons in (2, 3, 4, 6, 8, 10)]
    designs += [("sparrow", 2, 5), ("sparrow", 4, 5)]
    designs += [("sweepstakes", 10, animals) for animals in (2, 5, 15)]
    tables = {
        (species, seasons, animals): coverage(
            Plan(species, np.full((4, seasons), animals)), True, "pooled", 600, SEED
        )
        for species, seasons, animals in designs
    }
    table = promised(labelled(tables, "species", "seasons", "animals_a_cell"))
    publish("coverage_thin", table)
    failing = table["coverage"] < 0.92 - 2 * np.sqrt(0.92 * 0.08 / table["studies"])
    assert failing.any() and (table["warned"][failing] > 0.9).all()
