"""Where a population's animals were born."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from neflow.analyses.declaring import ADVISE, Analysis, Given, Need
from neflow.analyses.demography import DEMOGRAPHY

if TYPE_CHECKING:
    import pandas as pd

    from neflow.analyses.immigration.run import ImmigrationResult
    from neflow.population import Population


def _run(population: Population, given: Given) -> ImmigrationResult | None:
    from neflow.analyses.immigration.run import analyse

    if (main := given.result(DEMOGRAPHY)) is None or main.corrected is None:
        return None
    return analyse(population, main.corrected, given.borrowed)


def _borrow(populations: Sequence[Population]) -> Mapping[str, pd.DataFrame]:
    from neflow.analyses.immigration.borrowing import sizes_of_sources

    return sizes_of_sources(populations)


IMMIGRATION: Analysis[Population, ImmigrationResult] = Analysis(
    name="immigration",
    job=ADVISE,
    applies=lambda outline: (
        outline.has_demography and ("origins" in outline.inputs or "dispersal" in outline.inputs)
    ),
    needs=(Need(DEMOGRAPHY),),
    inputs=("origins", "dispersal"),
    settings=("years",),
    borrows=_borrow,
    run=_run,
    tables=("origins",),
)
