"""Rows that differ only in their animal, counted once, so that most sums ignore their number."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neflow.arrays import Array
from neflow.correction.detection import trials
from neflow.correction.rows import Rows
from neflow.ordering import number_alike, row_keys


@dataclass(frozen=True)
class Distinct:
    """`rows` has one of each set of alike rows in `lives`, and `count` has the sets' sizes.

    `place` is the index in `rows` of each row of `lives`. Only `lives` shows which rows are the
    same animal's, so `tried` says which of `rows` test detection. In `rows`, the fields
    `animal`, `arrived` and `leaves` mean nothing, nor does what follows from them, such as `gaps`.
    A field that a column of totals reads must be among those that `of` compares.
    """

    lives: Rows
    rows: Rows
    place: Array
    count: Array
    tried: Array

    @staticmethod
    def of(lives: Rows) -> "Distinct":
        tried = trials(lives)
        flags = lives.exact, lives.seen, lives.chosen, lives.named, tried
        numbers = lives.season, lives.sex, lives.age, lives.survived, lives.recruits, lives.weight
        place, kept = number_alike(row_keys(*flags, *numbers))
        return Distinct(lives, lives.take(kept), place, np.bincount(place), tried[kept])

    @cached_property
    def pooled(self) -> Rows:
        """`rows`, each with the weight of its whole set, for sums that are linear in weight."""
        return replace(self.rows, weight=self.rows.weight * self.count)

    def sums(self, values: Array) -> Array:
        """The sum over each set of `values`, which has one for each row of `lives`."""
        return np.bincount(self.place, values)
