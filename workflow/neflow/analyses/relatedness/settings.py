"""The `relatedness` settings."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class RelatednessSettings(Block):
    KEY = "relatedness"

    enabled: bool
    triadic: bool
    inbreeding: bool
