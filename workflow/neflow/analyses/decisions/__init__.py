"""Elasticities, scenarios, the outlook and study design."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.decisions.settings import DecisionSettings, check
from neflow.analyses.declaring import ADVISE, ROW_SETTINGS, Analysis, Given, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.parentage import PARENTAGE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.decisions.run import DecisionResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> DecisionResult | None:
    from neflow.analyses.decisions.run import analyse

    if (main := given.result(DEMOGRAPHY)) is None or main.corrected is None:
        return None
    return analyse(population, main.corrected)


def _draw(result: DecisionResult) -> dict[str, Figure]:
    from neflow.analyses.decisions.figures import draw

    return draw(result)


DECISIONS: Analysis[Population, DecisionResult] = Analysis(
    name="decisions",
    job=ADVISE,
    applies=lambda outline: (
        outline.has_demography and outline.settings.of(DecisionSettings).enabled
    ),
    key="decisions",
    check=check,
    needs=(Need(PARENTAGE), Need(DEMOGRAPHY)),
    inputs=("records", "rates", "census"),
    settings=(*ROW_SETTINGS, "seed"),
    blocks=(DecisionSettings,),
    run=_run,
    tables=(
        "elasticities",
        "scenarios",
        "growth_variance",
        "outlook",
        "outlook_annual",
        "ne_risk",
        "study_design",
        "study_design_seasons",
    ),
    draw=_draw,
    figures=("decisions", "outlook"),
)
