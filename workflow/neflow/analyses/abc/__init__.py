"""The approximate Bayesian estimate of Ne from genotypes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.abc.settings import AbcSettings, check
from neflow.analyses.declaring import Analysis, Given, Job, Parts
from neflow.analyses.shared.genotype_settings import MarkerChecks, Mating, SampleSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.abc.run import AbcResult
    from neflow.arrays import Array
    from neflow.population import Population


def _run(population: Population, given: Given) -> AbcResult:
    from neflow.analyses.abc.run import analyse

    return analyse(population, given.parts)


def _draw(result: AbcResult) -> dict[str, Figure]:
    from neflow.analyses.abc.figures import draw

    return draw(result)


def _simulate(population: Population, part: int) -> Array:
    from neflow.analyses.abc.run import simulate

    return simulate(population, part)


ABC: Analysis[Population, AbcResult] = Analysis(
    name="abc",
    job=Job("estimate_abc", "The ABC estimate from all simulations", 500, 20, local=True),
    applies=lambda outline: outline.settings.of(AbcSettings).enabled,
    key="abc",
    check=check,
    inputs=("genotypes", "chromosomes", "popmap"),
    settings=("reading", "seed"),
    blocks=(AbcSettings, SampleSettings, Mating, MarkerChecks),
    parts=Parts(
        Job("simulate_abc", "One share of the ABC simulations", 600, 20, minutes=20),
        count=lambda settings: settings.of(AbcSettings).jobs,
        run=_simulate,
    ),
    run=_run,
    tables=("abc", "abc_statistics"),
    draw=_draw,
    figures=("abc",),
)
