"""What the tests of the state model, repeatability and life tables share."""

import numpy as np
import pandas as pd
import yaml

from neflow.config.settings import resolve
from neflow.paths import LIBRARY, RESOURCES
from neflow.population import Population

MOOSE = {
    "age_classes": {"female": 10, "male": 4},
    "tied_ages": {"female": [[3, 9]]},
    "first_age": 0.5,
    "states": {
        "enabled": True,
        "bands": {"female": [0, 1, 2], "male": [[0, 1, 3]] * 3 + [[0, 1, 3, 5]]},
    },
}


def population(records, *layers, **settings):
    if records is not None:
        records = records.assign(age_is_minimum=False)
    sources = {"records": "simulated"}
    return Population("a", "A", "s", resolve(*layers, settings), records, sources=sources)


def moose(**settings):
    return population(pd.read_csv(RESOURCES / "moose/records_simulated.csv"), MOOSE, **settings)


def helgeland(external, **settings):
    path = external / "helgeland/fitness_data_newest_pedigree.txt"
    rows = pd.read_csv(path, sep=";", encoding="latin1", dtype={"ID": str})
    rows["Sex"] = rows["Sex"].str.upper().fillna("U")
    roles = {"ID": "id", "Year": "year", "Sex": "sex", "Least_age": "age"}
    roles |= {"Own_survival": "survived", "N_Recruits": "recruits"}
    for name, island in rows.groupby("Location"):
        yield name, population(island[list(roles)].rename(columns=roles), **settings)


def codes(result):
    return {notice.code: notice for notice in result.notices}


def assert_documented(result, analysis):
    section = yaml.safe_load((LIBRARY / f"analyses/{analysis}/words.yaml").read_text("utf-8"))
    assert set(section["tables"]) == set(result.tables)
    for name, table in result.tables.items():
        columns = {column for column in table if not column.endswith(("_low", "_high"))}
        assert columns == set(section["tables"][name]["columns"])


def dense(chains, sex_ratio, member=0):
    """Survival and birth matrices (to, from) over every sex, age and state, written out in full."""
    sizes = [chain.survival[member].size for chain in chains]
    survival, recruit = np.zeros((sum(sizes), sum(sizes))), np.zeros(sum(sizes))
    for chain, start, share in zip(chains, (0, sizes[0]), (sex_ratio, 1 - sex_ratio), strict=True):
        ages, states = chain.survival[member].shape
        recruit[start : start + states] = share * chain.first[member]
        for age, state in np.ndindex(ages, states):
            target = start + min(age + 1, ages - 1) * states
            moves = chain.survival[member, age, state] * chain.transitions[member, age, state]
            survival[target : target + states, start + age * states + state] = moves
    recruits = np.concatenate([chain.recruits[member].ravel() for chain in chains])
    return survival, np.outer(recruit, recruits / 2), recruit
