"""Which analyses a config asks for. Snakemake must know that before any data are read."""

from typing import NamedTuple

from neflow import limits
from neflow.analyses.declaring import Outline
from neflow.analyses.planning import applicable, with_needs
from neflow.analyses.registry import ANALYSES
from neflow.config.project import Project
from neflow.config.validation import ConfigError
from neflow.inputs import with_implied
from neflow.io.sample_sheet import EVERY


class Switches(NamedTuple):
    """The names of the analyses that may run, and of those that the target `core` may run."""

    on: list[str]
    core: list[str]


def switches(project: Project) -> Switches:
    on, core, members = set(), set(), dict[str, list[Outline]]()
    wanted = [each for each in ANALYSES if each.core]
    for entry in project.entries:
        for keys in project.possible_keys(entry):
            try:
                outline = Outline(project.settings(entry.study, keys), with_implied(entry.paths))
            except ConfigError:
                continue  # These settings must be for a population of another study.
            on.update(applicable("population", outline))
            core.update(with_needs(wanted, outline))
            count = limits.POPULATIONS if entry.population == EVERY and not keys else 1
            members.setdefault(entry.study, []).extend([outline] * count)
    for study, outlines in members.items():
        outline = Outline(project.study_settings(study), members=outlines)
        on.update(applicable("study", outline), applicable("run", outline))
    return Switches(
        [each.name for each in ANALYSES if each in on],
        [each.name for each in ANALYSES if each in core or (each in on and each.core)],
    )
