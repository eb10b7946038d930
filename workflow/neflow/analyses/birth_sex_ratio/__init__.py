"""A test of sexed newborns against the assumed sex ratio."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.birth_sex_ratio.settings import BirthSexRatioSettings, check
from neflow.analyses.declaring import ADVISE, Analysis, Given, Need
from neflow.analyses.parentage import PARENTAGE
from neflow.results import Result

if TYPE_CHECKING:
    from neflow.population import Population


def _run(population: Population, given: Given) -> Result:
    from neflow.analyses.birth_sex_ratio.run import analyse

    return analyse(population)


BIRTH_SEX_RATIO: Analysis[Population, Result] = Analysis(
    name="birth_sex_ratio",
    job=ADVISE,
    applies=lambda outline: outline.settings.of(BirthSexRatioSettings).enabled,
    headline=True,
    key="birth_sex_ratio",
    check=check,
    needs=(Need(PARENTAGE),),
    settings=("sex_ratio",),
    blocks=(BirthSexRatioSettings,),
    run=_run,
    tables=("birth_sex_ratio",),
)
