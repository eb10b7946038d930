"""Whether the same animals breed well year after year."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import ADVISE, ROW_SETTINGS, Analysis, Given, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.parentage import PARENTAGE
from neflow.analyses.repeatability.settings import RepeatabilitySettings
from neflow.results import Result

if TYPE_CHECKING:
    from neflow.population import Population


def _run(population: Population, given: Given) -> Result | None:
    from neflow.analyses.repeatability.run import analyse

    return analyse(population) if given.result(DEMOGRAPHY) else None


REPEATABILITY: Analysis[Population, Result] = Analysis(
    name="repeatability",
    job=ADVISE,
    applies=lambda outline: (
        outline.has_demography and outline.settings.of(RepeatabilitySettings).enabled
    ),
    key="repeatability",
    needs=(Need(PARENTAGE), Need(DEMOGRAPHY)),
    inputs=("records",),
    settings=(*ROW_SETTINGS, "seed"),
    blocks=(RepeatabilitySettings,),
    run=_run,
    tables=("repeatability",),
)
