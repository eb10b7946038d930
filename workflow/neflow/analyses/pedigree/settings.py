"""The `pedigree` settings."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class PedigreeSettings(Block):
    KEY = "pedigree"

    enabled: bool
