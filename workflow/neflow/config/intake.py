"""A project's populations, each with the settings that the config gives it."""

from neflow.config.project import Project
from neflow.io.ids import KnownIds
from neflow.io.intake import Intake, read_populations
from neflow.names import listing
from neflow.results import Notice


def read_project(project: Project, known: KnownIds | None = None) -> Intake:
    intake = read_populations(
        project.entries, project.settings, project.config["populations"], known
    )
    ids = [population.id for population in intake.populations]
    project.refuse_near_misses("populations", intake.unmatched, ids)
    unused = {"populations": intake.unmatched, "studies": project.unmatched_studies}
    for section, keys in unused.items():
        if keys:
            message = f"The config has unused settings under `{section}`, for {listing(keys)}."
            intake.notices.insert(0, Notice("warning", "unused_settings", message))
    return intake
