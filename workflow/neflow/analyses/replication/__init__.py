"""The source papers' numbers, recomputed from their published tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from neflow.analyses.declaring import Analysis, Given, Job, SobolDesign
from neflow.analyses.replication.settings import RunSettings
from neflow.paths import RESOURCES, WORKFLOW
from neflow.results import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _run(subject: None, given: Given) -> Result:
    from neflow.analyses.replication.run import analyse

    assert given.design is not None
    return analyse(given.design)


def _draw(result: Result) -> dict[str, Figure]:
    from neflow.analyses.replication.figures import draw

    return draw(result)


REPLICATION: Analysis[None, Result] = Analysis(
    name="replication",
    scope="run",
    job=Job("replicate_papers", "The source papers' numbers", 600, local=True),
    applies=lambda outline: outline.settings.of(RunSettings).replication,
    core=True,
    files=(RESOURCES / "published", RESOURCES / "replication", WORKFLOW / "schemas"),
    design=SobolDesign(16384, 16, 1),
    run=_run,
    tables=("convention_steps", "replication"),
    draw=_draw,
    figures=("convention_steps",),
)
