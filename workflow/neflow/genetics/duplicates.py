"""Samples whose genotypes match so closely that they may come from one animal."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from neflow.genetics.genotypes import Genotypes

LEAST_SHARE_COMPARED = 0.5


class Duplicate(NamedTuple):
    """A sample that repeats another. Positions count from 1."""

    id: str
    position: int
    matches_id: str
    matches_position: int
    loci_compared: int
    mismatches: int


def find_duplicates(genotypes: Genotypes, mismatches: int) -> list[Duplicate]:
    """In the order of the file.

    Two samples match if both are typed at half of the loci or more, and they differ at no more
    than `mismatches` of those (and at fewer than half). Samples are taken from the best typed
    down, each against those kept so far, so that a chain of near matches never merges animals.
    """
    codes, typed = _genotype_codes(genotypes), genotypes.typed
    least = LEAST_SHARE_COMPARED * typed.any(axis=0).sum()
    order = np.argsort(-typed.sum(axis=1), kind="stable")
    codes, typed = codes[order], typed[order]
    kept = np.ones(len(order), dtype=bool)
    rows = []
    for rank in range(1, len(order)):
        both = typed[:rank] & typed[rank]
        compared = both.sum(axis=1)
        different = (both & (codes[:rank] != codes[rank])).sum(axis=1)
        close = (different <= mismatches) & (2 * different < compared)
        matches = np.flatnonzero(kept[:rank] & close & (compared >= least))
        if len(matches):
            kept[rank] = False
            best = matches[different[matches].argmin()]
            copy, original = int(order[rank]), int(order[best])
            names = genotypes.ids[copy], copy + 1, genotypes.ids[original], original + 1
            rows.append(Duplicate(*names, int(compared[best]), int(different[best])))
    return sorted(rows, key=lambda row: row.position)


def chance_matches(genotypes: Genotypes, mismatches: int) -> float:
    """Matching pairs to expect among this many unrelated, fully typed animals."""
    differing = np.zeros(mismatches + 1)  # the chance of 0, 1, ... mismatches so far
    differing[0] = 1
    for copies in genotypes.alleles.transpose(1, 0, 2):
        counts = np.bincount(copies.ravel())[1:]
        if counts.any():
            p = counts / counts.sum()
            same = 2 * np.sum(p**2) ** 2 - np.sum(p**4)  # the probability of identity
            differing = np.convolve(differing, [same, 1 - same])[:-1]
    animals = len(genotypes.ids)
    return float(differing.sum() * animals * (animals - 1) / 2)


def _genotype_codes(genotypes: Genotypes) -> NDArray[np.int32]:
    first, second = np.moveaxis(genotypes.alleles.astype(np.int32), 2, 0)
    return np.asarray(np.minimum(first, second) << 16 | np.maximum(first, second))
