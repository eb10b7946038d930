"""Ten scenarios with intervals against ten bootstraps, on the bundled simulated moose."""

from pathlib import Path

import pandas as pd
from decision_examples import population_of
from harness import Measure, cpu_seconds, peak_megabytes

from neflow.analyses.decisions.run import analyse
from neflow.analyses.demography.run import analyse as demography
from neflow.analyses.shared.fitting import fit_population

RECORDS = Path(__file__).parents[2] / "resources/moose/records_simulated.csv"
CHANGES = [
    *({"rate": "survival", "classes": [name]} for name in ("f1", "f3-9", "m1", "m4", "males")),
    *({"rate": "recruits", "classes": [name]} for name in ("f2", "f3-9", "females")),
    *({"rate": "recruits_variance", "classes": [name]} for name in ("m3", "m4")),
]


def moose(changes=CHANGES):
    scenarios = {str(index): [change | {"multiply": 0.9}] for index, change in enumerate(changes)}
    return population_of(
        pd.read_csv(RECORDS),
        replicates=10_000,
        age_classes={"female": 10, "male": 4},
        tied_ages={"female": [[3, 9]]},
        first_age=0.5,
        decisions={"scenarios": scenarios},
    )


def everything():
    population = moose()
    analyse(population, demography(population).corrected)


def run(options):
    population = moose()
    headline = demography(population).corrected
    without = moose(changes=[])

    def scenarios():
        table = analyse(population, headline).tables["scenarios"]
        assert table["ne_change_low"].count() == len(CHANGES)

    bootstrap = cpu_seconds(lambda: fit_population(population), 3)
    whole = cpu_seconds(scenarios, 3)
    ten = whole - cpu_seconds(lambda: analyse(without, headline), 3)
    yield Measure("one bootstrap of 10,000 replicates", bootstrap, "s")
    yield Measure("ten scenarios with intervals", ten / bootstrap, "bootstraps", at_most=10)
    yield Measure("the whole analysis, with ten scenarios", whole, "s")
    peak = peak_megabytes("import bench_decisions; bench_decisions.everything()")
    yield Measure("peak memory, with the bootstrap", peak, "MB", at_most=1000)
