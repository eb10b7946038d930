"""The Felsenstein-Hill estimate beside the main one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import (
    ADVISE,
    FIT_SETTINGS,
    SIZE_SETTINGS,
    Analysis,
    Given,
    Need,
    Outline,
)
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.life_table.settings import LifeTableSettings
from neflow.analyses.parentage import PARENTAGE
from neflow.results import Result

if TYPE_CHECKING:
    from neflow.population import Population


def _run(population: Population, given: Given) -> Result | None:
    from neflow.analyses.life_table.run import analyse

    if main := given.result(DEMOGRAPHY):
        return analyse(population, main.fit, main.size)
    return analyse(population) if "life_table" in population.files else None


def _applies(outline: Outline) -> bool:
    possible = outline.has_demography or "life_table" in outline.inputs
    return possible and outline.settings.of(LifeTableSettings).enabled


LIFE_TABLE: Analysis[Population, Result] = Analysis(
    name="life_table",
    job=ADVISE,
    applies=_applies,
    key="life_table",
    needs=(Need(PARENTAGE), Need(DEMOGRAPHY)),
    inputs=("life_table", "records", "rates", "census"),
    settings=(*FIT_SETTINGS, *SIZE_SETTINGS, "reading"),
    blocks=(LifeTableSettings,),
    run=_run,
    tables=("life_table", "life_table_classes"),
)
