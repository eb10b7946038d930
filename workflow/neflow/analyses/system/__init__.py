"""A study's populations as one system: exchange, sources and sinks, and the Ne of the whole."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import ASSESS, Analysis, Given, Need, Outline, Study
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.immigration import IMMIGRATION
from neflow.analyses.system.settings import SystemSettings, check

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.system.run import SystemResult


def _run(study: Study, given: Given) -> SystemResult | None:
    from neflow.analyses.system.run import analyse

    return analyse(study)


def _draw(result: SystemResult) -> dict[str, Figure]:
    from neflow.analyses.system.figures import draw

    return draw(result)


def _applies(outline: Outline) -> bool:
    several = sum(member.has_demography for member in outline.members) > 1
    return several and outline.settings.of(SystemSettings).enabled


SYSTEM: Analysis[Study, SystemResult] = Analysis(
    name="system",
    scope="study",
    job=ASSESS,
    applies=_applies,
    key="system",
    check=check,
    needs=(Need(DEMOGRAPHY), Need(IMMIGRATION)),
    settings=("seed",),
    blocks=(SystemSettings,),
    run=_run,
    tables=("systems", "system_populations", "system_scenarios"),
    draw=_draw,
    figures=("system",),
)
