"""The regression of the yearly change in N on N."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, Need, Study
from neflow.analyses.demography import DEMOGRAPHY
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _run(study: Study, given: Given) -> Result:
    from neflow.analyses.density.run import analyse

    return analyse(study)


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.density.figures import draw

    return draw(result)


DENSITY: Analysis[Study, Result] = Analysis(
    name="density",
    scope="study",
    job=Job("regress_density", "The regression of ΔN on N", 500, local=True),
    applies=lambda outline: any(member.has_demography for member in outline.members),
    core=True,
    needs=(Need(DEMOGRAPHY),),
    run=_run,
    tables=("density_dependence",),
    draw=_draw,
    figures=("density_dependence",),
)
