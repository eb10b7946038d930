"""The `abc` settings, and the checks of them that a schema cannot express."""

from dataclasses import dataclass

from neflow.settings import Block, Settings

FEWEST_ACCEPTED = 200


@dataclass(frozen=True)
class AbcSettings(Block):
    KEY = "abc"

    enabled: bool
    prior: list[int]
    prior_shape: str
    generations: list[int]
    theta: list[float]
    repeat_length: str | int | dict[str, int]
    max_loci: int
    simulations: int
    tolerance: float
    jobs: int


def check(settings: Settings) -> list[str]:
    options, lines = settings.of(AbcSettings), []
    for name, bounds in (("generations", options.generations), ("theta", options.theta)):
        if bounds[0] > bounds[1]:
            lines.append(f"abc.{name}: {bounds} must give the lower bound first.")
    if options.prior[1] < 2 * options.prior[0]:
        lines.append(
            f"abc.prior: in {options.prior}, the second bound must be at least twice the "
            "first. A narrower prior leaves the genotypes nothing to tell."
        )
    if (accepted := round(options.simulations * options.tolerance)) < FEWEST_ACCEPTED:
        lines.append(
            f"abc: simulations x tolerance accepts {accepted} simulations, and the regression "
            f"needs {FEWEST_ACCEPTED}. Raise either."
        )
    return lines
