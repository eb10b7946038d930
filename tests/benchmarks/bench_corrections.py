"""The corrected estimate with its intervals, against the papers' with its bootstrap."""

from dataclasses import replace

import numpy as np
from decision_examples import population_of
from harness import Measure, cpu_seconds, peak_megabytes
from validation.field_conditions import Life, life_history

from neflow.analyses.demography.corrected import Correction
from neflow.analyses.demography.steps import corrections_table, steps_taken
from neflow.analyses.shared.fitting import fit_population
from neflow.analyses.shared.size import population_size
from neflow.simulation import simulate
from neflow.simulation.fieldwork import Fieldwork, observe

YEARS, SEEN = 20, 0.7


def study(records):
    """Simulated ungulates with ids, missed sightings and unknown fathers, so every step applies."""
    size, rng = round(records / YEARS / SEEN), np.random.default_rng(0)
    life = replace(life_history("ungulate", Life(quality=True)), capacity=size)
    found = observe(
        simulate(life, size, YEARS, rng).seasons, Fieldwork(SEEN, fathers_known=0.8), rng
    )
    return population_of(found.astype({"id": "category", "sex": "category"}), replicates=10_000)


def correct(population, fit, steps=False):
    correction = Correction.of(population, fit, None)
    if steps:
        corrections_table(
            correction, steps_taken(correction, fit), fit, population_size(population)
        )
    return correction.columns()


def seconds(population, steps=False, repeats=1):
    fit = fit_population(population)
    return cpu_seconds(lambda: correct(population, fit, steps), repeats)


def run(options):
    small = study(2500)
    plain = cpu_seconds(lambda: fit_population(replace(small)).estimate.ne_over_n, 5)
    yield Measure(f"the papers' estimator, {len(small.records):,} records", plain, "s")
    yield Measure("the corrected one", seconds(small, repeats=5) / plain, "times", at_most=10)
    yield Measure("with its table of steps", seconds(small, True, 5) / plain, "times", at_most=10)
    tenth, whole = (seconds(study(records), repeats=2) for records in (100_000, 1_000_000))
    yield Measure("a million records", whole, "s")
    yield Measure("against a tenth of them", whole / tenth, "times", at_most=12)
    code = "import bench_corrections as b; b.seconds(b.study(1_000_000), steps=True)"
    yield Measure(
        "a million records, with simulating them", peak_megabytes(code), "MB", at_most=1000
    )
