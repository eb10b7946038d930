"""The kinds of input that a population can have."""

from collections.abc import Collection
from dataclasses import dataclass

from neflow.settings import Block, Settings

TABLES = ("records", "sightings", "pedigree", "rates", "census")  # read with the sample sheet
OTHER_FILES = ("histories", "genotypes", "chromosomes", "life_table")  # read by their analysis
INPUTS = (*TABLES, "broods", *OTHER_FILES)  # Broods only complete the animals or the pedigree.


@dataclass(frozen=True)
class ParentageSwitch(Block):
    """With parentage on, records are derived only after genotypes have completed the pedigree."""

    KEY = "parentage"

    enabled: bool


def has_demography(settings: Settings, inputs: Collection[str]) -> bool:
    """Whether Ne/N is expected from these inputs."""
    given = not {"records", "rates", "pedigree"}.isdisjoint(inputs)
    return given or settings.of(ParentageSwitch).enabled
