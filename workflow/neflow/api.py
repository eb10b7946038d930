"""The public Python interface. Everything outside this module may change between releases."""

import os
import warnings
from typing import Any

import pandas as pd

from neflow.config.intake import read_project
from neflow.config.project import project_of_files
from neflow.errors import NeflowError
from neflow.quick import estimate_all

__all__ = ["NeflowError", "NeflowWarning", "estimate"]
Path = str | os.PathLike[str]


class NeflowWarning(UserWarning):
    """A reason to doubt an estimate, or rows that were left out."""


def estimate(
    *files: Path,
    pedigree: Path | None = None,
    rates: Path | None = None,
    census: Path | None = None,
    settings: dict[str, Any] | None = None,
    broods: Path | None = None,
) -> pd.DataFrame:
    """A row for each population in `files`, with the columns of populations.csv.

    `files` hold annual records, a row for each animal, or sightings if there is a `pedigree`.
    `settings` takes the keys of the config's `defaults`.
    Raises NeflowError if any population cannot be read or estimated.
    """
    if not files:
        raise NeflowError("Give at least one file of records.")
    others = {"pedigree": pedigree, "broods": broods, "rates": rates, "census": census}
    intake = read_project(project_of_files(files, settings or {}, **others))
    table, findings = estimate_all(intake)
    errors = []
    for population, notice in findings:
        text = f"{population}: {notice.message}" if population else notice.message
        if notice.level == "error":
            errors.append(text)
        elif notice.level == "warning" or notice.code == "left_out":
            warnings.warn(text, NeflowWarning, stacklevel=2)
    if errors:
        raise NeflowError("\n".join(errors))
    return table
