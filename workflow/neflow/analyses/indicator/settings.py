"""A study's `indicator` settings."""

from dataclasses import dataclass

from neflow.settings import Block

UPLOAD = "ne500_upload.txt"


@dataclass(frozen=True)
class IndicatorSettings(Block):
    KEY = "indicator"

    enabled: bool
    genus: str
    species: str
    subspecies: str
    origin: str | None
