"""Ne from the change in allele frequencies between samples of different years."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.shared.genotype_settings import SampleSettings
from neflow.analyses.temporal.settings import TemporalSettings, check
from neflow.results import Result

if TYPE_CHECKING:
    from neflow.population import Population


def _run(population: Population, given: Given) -> Result:
    from neflow.analyses.temporal.run import analyse

    return analyse(population, given.result(DEMOGRAPHY))


TEMPORAL: Analysis[Population, Result] = Analysis(
    name="temporal",
    job=Job("compare_samples", "Ne from samples of different years", 800, 60, minutes=20),
    applies=lambda outline: bool(outline.settings.of(TemporalSettings).years),
    key="temporal",
    check=check,
    needs=(Need(DEMOGRAPHY, when=lambda given: not given.of(TemporalSettings).generation_time),),
    inputs=("genotypes", "chromosomes", "popmap"),
    settings=("reading", "seed"),
    blocks=(TemporalSettings, SampleSettings),
    run=_run,
    tables=("temporal",),
)
