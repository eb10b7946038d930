"""The ABC against ONeSAMP 2's time for 93 animals, 12 microsatellites and 50 to 200 breeders."""

import numpy as np
from harness import Measure, cpu_seconds

from neflow.genetics.abc.reference import Prior, Simulations, simulate_block
from neflow.genetics.abc.regression import fit_posterior

ONESAMP_MS = 2.9  # a simulated population; its loci have only two alleles


def timed(ne, log_uniform, loci, animals, simulations, snps=False):
    """Milliseconds a simulation, with its statistics, and the table."""
    prior = Prior(ne, log_uniform, generations=(2, 8), theta=(0.2, 30))
    design = Simulations(prior, np.ones((loci, animals), bool), snps, simulations)
    rng, rows = np.random.default_rng(1), []
    seconds = cpu_seconds(
        lambda: rows.extend(simulate_block(design, b, rng) for b in design.blocks())
    )
    return 1000 * seconds / simulations, np.concatenate(rows)


def run(options):
    each, _ = timed((50, 200), False, 12, 93, 10_000)
    yield Measure("93 x 12 microsatellites, Ne 50-200", each, "ms a simulation")
    yield Measure("speed over ONeSAMP 2's 2.9 ms", ONESAMP_MS / each, "times", at_least=5)
    each, table = timed((2, 180), True, 12, 93, 50_000)
    yield Measure("50,000 simulations, Ne 2-180", 50 * each, "s")
    seconds = cpu_seconds(lambda: fit_posterior(table, table[40_000, 1:], 0.05, (2, 180)), 3)
    yield Measure("regression on them", seconds, "s")
    each, _ = timed((100, 500), False, 160, 100, 1000, snps=True)
    yield Measure("100 x 160 SNPs, Ne 100-500", each, "ms a simulation")
