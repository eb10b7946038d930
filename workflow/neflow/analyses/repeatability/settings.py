"""The `repeatability` settings."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class RepeatabilitySettings(Block):
    KEY = "repeatability"

    enabled: bool
