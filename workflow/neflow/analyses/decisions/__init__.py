"""Elasticities, scenarios, the outlook and study design."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from neflow.analyses.decisions.settings import DecisionSettings, check
from neflow.analyses.declaring import ADVISE, ROW_SETTINGS, Analysis, Given, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.immigration import IMMIGRATION
from neflow.analyses.parentage import PARENTAGE

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from neflow.analyses.decisions.run import DecisionResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> DecisionResult | None:
    from neflow.analyses.decisions.run import analyse

    if (main := given.result(DEMOGRAPHY)) is None or main.corrected is None:
        return None
    return analyse(population, main.corrected, given.result(IMMIGRATION), given.borrowed)


def _borrow(populations: Sequence[Population]) -> Mapping[str, pd.DataFrame]:
    from neflow.analyses.decisions.borrowing import priors_of_slopes

    return priors_of_slopes(populations)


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
    needs=(Need(PARENTAGE), Need(DEMOGRAPHY), Need(IMMIGRATION)),
    inputs=("records", "rates", "census"),
    settings=(*ROW_SETTINGS, "seed"),
    borrows=_borrow,
    blocks=(DecisionSettings,),
    run=_run,
    tables=(
        "elasticities",
        "scenarios",
        "growth_variance",
        "outlook",
        "outlook_annual",
        "ne_risk",
        "regulation",
        "outlook_hindcast",
        "study_design",
        "study_design_seasons",
    ),
    draw=_draw,
    figures=("decisions", "outlook"),
)
