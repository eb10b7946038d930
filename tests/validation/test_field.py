"""Is the corrected Ne right under field conditions, with fair intervals and a fair verdict?

The method was developed on seed 1. To try a new one, use any seed but SEED.
"""

import pandas as pd
import pytest
from validation.field_conditions import (
    BEYOND_CORRECTION,
    CONDITIONS,
    SMALL,
    SPECIES,
    Condition,
)
from validation.field_studies import scores, studies
from validation.outputs import publish

SEED, STUDIES = 1212, 400
SMALL_STUDIES = 2000  # They are quick.
TOGETHER = "all together"
COMPLETE = ["plain", "regulated", "good and bad years", "lifelong monogamy", "lasting differences"]
CELLS = [(species, name) for species in SPECIES for name in CONDITIONS]
CELLS += [(species, "regulated") for species in SMALL]
# Their intervals are wider than the target, and docs/validation.md says by how much.
MISSED_COVERAGE = [
    *((species, "detection 0.5") for species in SPECIES),
    *(("ungulate", name) for name in ("births", "census after breeding")),
    *(("long-lived", name) for name in ("births", "census after breeding")),
    ("long-lived", "declining"),
    ("long-lived", TOGETHER),
    ("22 sparrows", "regulated"),
]


@pytest.mark.parametrize(
    ("species", "name"),
    [("sparrow", TOGETHER), ("sparrow", "declining"), ("ungulate", "lasting differences")],
)
def test_a_few_studies(species, name):
    """With 60 studies, chance alone moves the median by up to 5% and coverage by 8 points."""
    table = studies(species, CONDITIONS[name], 60, SEED)
    assert table["ne_corrected"].median() == pytest.approx(1, abs=0.1)
    assert table["ne"].median() != pytest.approx(1, abs=0.1)
    assert table["covered"].mean() >= 0.85


@pytest.fixture(scope="module")
def table():
    usual = scores(dict.fromkeys(SPECIES, CONDITIONS), STUDIES, SEED)
    small = scores(dict.fromkeys(SMALL, {"regulated": Condition()}), SMALL_STUDIES, SEED)
    publish("field_conditions", found := pd.concat([usual, small]))
    return found.set_index(["species", "condition"])


@pytest.mark.long
@pytest.mark.parametrize("cell", CELLS, ids=", ".join)
def test_the_median_is_near_the_truth(table, cell):
    assert table.loc[cell, "corrected"] == pytest.approx(1, abs=0.1 if TOGETHER in cell else 0.05)


@pytest.mark.long
@pytest.mark.parametrize(
    "cell",
    [
        pytest.param(cell, marks=[pytest.mark.xfail(strict=True)] * (cell in MISSED_COVERAGE))
        for cell in CELLS
    ],
    ids=", ".join,
)
def test_the_intervals_cover(table, cell):
    assert 0.92 <= table.loc[cell, "coverage"] <= 0.98


@pytest.mark.long
def test_the_verdict_is_calibrated(table):
    by_species = table.groupby("species").sum()
    assert (by_species["sound_and_covered"] >= 0.92 * by_species["sound"]).all()
    assert (table.loc[(list(SPECIES), COMPLETE), "sound"] >= 0.8).all()
    assert not table.loc[(list(SPECIES), TOGETHER), "sound"].any()


@pytest.mark.long
def test_the_rate_table_route():
    designs = dict.fromkeys(["sparrow", "ungulate"], {"rate table": Condition(rate_table=True)})
    publish("field_rate_table", table := scores(designs, STUDIES, SEED))
    assert table["corrected"].between(0.95, 1.05).all() and (table["coverage"] >= 0.92).all()


@pytest.mark.long
def test_what_is_beyond_correction():
    """The verdict must doubt the two that leave a sign in the records."""
    table = scores(dict.fromkeys(["sparrow", "ungulate"], BEYOND_CORRECTION), 100, SEED)
    publish("field_beyond_correction", table)
    doubted = table["condition"].isin(["assumed fathers", "breeders seen more"])
    assert (table["sound"][doubted] < 0.1).all()
    assert (table["corrected"][doubted] > 1).all()  # The verdict says "too high" of both.
