"""The relatedness of pairs of animals, from their genotypes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job
from neflow.analyses.relatedness.settings import RelatednessSettings
from neflow.analyses.shared.genotype_settings import MarkerChecks, SampleSettings
from neflow.results import Result

if TYPE_CHECKING:
    from neflow.population import Population


def _run(population: Population, given: Given) -> Result:
    from neflow.analyses.relatedness.run import analyse

    return analyse(population)


RELATEDNESS: Analysis[Population, Result] = Analysis(
    name="relatedness",
    job=Job("relate_pairs", "The relatedness of every pair", 1000, 60, minutes=60),
    applies=lambda outline: outline.settings.of(RelatednessSettings).enabled,
    key="relatedness",
    inputs=("genotypes", "chromosomes", "popmap"),
    settings=("reading", "seed"),
    blocks=(RelatednessSettings, SampleSettings, MarkerChecks),
    run=_run,
    tables=("relatedness",),
)
