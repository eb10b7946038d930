"""Marker checks and the linkage-disequilibrium estimate of Ne."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, Need
from neflow.analyses.genetics.settings import GeneticsSettings
from neflow.analyses.life_table import LIFE_TABLE
from neflow.settings import Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.genetics.run import GeneticsResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> GeneticsResult:
    from neflow.analyses.genetics.run import analyse

    return analyse(population, given.result(LIFE_TABLE))


def _needs_life_table(settings: Settings) -> bool:
    options = settings.of(GeneticsSettings)
    return options.cohort and options.nb_over_ne is None


def _draw(result: GeneticsResult) -> dict[str, Figure]:
    from neflow.analyses.genetics.figures import draw

    return draw(result)


GENETICS: Analysis[Population, GeneticsResult] = Analysis(
    name="genetics",
    job=Job("check_markers", "Marker checks and the LD estimate", 800, 60, minutes=20),
    applies=lambda outline: (
        "genotypes" in outline.inputs and outline.settings.of(GeneticsSettings).enabled
    ),
    checks_data=True,
    key="genetics",
    needs=(Need(LIFE_TABLE, when=_needs_life_table),),
    inputs=("genotypes", "chromosomes", "popmap"),
    settings=("reading", "seed"),
    blocks=(GeneticsSettings,),
    run=_run,
    tables=("ld", "markers", "marker_pairs", "duplicate_samples"),
    draw=_draw,
    figures=("genetics",),
)
