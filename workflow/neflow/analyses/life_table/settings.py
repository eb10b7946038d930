"""The `life_table` settings."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class LifeTableSettings(Block):
    KEY = "life_table"

    enabled: bool
    cohort_size: float | None
