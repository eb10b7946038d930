"""The `birth_sex_ratio` settings, and the checks of them that a schema cannot express."""

from dataclasses import dataclass

from neflow.settings import Block, Settings


@dataclass(frozen=True)
class BirthSexRatioSettings(Block):
    KEY = "birth_sex_ratio"

    enabled: bool
    males: int | None
    females: int | None
    provenance: str | None


def check(settings: Settings) -> list[str]:
    options = settings.of(BirthSexRatioSettings)
    counts = options.males, options.females
    if options.enabled and (None in counts or not any(counts)):
        return ["birth_sex_ratio: give both `males` and `females`, with at least one newborn."]
    return []
