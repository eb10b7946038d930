"""Capture histories: who was seen in which year, and in which state."""

from dataclasses import dataclass, field

import numpy as np

NOT_SEEN, NOT_SURVEYED = 0, -1
MOST_YEARS, MOST_STATES, MOST_ANIMALS = 150, 12, 10_000_000


@dataclass(frozen=True)
class Histories:
    """A row stands for `count` animals with the same history. Every row has a sighting.

    codes:   (row, year) NOT_SEEN, NOT_SURVEYED, or 1 + the state's place in `states`
    removed: not released at the last sighting (a loss on capture)
    age:     at the first sighting, in whole years; NaN if unknown
    intervals: the years between occasions, where these are not all 1
    own:     the table's own columns by name: floats for a covariate, and text for classes
    """

    codes: np.ndarray
    count: np.ndarray
    removed: np.ndarray
    sex: np.ndarray
    group: np.ndarray
    age: np.ndarray
    first_year: int
    states: tuple[str, ...]
    intervals: tuple[float, ...] = ()
    own: dict[str, np.ndarray] = field(default_factory=dict)

    @property
    def years(self) -> np.ndarray:
        """The time of each occasion."""
        if self.intervals:
            return (self.first_year + np.cumsum([0, *self.intervals])).round(6)
        return self.first_year + np.arange(self.codes.shape[1])

    @property
    def animals(self) -> int:
        return int(self.count.sum())


def first_sighting(codes: np.ndarray) -> np.ndarray:
    return (codes > 0).argmax(axis=1)


def last_sighting(codes: np.ndarray) -> np.ndarray:
    return codes.shape[1] - 1 - first_sighting(codes[:, ::-1])
