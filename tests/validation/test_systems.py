"""The Ne of simulated archipelagos, against the coancestry of all their animals."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from in_study import across, read
from validation.life_histories import SPARROW
from validation.outputs import publish

from neflow.analyses.system import SYSTEM
from neflow.seeds import generator
from neflow.simulation import Islands, simulate
from neflow.simulation.coancestry import true_size

SEED, STUDIES, SEASONS, SETTLING = 1313, 60, 20, 500


def even(count, size, rate):
    return Islands(
        (size,) * count, np.eye(count) * (1 - rate * count / (count - 1)) + rate / (count - 1)
    )


ARCHIPELAGOS = {
    "3 islands of 150, 10% dispersal": even(3, 150, 0.1),
    "12 islands of 35, 2% dispersal": even(12, 35, 0.02),
    "a source and 3 sinks": Islands(
        (120, 40, 40, 40),
        np.vstack([[0.7, 0.1, 0.1, 0.1], np.c_[np.full(3, 0.02), 0.98 * np.eye(3)]]),
        (1.2, 0.55, 0.55, 0.55),
    ),
}


def estimates(name, count, seed=SEED, years=8000):
    """Studies that follow each other in one long run, which also gives the truth."""
    islands = ARCHIPELAGOS[name]
    life = replace(SPARROW.growing_at(1.25).life, islands=islands)
    run = simulate(life, sum(islands.capacities), years, generator(seed, "system", name))
    truth = true_size([run], SETTLING).ne_over_n / np.mean(1 / run.sizes[SETTLING:])
    run = replace(run, seasons=run.seasons[: SETTLING + count * SEASONS])
    records = run.records().query(f"year > {SETTLING}").merge(run.places(), on="id")
    rows = []
    for _, study in records.groupby((records["year"] - SETTLING - 1) // SEASONS):
        with tempfile.TemporaryDirectory() as folder:
            study.to_csv(path := Path(folder, "records.csv"), index=False)
            result = across(SYSTEM, *read({"bootstrap": {"replicates": 100}}, records=path))
        rows.append(result.tables["systems"].iloc[0][["ne", "ne_low", "ne_high", "ne_sum"]])
    table = pd.DataFrame(rows, dtype=float) / truth
    covered = ((table["ne_low"] < 1) & (table["ne_high"] > 1)).mean()
    return {
        "archipelago": name,
        "true_ne": truth,
        **table[["ne", "ne_sum"]].median(),
        "coverage": covered,
    }


@pytest.mark.long
def test_the_systems_ne_is_within_a_tenth_of_the_truth():
    with ProcessPoolExecutor(2) as pool:
        table = pd.DataFrame(pool.map(estimates, ARCHIPELAGOS, [STUDIES] * len(ARCHIPELAGOS)))
    publish("systems", table)
    assert table["ne"].between(0.9, 1.1).all()
    assert (table["coverage"] >= 0.85).all()  # With 60 studies, 95% can come out as 87%.


def test_the_bundled_archipelago(root):
    folder = root / "resources/archipelago"
    result = across(SYSTEM, *read(records=folder / "records_simulated.csv"))
    (truth,), row = (
        pd.read_csv(folder / "truth_simulated.csv")["ne"],
        result.tables["systems"].iloc[0],
    )
    assert row["ne_low"] < truth < row["ne_high"] < row["ne_sum"]
    assert f"true_ne: {truth} " in (root / "config/config.yaml").read_text(encoding="utf-8")
    assert result.tables["system_populations"]["role"].tolist() == [
        "source",
        "sink",
        "sink",
        "sink",
    ]
