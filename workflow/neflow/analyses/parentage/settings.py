"""The `parentage` settings."""

from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class ParentageSettings(Block):
    KEY = "parentage"

    enabled: bool
    confidence: float
    error_rate: float
    seen: float
    min_parent_age: int
    years_unseen: int
    simulations: int
