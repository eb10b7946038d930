"""The groups of `genetics` settings that every analysis of genotypes needs."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class Duplicates:
    mismatches: int
    remove: bool
    remove_certain: bool


@dataclass(frozen=True)
class SampleSettings(Block):
    """Which animals and loci of the genotype file are used."""

    KEY = "genetics"

    sample: str | int | list[str | int] | None
    sheet: str | None
    zero: str
    min_depth: int
    exclude_loci: list[str | int]
    keep_sex_linked: bool
    min_locus_typed: float
    min_animal_typed: float
    one_per_tag: bool
    thin: int | None
    duplicates: Duplicates


@dataclass(frozen=True)
class MarkerChecks(Block):
    """Whether the marker checks run, and so report how the genotypes were read."""

    KEY = "genetics"

    enabled: bool


@dataclass(frozen=True)
class Mating(Block):
    KEY = "genetics"

    mating: str
