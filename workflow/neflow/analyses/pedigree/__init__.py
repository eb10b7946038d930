"""Inbreeding, kinship, founders and realised Ne from a pedigree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, Need
from neflow.analyses.parentage import PARENTAGE
from neflow.analyses.pedigree.settings import PedigreeSettings
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.population import Population


def _run(population: Population, given: Given) -> Result | None:
    from neflow.analyses.pedigree.run import analyse

    return analyse(population, given.result(PARENTAGE))


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.pedigree.figures import draw

    return draw(result)


PEDIGREE: Analysis[Population, Result] = Analysis(
    name="pedigree",
    job=Job("trace_pedigree", "Inbreeding, kinship and realised Ne", 600, 20, minutes=20),
    applies=lambda outline: (
        outline.settings.of(PedigreeSettings).enabled
        and ("ancestry" in outline.inputs or PARENTAGE.applies(outline))
    ),
    key="pedigree",
    needs=(Need(PARENTAGE),),
    inputs=("ancestry", "records", "origins"),
    settings=("first_age", "seed"),
    blocks=(PedigreeSettings,),
    run=_run,
    tables=("pedigrees", "pedigree_periods", "pedigree_founders", "pedigree_animals"),
    draw=_draw,
    figures=("pedigree",),
)
