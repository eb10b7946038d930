"""Ten scenarios with intervals against ten bootstraps, on the bundled simulated moose."""

from pathlib import Path

import pandas as pd
from decision_examples import population_of
from harness import Measure, cpu_seconds, peak_megabytes

from neflow.analyses.decisions.pairs import Pairs
from neflow.analyses.decisions.run import analyse
from neflow.analyses.decisions.scenarios import add_scenarios
from neflow.analyses.demography.run import analyse as demography
from neflow.analyses.shared.fitting import fit_population
from neflow.results import Result

RECORDS = Path(__file__).parents[2] / "resources/moose/records_simulated.csv"
CHANGES = [
    *({"rate": "survival", "classes": [name]} for name in ("f1", "f3-9", "m1", "m4", "males")),
    *({"rate": "recruits", "classes": [name]} for name in ("f2", "f3-9", "females")),
    *({"rate": "recruits_variance", "classes": [name]} for name in ("m3", "m4")),
]


def moose():
    scenarios = {str(index): [change | {"multiply": 0.9}] for index, change in enumerate(CHANGES)}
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
    fit = headline.fit()

    def scenarios():
        result = Result("simulated")
        add_scenarios(result, Pairs.of(fit), population.settings, headline)
        assert result.tables["scenarios"]["ne_change_low"].count() == len(CHANGES)

    bootstrap = cpu_seconds(lambda: fit_population(population), 3)
    ten = cpu_seconds(scenarios, 3)
    yield Measure("one bootstrap of 10,000 replicates", bootstrap, "s")
    yield Measure("ten scenarios with intervals", ten / bootstrap, "bootstraps", at_most=10)
    whole = cpu_seconds(lambda: analyse(population, headline), 3)
    yield Measure("the whole analysis, with ten scenarios", whole, "s")
    peak = peak_megabytes("import bench_decisions; bench_decisions.everything()")
    yield Measure("peak memory, with the bootstrap", peak, "MB", at_most=1000)
