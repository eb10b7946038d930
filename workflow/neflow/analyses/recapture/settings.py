"""The setting that passes these rates on, and checks that a schema cannot express."""

from dataclasses import dataclass
from math import prod

from neflow.errors import NeflowError
from neflow.recapture.formulas import VARIABLES, spell
from neflow.recapture.settings import RecaptureSettings
from neflow.settings import Block, Settings

MOST_MODELS = 64


@dataclass(frozen=True)
class RecaptureHeadline(Block):
    """Whether the main estimate takes its survival from capture-recapture."""

    KEY = "recapture"

    headline: bool


def check(settings: Settings) -> list[str]:
    options, lines = settings.of(RecaptureSettings), []
    for name in VARIABLES:
        for text in options.formulas[name]:
            try:
                if "period" in spell(name, text) and not options.periods:
                    lines.append(
                        f"recapture.{name}: the formula {text!r} uses period, so list in "
                        "`periods` the years in which a new period starts."
                    )
            except NeflowError as error:
                lines.append(f"recapture.{name}: {error}")
    if (models := prod(len(options.formulas[name]) for name in VARIABLES)) > MOST_MODELS:
        lines.append(
            f"recapture: phi, p and psi combine into {models:,} models; the limit is "
            f"{MOST_MODELS}. List fewer formulas."
        )
    if settings.of(RecaptureHeadline).headline and not options.enabled:
        lines.append("recapture.headline: this needs recapture.enabled to be true.")
    return lines
