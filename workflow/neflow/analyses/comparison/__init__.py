"""The demographic, pedigree and genetic estimates of Ne side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from neflow.analyses.abc import ABC
from neflow.analyses.declaring import Analysis, Given, Job, Need
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.genetics import GENETICS
from neflow.analyses.pedigree import PEDIGREE
from neflow.analyses.temporal import TEMPORAL
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.population import Population


SOURCES: tuple[Analysis[Population, Any], ...] = (DEMOGRAPHY, GENETICS, ABC, TEMPORAL, PEDIGREE)


def _run(population: Population, given: Given) -> Result:
    from neflow.analyses.comparison.run import analyse

    return analyse({each.name: found for each in SOURCES if (found := given.outcome(each))})


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.comparison.figures import draw

    return draw(result)


COMPARISON: Analysis[Population, Result] = Analysis(
    name="comparison",
    job=Job("compare_ne", "Ne by each method, side by side", 400, 2, local=True),
    applies=lambda outline: (
        (DEMOGRAPHY.applies(outline) or PEDIGREE.applies(outline))
        and sum(each.applies(outline) for each in SOURCES) > 1
    ),
    needs=tuple(map(Need, SOURCES)),
    run=_run,
    tables=("ne_comparison",),
    draw=_draw,
    figures=("ne_comparison",),
)
