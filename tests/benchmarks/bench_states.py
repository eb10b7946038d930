"""The state model's 50,000 parameter draws, on the simulated moose stand-in."""

import numpy as np
from harness import Measure, cpu_seconds, peak_megabytes
from state_cases import dense, moose

from neflow.analyses.shared.fitting import structure_from
from neflow.analyses.states.run import count_population
from neflow.demography.state_models import FULL, NO_FACTOR, StateModel

DRAWS, LOOPED = 50_000, 1000


def matrices(model, rng):
    """Those of the full model and the one with neither factor, without states never entered."""
    rates = model.rates(rng, LOOPED)
    estimates = model.evaluate(rates, (FULL, NO_FACTOR))
    neither = [
        sex.chain.without_covariance(sex.survival).without_memory(
            estimates[NO_FACTOR].stable_shares(index)
        )
        for index, sex in enumerate(rates)
    ]
    for row, chains in ((FULL, [sex.chain for sex in rates]), (NO_FACTOR, neither)):
        for draw in range(LOOPED):
            moves, births, _ = dense(chains, 0.5, draw)
            entered = (moves + births).any(axis=1)
            yield (moves + births)[entered][:, entered], estimates[row].growth[draw]


def run(options):
    herd, rng = moose(), np.random.default_rng(1)
    counts = count_population(herd, structure_from(herd, herd.settings, None))
    built, growth = zip(*matrices(StateModel(counts, balance=False), rng), strict=True)
    np.testing.assert_allclose([np.linalg.eigvals(x).real.max() for x in built], growth)

    # The loop is spared drawing, building, balancing, v and the variances, and two of four models.
    loop = cpu_seconds(lambda: [np.linalg.eig(x) for x in built], 3) * DRAWS / LOOPED
    batched = cpu_seconds(lambda: StateModel(counts).draw(rng, DRAWS), 3)
    yield Measure("50,000 draws of four models", batched, "s")
    yield Measure("a loop over numpy.linalg.eig for two models, scaled from 1,000 draws", loop, "s")
    yield Measure("speed-up", loop / batched, "x", at_least=10)
    code = "import state_cases as c, neflow.analyses.states.run as s; s.analyse(c.moose())"
    yield Measure("peak memory of the analysis", peak_megabytes(code), "MB", at_most=1000)
