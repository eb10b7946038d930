"""A pedigree as arrays, and sums along its paths of descent."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csgraph, csr_array

from neflow.arrays import Array
from neflow.pedigree.parents import UNKNOWN


def _halves(parents: Array) -> csr_array:
    """A row for each animal, with a half in the column of each known parent."""
    young, side = np.nonzero(parents != UNKNOWN)
    entries = np.full(len(young), 0.5), (young, parents[young, side])
    return csr_array(entries, shape=(len(parents),) * 2)


def loops(parents: Array) -> list[Array]:
    """The groups of animals that are their own ancestors. `parents` is (animals, 2)."""
    _, group = csgraph.connected_components(_halves(parents), connection="strong")
    own_parent = (parents == np.arange(len(parents))[:, None]).any(axis=1)
    looped = np.flatnonzero((np.bincount(group)[group] > 1) | own_parent)
    looped = looped[np.argsort(group[looped], kind="stable")]
    return np.split(looped, np.flatnonzero(np.diff(group[looped])) + 1) if len(looped) else []


def depths(parents: Array) -> Array:
    """The generations in each animal's longest line of ancestors. `parents` must have no loop."""
    children = _halves(parents).T.tocsr()
    waiting, depth = (parents != UNKNOWN).sum(axis=1), np.zeros(len(parents), dtype=int)
    ready, generation = np.flatnonzero(waiting == 0), 0
    while len(ready):
        depth[ready], generation = generation, generation + 1
        young, placed = np.unique(children[ready].indices, return_counts=True)
        waiting[young] -= placed
        ready = young[waiting[young] == 0]
    return depth


@dataclass(frozen=True)
class Pedigree:
    """Animals in order of `depth`, so that parents come before their offspring.

    `parents` is (animals, 2): the row of each one's mother and father, or UNKNOWN.
    """

    parents: Array
    depth: Array

    @staticmethod
    def sorted(parents: Array) -> tuple["Pedigree", Array]:
        """The pedigree in order of depth, and the row of `parents` that each of its animals had."""
        depth = depths(parents)
        order = np.argsort(depth, kind="stable")
        return Pedigree(parents, depth).take(order), order

    def take(self, animals: Array) -> "Pedigree":
        """The pedigree of these `animals`, which must include all their known parents."""
        place = np.full(len(self) + 1, UNKNOWN)
        place[animals] = np.arange(len(animals))
        return Pedigree(place[self.parents[animals]], self.depth[animals])

    def __len__(self) -> int:
        return len(self.parents)

    @property
    def known(self) -> Array:
        return self.parents != UNKNOWN

    def of_parents(self, values: Array, unknown: float) -> Array:
        """(animals, 2): the `values` of each animal's parents, or `unknown` for an unknown one."""
        return np.append(values, unknown)[self.parents]

    @cached_property
    def layers(self) -> list[slice]:
        """The animals of each depth."""
        starts = np.searchsorted(self.depth, np.arange(self.depth.max(initial=-1) + 2))
        return [slice(*ends) for ends in pairwise(starts)]

    @cached_property
    def _links(self) -> list[tuple[slice, csr_array, csr_array]]:
        up = _halves(self.parents)
        down = up.T.tocsr()
        return [(layer, up[layer], down[layer]) for layer in self.layers]

    def pass_down(self, values: Array, last: int | None = None) -> Array:
        """Add half of each parent's value to its offspring's, in place, down to depth `last`."""
        for layer, parents, _ in self._links[1 : None if last is None else last + 1]:
            values[layer] += parents @ values
        return values

    def pass_up(self, values: Array, first: int | None = None) -> Array:
        """Add half of each offspring's value to its parent's, in place, up from depth `first`."""
        for layer, _, offspring in self._links[:first][::-1]:
            values[layer] += offspring @ values
        return values
