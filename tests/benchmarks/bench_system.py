"""A system of 150 simulated populations in a ring, from their records to the system's tables."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from harness import Measure, cpu_seconds, peak_megabytes
from in_study import across, headline_and_origins, read

from neflow.analyses.system import SYSTEM
from neflow.simulation import Islands, simulate
from neflow.simulation.standins.examples import SONGBIRD

COUNT, SIZE = 150, 60


def system_seconds():
    stay = np.eye(COUNT)
    ring = 0.9 * stay + 0.05 * (np.roll(stay, 1, axis=0) + np.roll(stay, -1, axis=0))
    life = replace(SONGBIRD, islands=Islands((SIZE,) * COUNT, ring))
    run = simulate(life, COUNT * SIZE, 12, np.random.default_rng(0))
    with tempfile.TemporaryDirectory() as folder:
        run.records().merge(run.places(), on="id").to_csv(
            path := Path(folder, "x.csv"), index=False
        )
        populations, settings = read(records=path)
    results, found = headline_and_origins(populations), []
    seconds = cpu_seconds(lambda: found.append(across(SYSTEM, populations, settings, results)))
    assert len(found[0].tables["system_populations"]) == COUNT
    return seconds


def run(options):
    with tempfile.TemporaryDirectory() as folder:
        code = (
            f"import bench_system as b; open({folder!r} + '/s', 'w').write(str(b.system_seconds()))"
        )
        yield Measure(
            f"{COUNT} populations, with simulating them", peak_megabytes(code), "MB", at_most=1000
        )
        yield Measure("the system's own job", float(Path(folder, "s").read_text()), "s")
