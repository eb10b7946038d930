"""Simulated studies under the conditions of real fieldwork, with the truth from coancestry."""

from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice

import numpy as np
from validation.life_histories import SPARROW, Species

from neflow.seeds import generator
from neflow.simulation import Islands, LifeHistory, Rates, simulate, simulate_many
from neflow.simulation.coancestry import lasting_shares, true_size
from neflow.simulation.fieldwork import Fieldwork
from neflow.simulation.standins import moose

UNGULATE = Species(
    LifeHistory(
        female=Rates([0.8, *[0.92] * 8, 0.85, 0.8, 0.7, 0.6], [0, 0.2, *[0.45] * 7, 0.35]),
        male=Rates(
            [0.75, *[0.87] * 7, 0.8, 0.7, 0.6, 0.5],
            [0, 0.05, 0.15, 0.4, 0.8, 1.2, 1.5, 1.5, 1.2, 0.8],
            dispersion=1.0,
        ),
        mating="polygyny",
    )
)
_LATE = Rates([0.8, 0.88, *[0.93] * 23, 0.85], [*[0] * 7, 0.5, 0.8, 1])
LONG_LIVED = Species(LifeHistory(_LATE, _LATE, mating="monogamy"))
# Each with its usual N, the seasons of a study, and the squared CV of lifelong quality.
SPECIES = {
    "sparrow": (SPARROW, 150, 15, 0.5),
    "ungulate": (UNGULATE, 150, 30, 1.0),
    "long-lived": (LONG_LIVED, 200, 40, 0.5),
}
# Whole populations that are as small as the Vega moose, and as the smallest sparrow islands.
SMALL = {
    "45 moose": (moose.LIFE, 45, 28),
    "22 sparrows": (replace(SPARROW.growing_at(1.4).with_year_effects().life, capacity=22), 22, 10),
}
SURPLUS = 0.25  # of recruits in a regulated population, which the lack of room removes
SETTLING = 60  # seasons before a regulated population is studied


@dataclass(frozen=True)
class Life:
    """How a population differs from its species' plain one. Without `growth` it is regulated."""

    growth: float | None = None
    mating: str | None = None
    quality: bool = False
    year_effects: bool = False
    first_year_survival: float = 1.0
    islands: str | None = None


@dataclass(frozen=True)
class Condition:
    life: Life = Life()
    work: Fieldwork = Fieldwork()
    settings: dict = field(default_factory=dict)
    rate_table: bool = False


BIRTHS = Life(first_year_survival=0.3)
CONDITIONS = {
    "plain": Condition(Life(growth=1.0)),
    "declining": Condition(Life(growth=0.9)),
    "growing": Condition(Life(growth=1.1)),
    "regulated": Condition(),
    "good and bad years": Condition(Life(year_effects=True)),
    "lifelong monogamy": Condition(Life(mating="lifelong")),
    "lasting differences": Condition(Life(quality=True)),
    "detection 0.5": Condition(work=Fieldwork(detection=0.5)),
    "60% of fathers known": Condition(work=Fieldwork(fathers_known=0.6)),
    "20% immigrants": Condition(work=Fieldwork(immigrants=0.2)),
    "half marked": Condition(work=Fieldwork(marked=0.5), settings={"marked_share": 0.5}),
    "births": Condition(BIRTHS, Fieldwork(births=True)),
    "census after breeding": Condition(BIRTHS, Fieldwork(after_breeding=True)),
    "all together": Condition(
        Life(quality=True, year_effects=True, first_year_survival=0.3),
        Fieldwork(detection=0.5, marked=0.5, fathers_known=0.6, immigrants=0.2, births=True),
        {"marked_share": 0.5},
    ),
}
# No correction is claimed for these. They are measured, to say how wrong the estimate then is.
BEYOND_CORRECTION = {
    "assumed fathers": Condition(
        work=Fieldwork(fathers_known=0), settings={"male_recruits": "random"}
    ),
    "breeders seen more": Condition(work=Fieldwork(detection=0.4, detection_of_breeders=0.9)),
    "8 islands pooled": Condition(Life(islands="equal")),
    "source and sinks pooled": Condition(Life(islands="source")),
}
ISLANDS = {
    "equal": Islands((40,) * 8, np.eye(8) * (0.95 - 0.05 / 7) + 0.05 / 7),
    "source": Islands(
        (120, 40, 40, 40),
        np.vstack([[0.7, 0.1, 0.1, 0.1], np.c_[np.full(3, 0.02), 0.98 * np.eye(3)]]),
        (1.5, 0.6, 0.6, 0.6),
    ),
}


def life_history(species, life):
    """A decline lowers survival as well as fecundity, since long-lived adults could not shrink."""
    kind, size, _, quality = SPECIES[species]
    history, growth = kind.life, life.growth or 1.0
    sexes = {
        sex: replace(
            rates,
            survival=np.multiply(rates.survival, min(growth, 1)),
            persistence=quality * life.quality,
        )
        for sex, rates in (("female", history.female), ("male", history.male))
    }
    kind = Species(replace(history, **sexes, mating=life.mating or history.mating))
    history = (kind.with_year_effects() if life.year_effects else kind).growing_at(growth).life
    history = replace(history, first_year_survival=life.first_year_survival)
    if life.growth:
        return history
    spare = 1 + SURPLUS * {"monogamy": 2, "lifelong": 4}.get(history.mating, 1)
    history = replace(
        history, female=replace(history.female, fecundity=history.female.fecundity * spare)
    )
    if life.islands:
        return replace(history, islands=ISLANDS[life.islands])
    return replace(history, capacity=size)


def regulated(history, size, seasons, studies, rng):
    """Studies that follow each other in long runs, and the truth of those same runs."""
    windows, runs = [], []
    while len(windows) < studies:
        run = simulate(history, size, SETTLING + min(studies, 100) * seasons + 1, rng)
        # The last seasons of a population that died out are no study of a regulated one.
        end = len(run.seasons) - seasons * (1 + (len(run.seasons[-1].next_census().id) == 0))
        if starts := range(SETTLING, end, seasons):
            windows += [run.seasons[start : start + seasons + 1] for start in starts]
            runs.append(replace(run, seasons=run.seasons[: starts[-1] + seasons + 1]))
    return windows[:studies], true_size(runs, SETTLING)


@cache
def world(species, life, studies, seed):
    """The seasons of each study, with one more to show the last fates, and the true Ne/N."""
    rng = generator(seed, "world", species, repr(life))
    if species in SMALL:
        return regulated(*SMALL[species], studies, rng)
    (_, size, seasons, _), history = SPECIES[species], life_history(species, life)
    if not life.growth:
        size = sum(history.islands.capacities) if life.islands else size
        return regulated(history, size, seasons, studies, rng)
    seasons = seasons if life.growth == 1 else min(seasons, 20)
    start = round(size / life.growth ** (seasons / 2))
    shares = lasting_shares(simulate(history, 50 * start, seasons, rng))
    runs = (run for run in simulate_many(history, start, seasons + 1, rng) if run.sizes[-1] > 10)
    runs = list(islice(runs, studies))
    return [run.seasons for run in runs], true_size(runs, shares=shares)
