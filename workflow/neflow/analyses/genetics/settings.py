"""The `genetics` settings, in the groups that other analyses also need."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class Duplicates:
    mismatches: int
    remove: bool


@dataclass(frozen=True)
class SampleSettings(Block):
    """Which animals and loci of the genotype file are used."""

    KEY = "genetics"

    sample: str | int | list[str | int] | None
    sheet: str | None
    exclude_loci: list[str | int]
    duplicates: Duplicates


@dataclass(frozen=True)
class Mating(Block):
    KEY = "genetics"

    mating: str


@dataclass(frozen=True)
class GeneticsSettings(SampleSettings, Mating):
    enabled: bool
    alpha: float
    pair_tests_up_to: int
    pcrit: float | list[float]
    jackknife: bool
    between_chromosomes: bool
