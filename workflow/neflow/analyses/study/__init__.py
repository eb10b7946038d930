"""Fitted distributions and Sobol' indices across a study's populations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, Need, Outline, Study
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.sobol.settings import SobolSettings, design_for
from neflow.analyses.study.settings import FEWEST_POPULATIONS, StudySettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from neflow.analyses.study.run import StudyResult


def _run(study: Study, given: Given) -> StudyResult:
    from neflow.analyses.study.run import analyse

    assert given.design is not None
    return analyse(study, given.design)


def _draw(result: StudyResult) -> dict[str, Figure]:
    from neflow.analyses.study.figures import draw

    return draw(result)


def _applies(outline: Outline) -> bool:
    enough = sum(member.has_demography for member in outline.members) >= FEWEST_POPULATIONS
    settings = outline.settings
    return enough and settings.of(StudySettings).enabled and settings.of(SobolSettings).enabled


STUDY: Analysis[Study, StudyResult] = Analysis(
    name="study",
    scope="study",
    job=Job(
        "compare_populations",
        "Distributions and Sobol' indices across a study",
        800,
        minutes=10,
        local=True,
    ),
    applies=_applies,
    core=True,
    key="across_populations",
    needs=(Need(DEMOGRAPHY),),
    settings=("seed",),
    blocks=(StudySettings, SobolSettings),
    design=lambda outline: design_for(
        outline.settings, [member.settings for member in outline.members], inputs_per_class=2
    ),
    run=_run,
    tables=("distributions", "sobol"),
    draw=_draw,
    figures=("distributions", "study_sobol"),
)
