"""Simulated studies, analysed as `neflow estimate` does and scored against the truth."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from decision_examples import population_of
from validation.field_conditions import world

from neflow.analyses.demography.run import analyse
from neflow.seeds import generator
from neflow.simulation.fieldwork import Fieldwork, observe

TABLE_AGES = 12


def rate_table(seasons, rng):
    """Mean rates with their errors, as a paper would give them from another period."""
    records = observe(seasons, Fieldwork(), rng).dropna()
    oldest = min(records.groupby("sex")["age"].quantile(0.8).min(), TABLE_AGES)
    by_class = records.groupby(["sex", records["age"].clip(upper=np.floor(oldest))])
    return by_class.agg(
        survival=("survived", "mean"),
        n_survival=("survived", "size"),
        recruits=("recruits", "mean"),
        recruits_se=("recruits", "sem"),
        recruits_variance=("recruits", "var"),
    ).reset_index()


def studies(species, condition, count, seed):
    """A row for each study, with each Ne as a multiple of that study's true one."""
    windows, truth = world(species, condition.life, count, seed)
    rng, rows = generator(seed, "fieldwork", species, repr(condition)), []
    for place, seasons in enumerate(windows):
        records = observe(seasons, condition.work, rng)
        population = population_of(records, replicates=100, **condition.settings)
        if condition.rate_table:
            population.rates = rate_table(windows[place - 2], rng)
        result = analyse(population, brief=True)
        row = result.tables["populations"].iloc[0] if result.tables else pd.Series()
        true_ne = truth.ne_over_n / np.mean([1 / len(season.survived) for season in seasons])
        names = ["ne", "ne_corrected", "ne_corrected_low", "ne_corrected_high"]
        rows.append(
            {n: row.get(n, np.nan) / true_ne for n in names} | {"verdict": row.get("verdict")}
        )
    table = pd.DataFrame(rows)
    return table.assign(covered=(table["ne_corrected_low"] < 1) & (table["ne_corrected_high"] > 1))


def _score(species, conditions, count, seed):
    rows = []
    for name, condition in conditions.items():
        table = studies(species, condition, count, seed)
        sound = table["verdict"] == "sound"
        rows.append(
            {
                "species": species,
                "condition": name,
                "studies": len(table),
                "papers": table["ne"].median(),
                "corrected": table["ne_corrected"].median(),
                "coverage": table["covered"].mean(),
                "too_high": (table["ne_corrected_low"] >= 1).mean(),
                "sound": sound.mean(),
                "sound_and_covered": (sound & table["covered"]).mean(),
            }
        )
    world.cache_clear()
    return rows


def scores(designs, count, seed):
    """`designs` gives each species its conditions. Those of one population share a process."""
    with ProcessPoolExecutor(2) as pool:
        jobs = [
            pool.submit(
                _score,
                species,
                {n: c for n, c in conditions.items() if c.life == life},
                count,
                seed,
            )
            for species, conditions in designs.items()
            for life in dict.fromkeys(condition.life for condition in conditions.values())
        ]
        return pd.DataFrame([row for job in jobs for row in job.result()])
