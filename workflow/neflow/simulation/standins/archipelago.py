"""A simulated archipelago of one source and three sinks, with its true Ne from coancestry."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from neflow.seeds import generator
from neflow.simulation import Islands, LifeHistory, Rates, simulate
from neflow.simulation.coancestry import true_size

NAMES = np.array(["Big isle", "East isle", "North isle", "West isle"])
ISLANDS = Islands(
    capacities=(120, 50, 40, 40),
    dispersal=[
        [0.76, 0.09, 0.08, 0.07],
        [0.04, 0.92, 0.04, 0.0],
        [0.03, 0.04, 0.89, 0.04],
        [0.03, 0.0, 0.04, 0.93],
    ],
    fecundity=(1.6, 0.95, 0.9, 0.95),
)
LIFE = LifeHistory(
    female=Rates([0.5, 0.55], [0.85, 1.1], dispersion=0.6),
    male=Rates([0.5, 0.55], [0.7, 1.1], dispersion=0.8),
    survival_year_sd=0.3,
    fecundity_year_sd=0.2,
    islands=ISLANDS,
)
FIRST_YEAR, YEARS, SETTLING, LONG_RUN = 2005, 20, 100, 3000


def generate() -> tuple[pd.DataFrame, float]:
    """The records of 20 seasons, and the Ne that the same run shows over thousands."""
    rng = generator(1, "archipelago")
    run = simulate(LIFE, sum(ISLANDS.capacities), LONG_RUN, rng, FIRST_YEAR - SETTLING)
    truth = true_size([run], SETTLING).ne_over_n / np.mean(1 / run.sizes[SETTLING:])
    run = replace(run, seasons=run.seasons[: SETTLING + YEARS])
    records = run.records().query(f"year >= {FIRST_YEAR}").merge(run.places(), on="id")
    records = records.assign(
        population=NAMES[records["island"]], birthplace=NAMES[records["birthplace"]]
    )
    columns = ["population", "id", "year", "sex", "age", "survived", "recruits", "birthplace"]
    return records[columns].astype({"age": int}), truth


def write(resources: Path) -> None:
    (folder := resources / "archipelago").mkdir(parents=True, exist_ok=True)
    records, truth = generate()
    for name, table in (("records", records), ("truth", pd.DataFrame({"ne": [round(truth)]}))):
        labelled = table.assign(provenance="simulated")
        labelled.to_csv(folder / f"{name}_simulated.csv", index=False, lineterminator="\n")
