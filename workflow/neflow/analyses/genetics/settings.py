"""The `genetics` settings."""

from dataclasses import dataclass

from neflow.analyses.shared.genotype_settings import MarkerChecks, Mating, SampleSettings


@dataclass(frozen=True)
class GeneticsSettings(SampleSettings, Mating, MarkerChecks):
    alpha: float
    pair_tests_up_to: int
    pcrit: float | list[float]
    jackknife: bool
    between_chromosomes: bool
    chromosome_number: int | None
    cohort: bool
    nb_over_ne: float | None
