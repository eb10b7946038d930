"""Realised Ne from simulated pedigrees, whole and with gaps, against their coancestry."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from decision_examples import population_of
from validation.field_conditions import Life, life_history
from validation.outputs import publish

from neflow.analyses.pedigree.run import analyse
from neflow.seeds import generator
from neflow.simulation import simulate, simulate_many
from neflow.simulation.coancestry import true_size

STUDIES = 60


def summary(run, known, rng):
    rows = run.pedigree().assign(own=True, gone=False, file="", row=1)
    rows.loc[rng.random(len(rows)) > known, "father"] = ""
    rows = rows.assign(death_year=np.nan, last_year=np.nan, reference=np.nan)
    population = replace(population_of(run.records()), ancestry=rows)
    return analyse(population).tables["pedigrees"].iloc[0]


@pytest.mark.long
def test_realised_ne():
    rows = []
    for species, seasons in (("sparrow", 20), ("ungulate", 50)):
        life, rng = life_history(species, Life()), generator(1313, "pedigrees", species)
        long_run = simulate(life, 150, 4000, rng)
        truth = true_size([long_run], 60).ne_over_n / np.mean(1 / long_run.sizes[60:])
        runs = [
            run
            for run, _ in zip(simulate_many(life, 150, seasons, rng), range(STUDIES), strict=False)
        ]
        for known in (1, 0.9, 0.6):
            found = pd.DataFrame([summary(run, known, rng) for run in runs])
            row = {
                "species": species,
                "fathers_known": known,
                "withheld": found["ne_coancestry"].isna().mean(),
            }
            for name in ("ne_inbreeding", "ne_coancestry"):
                point, low, high = (found[name + end] / truth for end in ("", "_low", "_high"))
                row |= {name: point.median(), f"{name}_covers": ((low < 1) & (high > 1)).mean()}
            rows.append(row)
    publish("pedigrees", table := pd.DataFrame(rows))
    whole = table.query("fathers_known == 1")
    assert whole["ne_coancestry"].between(0.9, 1.1).all() and not whole["withheld"].any()
    assert (table.query("fathers_known == 0.6")["withheld"] == 1).all()
