"""The sex-age-state models."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import FIT_SETTINGS, Analysis, Given, Job, Need
from neflow.analyses.parentage import PARENTAGE
from neflow.analyses.states.settings import StateSettings, check

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.states.run import StateResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> StateResult:
    from neflow.analyses.states.run import analyse

    return analyse(population)


def _draw(result: StateResult) -> dict[str, Figure]:
    from neflow.analyses.states.figures import draw

    return draw(result)


STATES: Analysis[Population, StateResult] = Analysis(
    name="states",
    job=Job("fit_states", "The sex-age-state models", 800, 10, minutes=10),
    applies=lambda outline: outline.settings.of(StateSettings).enabled,
    key="states",
    check=check,
    needs=(Need(PARENTAGE),),
    inputs=("records", "rates"),
    settings=FIT_SETTINGS,
    blocks=(StateSettings,),
    run=_run,
    tables=("state_models", "state_shares", "state_classes", "state_transitions"),
    draw=_draw,
    figures=("states",),
)
