"""The `recapture` settings that reading and fitting capture histories need."""

import re
from dataclasses import dataclass

from neflow.settings import Block


@dataclass(frozen=True)
class RecaptureSettings(Block):
    KEY = "recapture"

    enabled: bool
    phi: list[str | int]
    p: list[str | int]
    psi: list[str | int]
    perfect_detection: bool
    pool_states: bool
    ages: list[int]
    periods: list[int]
    age_at_marking: int | None
    first_year: int
    groups: list[str]
    layout: str
    intervals: list[float]
    covariates: list[str]
    classes: list[str]
    starts: int
    replicates: int
    c_hat: float | None

    @property
    def formulas(self) -> dict[str, list[str | int]]:
        return {"phi": self.phi, "p": self.p, "psi": self.psi}

    @property
    def own(self) -> list[str]:
        """The table's own columns, as formulas name them."""
        return [re.sub("[. ]", "_", name.lower()) for name in (*self.covariates, *self.classes)]
