"""A pedigree from genotypes, and the records that follow from it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import ROW_SETTINGS, Analysis, Given, Job
from neflow.analyses.parentage.settings import ParentageSettings
from neflow.analyses.shared.genotype_settings import MarkerChecks, SampleSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.population import Population, Revision


def _run(population: Population, given: Given) -> Revision:
    from neflow.analyses.parentage.run import analyse

    return analyse(population)


def _draw(result: Revision) -> dict[str, Figure]:
    from neflow.analyses.parentage.figures import draw

    return draw(result)


PARENTAGE: Analysis[Population, Revision] = Analysis(
    name="parentage",
    job=Job("assign_parentage", "A pedigree from genotypes", 800, 20, minutes=20),
    applies=lambda outline: outline.settings.of(ParentageSettings).enabled,
    headline=True,
    key="parentage",
    inputs=("genotypes", "chromosomes", "popmap", "sightings", "pedigree", "records"),
    settings=(
        *ROW_SETTINGS,
        "age_classes",
        "assigned_share",
        "offspring",
        "census_timing",
        "reading",
        "seed",
    ),
    blocks=(ParentageSettings, SampleSettings, MarkerChecks),
    run=_run,
    tables=("parentage_thresholds", "parentage_years", "parentage"),
    draw=_draw,
    figures=("parentage",),
)
