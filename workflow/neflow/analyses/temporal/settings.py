"""The `temporal` settings."""

from dataclasses import dataclass

from neflow.settings import Block, Settings


@dataclass(frozen=True)
class TemporalSettings(Block):
    KEY = "temporal"

    years: list[int]
    samples: list[str | int]
    generation_time: float | None
    census: float | None
    pcrit: float


def check(settings: Settings) -> list[str]:
    options = settings.of(TemporalSettings)
    if len(options.years) == 1:
        return ["temporal.years: give the years of at least two samples."]
    if options.samples and len(options.samples) != len(options.years):
        return ["temporal.samples: name one sample for each of `temporal.years`."]
    return []
