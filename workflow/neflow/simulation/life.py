"""The life history that the simulator plays out."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Rates:
    """One sex's rates. The last age given holds for all older ages.

    survival:    a number, [age] or [age][state].
    fecundity:   mean recruits, shaped like `survival`. Females set the number of recruits, so
                 for males only the ratios between ages and states matter.
    dispersion:  squared CV of a year's luck: variance = mean + dispersion x mean^2.
    persistence: squared CV of a lifelong, uninherited quality that multiplies fecundity.
    largest_brood: makes a female's recruits binomial with this maximum, instead of Poisson.
    offspring:   instead of all four above, the chances of 0, 1, 2, ... recruits, as
                 [state][count] or [age][state][count]. Males' counts are then thinned or topped
                 up at random to the females' total, so give the sexes about equal totals.
    harvest:     the chance of being shot after breeding, shaped like `survival`.
    transitions: a survivor's next state, as [from][to] or [age left][from][to].
    first_state: the chances of a recruit's state; by default state 0.
    """

    survival: ArrayLike
    fecundity: ArrayLike = 1.0
    dispersion: float = 0.0
    persistence: float = 0.0
    largest_brood: int | None = None
    offspring: ArrayLike | None = None
    harvest: ArrayLike = 0.0
    transitions: ArrayLike = ((1.0,),)
    first_state: ArrayLike | None = None


@dataclass(frozen=True)
class Islands:
    """Animals mate on their own island, and move only as recruits.

    capacities: recruits that would take an island above its own are lost at random.
    dispersal:  the chances of where a recruit settles, as [born][settles].
    fecundity:  each island's factor on fecundity.
    """

    capacities: tuple[int, ...]
    dispersal: ArrayLike
    fecundity: ArrayLike = 1.0


@dataclass(frozen=True)
class LifeHistory:
    """A closed two-sex population, counted once a year before breeding.

    sex_ratio:  the share of females among recruits.
    mating:     "random" draws a father for each recruit and "polygyny" one for each brood.
                "monogamy" gives a male at most one brood a year; broods without a male fail.
                "lifelong" is monogamy in which a pair lasts until one of them dies.
    first_year_survival: the chance that a newborn lives to be a recruit. `fecundity` still counts
                recruits, so a lower chance means more births.
    survival_year_sd, fecundity_year_sd: year effects shared by all animals, on the logit of
                survival and the log of fecundity (which keeps its mean).
    capacity:   recruits that would take the population above this are lost at random.
    crowding:   a usual N and a strength s. Fecundity is multiplied by exp(s (1 - N / usual)).
    harvest_target: makes harvest a quota, by multiplying its chances by (N / target)^2.
    first_age:  a recruit's age at its first census.
    """

    female: Rates
    male: Rates
    sex_ratio: float = 0.5
    mating: Literal["random", "polygyny", "monogamy", "lifelong"] = "random"
    survival_year_sd: float = 0.0
    fecundity_year_sd: float = 0.0
    capacity: int | None = None
    harvest_target: int | None = None
    first_age: float = 1.0
    first_year_survival: float = 1.0
    islands: Islands | None = None
    crowding: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if not 0 < self.sex_ratio < 1:
            raise ValueError("sex_ratio must lie between 0 and 1")
        if self.mating not in ("random", "polygyny", "monogamy", "lifelong"):
            raise ValueError("mating must be random, polygyny, monogamy or lifelong")
        if self.first_year_survival < 1 and (self.female.offspring or self.female.largest_brood):
            raise ValueError("first_year_survival needs broods of unlimited size")
        if self.male.offspring is not None and self.mating != "random":
            raise ValueError("males' offspring chances need random mating")
        if self.female.offspring is not None and self.fecundity_year_sd:
            raise ValueError("females' offspring chances cannot take a year effect")


class Schedule:
    """`Rates`, checked and spread into arrays that are all indexed [age, state]."""

    def __init__(self, rates: Rates) -> None:
        self.rates = rates
        given = {
            name: np.asarray(getattr(rates, name), dtype=float)
            for name in ("survival", "fecundity", "harvest")
        }
        given = {name: x.reshape(len(np.atleast_1d(x)), -1) for name, x in given.items()}
        given["transitions"] = np.array(rates.transitions, dtype=float, ndmin=3)
        if rates.offspring is not None:
            if rates.dispersion or rates.persistence or rates.largest_brood:
                raise ValueError("offspring replaces dispersion, persistence and largest_brood")
            given["offspring"] = np.array(rates.offspring, dtype=float, ndmin=3)
        self.ages = max(len(x) for x in given.values())
        self.states = given["transitions"].shape[-1]
        spread = {name: self._spread(name, x) for name, x in given.items()}
        self.survival = spread["survival"]
        self.fecundity = spread["fecundity"]
        self.harvest = spread["harvest"]
        self.transitions = spread["transitions"]
        self.offspring = spread.get("offspring")
        first = np.eye(self.states)[0] if rates.first_state is None else rates.first_state
        self.first_state = np.asarray(first, dtype=float)
        if self.first_state.shape != (self.states,) or not np.isclose(self.first_state.sum(), 1):
            raise ValueError("first_state must give a chance for each state, summing to 1")

    def _spread(self, name: str, values: Floats) -> Floats:
        if values.shape[1] not in (1, self.states):
            raise ValueError(f"{name} has {values.shape[1]} states and transitions {self.states}")
        if not np.all((values >= 0) & (values <= (np.inf if name == "fecundity" else 1))):
            raise ValueError(f"{name} is out of range")
        if values.ndim == 3 and not np.allclose(values.sum(-1), 1):
            raise ValueError(f"each row of {name} must sum to 1")
        by_age = values[np.minimum(np.arange(self.ages), len(values) - 1)]
        return np.broadcast_to(by_age, (self.ages, self.states, *values.shape[2:]))
