"""The demographic and genetic estimates of Ne side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.abc import ABC
from neflow.analyses.declaring import Analysis, Given, Job, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.genetics import GENETICS
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.population import Population


def _run(population: Population, given: Given) -> Result:
    from neflow.analyses.comparison.run import analyse

    demographic = given.outcome(DEMOGRAPHY)
    assert demographic is not None
    genetics = given.outcome(GENETICS) or Result(population.provenance("genotypes"))
    return analyse(demographic, genetics, given.outcome(ABC))


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.comparison.figures import draw

    return draw(result)


COMPARISON: Analysis[Population, Result] = Analysis(
    name="comparison",
    job=Job("compare_ne", "Demographic and genetic Ne side by side", 400, 2, local=True),
    applies=lambda outline: (
        outline.has_demography and (GENETICS.applies(outline) or ABC.applies(outline))
    ),
    needs=(Need(DEMOGRAPHY), Need(GENETICS), Need(ABC)),
    run=_run,
    tables=("ne_comparison",),
    draw=_draw,
    figures=("ne_comparison",),
)
