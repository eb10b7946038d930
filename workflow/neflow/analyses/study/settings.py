"""A study's `across_populations` settings."""

from dataclasses import dataclass

from neflow.settings import Block

FEWEST_POPULATIONS = 5  # for fitting distributions


@dataclass(frozen=True)
class StudySettings(Block):
    KEY = "across_populations"

    enabled: bool
    generation_time: str
    shortest_generation_time: float
    families: dict[str, str]
    vary_values: bool
    without: dict[str, list[str | float]]
