"""Survival, detection and transitions from capture histories."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import FIT_SETTINGS, Analysis, Given, Job, Need
from neflow.analyses.parentage import PARENTAGE
from neflow.analyses.recapture.settings import check
from neflow.recapture.settings import RecaptureSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.recapture.run import RecaptureResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> RecaptureResult:
    from neflow.analyses.recapture.run import analyse

    return analyse(population)


def _draw(result: RecaptureResult) -> dict[str, Figure]:
    from neflow.analyses.recapture.figures import draw

    return draw(result)


RECAPTURE: Analysis[Population, RecaptureResult] = Analysis(
    name="recapture",
    job=Job("fit_recapture", "Capture-recapture models", 800, 10, minutes=20),
    applies=lambda outline: outline.settings.of(RecaptureSettings).enabled,
    key="recapture",
    check=check,
    needs=(Need(PARENTAGE),),
    inputs=("histories", "sightings", "records", "rates"),
    settings=(*FIT_SETTINGS, "reading"),
    blocks=(RecaptureSettings,),
    run=_run,
    tables=(
        "recapture_ratio",
        "recapture_models",
        "recapture_estimates",
        "recapture_fit",
        "recapture_rates",
    ),
    draw=_draw,
    figures=("recapture",),
)
