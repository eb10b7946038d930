"""What reading the inputs leaves for the report: everything but the populations' rows."""

from dataclasses import dataclass

from neflow.results import Notice
from neflow.settings import Values


@dataclass(frozen=True)
class PopulationAccount:
    """`left_out` counts the rows that are not in the estimate, by reason."""

    labels: dict[str, str]
    provenance: str
    inputs: list[str]
    settings: Values
    notices: list[Notice]
    left_out: dict[str, int]


@dataclass(frozen=True)
class Account:
    """`study_ids` and `across`, the settings of the analysis across populations, are by name."""

    config: Values
    checksums: dict[str, str]
    populations: list[PopulationAccount]
    study_ids: dict[str, str]
    across: dict[str, Values]
    notices: list[Notice]
    files: list[dict[str, object]]
    left_out: list[dict[str, object]]
