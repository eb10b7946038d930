"""Samples whose genotypes match so closely that they may come from one animal."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from neflow.genetics.genotypes import Genotypes

LEAST_SHARE_COMPARED = 0.5
BY_CHANCE = 1e-3  # matches to expect, were all the animals full siblings
MOST_MISTYPED = 0.1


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
    kept, rows = np.ones(len(order), dtype=bool), []
    # Most pairs differ too much within the first few loci, which spares comparing the rest.
    first = np.ascontiguousarray(codes[:, : 3 * mismatches + 40])
    for rank in range(1, len(order)):
        unlike = (first[:rank] != first[rank]) & (first[:rank] > 0) & (first[rank] > 0)
        others = np.flatnonzero(kept[:rank] & (np.count_nonzero(unlike, axis=1) <= mismatches))
        if not len(others):
            continue
        both = typed[others] & typed[rank]
        compared = both.sum(axis=1)
        different = (both & (codes[others] != codes[rank])).sum(axis=1)
        close = (different <= mismatches) & (2 * different < compared)
        matches = np.flatnonzero(close & (compared >= least))
        if len(matches):
            kept[rank] = False
            best = matches[different[matches].argmin()]
            copy, original = int(order[rank]), int(order[others[best]])
            names = genotypes.ids[copy], copy + 1, genotypes.ids[original], original + 1
            rows.append(Duplicate(*names, int(compared[best]), int(different[best])))
    return sorted(rows, key=lambda row: row.position)


def certain_repeats(genotypes: Genotypes) -> list[Duplicate]:
    """The matches that must be one animal: too close even for siblings, or with the same id.

    With many loci, that leaves room for some that are mistyped.
    """
    shares = np.zeros((2, len(genotypes.loci)))
    total = np.maximum(2 * genotypes.typed.sum(axis=0), 1)
    for code in np.flatnonzero(np.bincount(genotypes.alleles.ravel())[1:]) + 1:
        shares += ((genotypes.alleles == code).sum(axis=0).sum(axis=1) / total) ** [[2], [4]]
    squares, fourths = shares[:, shares[0] > 0]
    differ = 0.75 - (squares + squares**2) / 2 + fourths / 4  # for full siblings
    pairs = len(genotypes.ids) ** 2 / 2
    found = find_duplicates(genotypes, int(MOST_MISTYPED * len(differ)))

    def is_certain(each: Duplicate) -> bool:
        """By Chernoff's bound on so few mismatches."""
        usual, seen = differ.mean(), each.mismatches / each.loci_compared
        if not 0 <= seen < usual:
            return False
        surprise = (1 - seen) * np.log((1 - seen) / (1 - usual)) + seen * np.log(seen / usual or 1)
        return bool(each.loci_compared * surprise > np.log(pairs / BY_CHANCE))

    # Some files give all the animals of a population one id.
    named = len(set(genotypes.ids)) >= max(len(genotypes.ids) / 2, 2)
    return [each for each in found if is_certain(each) or (named and each.id == each.matches_id)]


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
