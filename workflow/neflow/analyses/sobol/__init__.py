"""Sobol' indices within one population."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import ESTIMATE, Analysis, Given, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.sobol.settings import SobolSettings, design_for
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.population import Population


def _run(population: Population, given: Given) -> Result | None:
    from neflow.analyses.sobol.run import analyse

    if (main := given.result(DEMOGRAPHY)) is None:
        return None
    assert given.design is not None
    return analyse(population, main.fit, given.design)


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.sobol.figures import draw

    return draw(result)


SOBOL: Analysis[Population, Result] = Analysis(
    name="sobol",
    job=ESTIMATE,
    applies=lambda outline: outline.has_demography and outline.settings.of(SobolSettings).enabled,
    core=True,
    key="sobol",
    needs=(Need(DEMOGRAPHY),),
    settings=("seed",),
    blocks=(SobolSettings,),
    design=lambda outline: design_for(outline.settings, [outline.settings], inputs_per_class=1),
    run=_run,
    tables=("sobol",),
    draw=_draw,
    figures=("sobol",),
)
