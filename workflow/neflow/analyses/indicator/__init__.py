"""The Ne 500 indicator of the Global Biodiversity Framework."""

from __future__ import annotations

from neflow.analyses.declaring import ASSESS, Analysis, Given, Need, Study
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.indicator.settings import UPLOAD, IndicatorSettings
from neflow.results import Result


def _run(study: Study, given: Given) -> Result:
    from neflow.analyses.indicator.run import analyse

    return analyse(study)


INDICATOR: Analysis[Study, Result] = Analysis(
    name="indicator",
    scope="study",
    job=ASSESS,
    applies=lambda outline: (
        outline.settings.of(IndicatorSettings).enabled
        and any(member.has_demography for member in outline.members)
    ),
    key="indicator",
    needs=(Need(DEMOGRAPHY),),
    settings=("seed",),
    blocks=(IndicatorSettings,),
    run=_run,
    tables=("ne500", "ne500_populations"),
    documents={UPLOAD: "genus\tspecies\tsubspecies_variety\t"},
)
