"""Burrows' composite r² summed over pairs of loci, in blocks, with its leave-one-out values.

r² of two alleles is the squared correlation of their dosages times (S/(S-1))², capped at 1, over
the S animals typed at both loci. It needs only sums over animals, which are matrix products;
leaving an animal out subtracts its dosages from them.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from neflow.arrays import ROUNDING, ratio
from neflow.genetics.genotypes import Genotypes
from neflow.progress import progress

Array = NDArray[Any]

BLOCK_ALLELES = 128  # allele columns in a block, so that a pair of blocks stays in the cache
CHUNK_VALUES = 200_000


@dataclass(frozen=True)
class PairTotals:
    """Sums over pairs of loci.

    `comparisons` and `r2` are indexed by S, because a pair's weight depends on S alone.
    """

    loci: int  # those that passed the threshold
    comparisons: Array  # sum of m, the independent comparisons of a pair
    r2: Array  # sum of m r²
    r2_without: Array | None  # the overall r² without each animal in turn


class _Block(NamedTuple):
    """Loci with the same number of allele columns."""

    dosage: Array  # (alleles, loci, animals), 0 where untyped
    typed: Array  # (loci, animals); one row if nothing is missing, and the sums then broadcast
    group: Array  # (loci,): loci of one group are never paired


class _Side(NamedTuple):
    """One locus of each pair: sums of dosage and squared dosage, (..., alleles, left, right)."""

    copies: Array
    squares: Array
    kept: Array

    def without(self, dosage: Array) -> "_Side":
        return _Side(self.copies - dosage, self.squares - dosage**2, self.kept)

    def screened(self, size: Array, pcrit: float) -> "_Side":
        # A frequency of 2/40 must count as equal to a threshold of 0.05.
        least = np.maximum(1, np.ceil(2 * size * pcrit - ROUNDING))
        common = (self.copies >= least) & (self.copies <= 2 * size - least)
        return self._replace(kept=self.kept & common)

    def factors(self, size: Array) -> tuple[Array, Array, Array]:
        """The independent alleles K, K divided by the kept alleles, and each one's factor in r²."""
        spread = (size * self.squares - self.copies**2) * (size - 1)
        scale = (self.kept & (spread > 0)) * size / np.maximum(spread, 1)
        if self.kept.shape[-3] == 1:
            single = self.kept[..., 0, :, :]
            return single, single, scale
        alleles = self.kept.sum(axis=-3)
        none_dropped = (self.copies * self.kept).sum(axis=-3) == 2 * size
        independent = np.maximum(alleles - none_dropped, 0)
        return independent, independent / np.maximum(alleles, 1), scale


class _Pairs(NamedTuple):
    """Every locus of one block against every locus of another."""

    size: Array  # (left, right)
    first: _Side
    second: _Side
    products: Array  # (..., first's alleles, second's alleles, left, right)

    def screened(self, pcrit: float) -> "_Pairs":
        return self._replace(
            first=self.first.screened(self.size, pcrit),
            second=self.second.screened(self.size, pcrit),
        )

    def without(self, first: Array, second: Array) -> "_Pairs":
        """The sums less one animal with these dosages."""
        return _Pairs(
            self.size - 1,
            self.first.without(first),
            self.second.without(second),
            self.products - _outer(first, second),
        )

    def comparisons_and_r2(self) -> tuple[Array, Array]:
        """Each pair's m, and m times its mean r² over the kept alleles."""
        independent1, share1, scale1 = self.first.factors(self.size)
        independent2, share2, scale2 = self.second.factors(self.size)
        r2 = self.size * self.products
        r2 -= _outer(self.first.copies, self.second.copies)
        r2 *= r2
        r2 *= scale1[..., :, None, :, :]
        r2 *= scale2[..., None, :, :, :]
        np.minimum(r2, 1, out=r2)
        if r2.shape[-4:-2] == (1, 1):
            return independent1 * independent2, r2[..., 0, 0, :, :]
        return independent1 * independent2, r2.sum(axis=(-4, -3)) * share1 * share2


def pair_totals(
    genotypes: Genotypes, pcrit: float, jackknife: bool, groups: Array | None = None
) -> PairTotals:
    """Totals over all pairs of loci or, given a group number for each locus, across groups."""
    animals = len(genotypes.ids)
    blocks = _blocks(genotypes, pcrit, np.arange(len(genotypes.loci)) if groups is None else groups)
    by_size = np.zeros((2, animals + 1))
    changes = np.zeros((2, animals))
    for left, right in progress(list(combinations_with_replacement(blocks, 2)), "Pairs of loci"):
        wanted = left.group[:, None] != right.group
        if left is right:
            wanted = np.triu(wanted)
        if not wanted.any():
            continue
        pairs = _sum_over_animals(left, right).screened(pcrit)
        values = [value * wanted for value in pairs.comparisons_and_r2()]
        sizes = pairs.size.astype(np.intp)
        for total, value in zip(by_size, values, strict=True):
            if sizes.size == 1:
                total[sizes] += value.sum()
            else:
                each = np.broadcast_to(sizes, wanted.shape).ravel()
                total += np.bincount(each, value.ravel(), animals + 1)
        if jackknife:
            changes += _leave_out(pairs, left, right, wanted, values, pcrit)
    r2_without = None
    if jackknife:
        weight, weighted_r2 = (by_size @ np.arange(animals + 1.0) ** 2)[:, None] + changes
        if (weight > 0.5).all():  # weights are whole numbers
            r2_without = weighted_r2 / weight
    return PairTotals(sum(len(block.group) for block in blocks), by_size[0], by_size[1], r2_without)


def _outer(first: Array, second: Array) -> Array:
    return first[..., :, None, :, :] * second[..., None, :, :, :]


def _blocks(genotypes: Genotypes, pcrit: float, groups: Array) -> list[_Block]:
    """The usable loci, in blocks.

    A locus with two alleles needs only one column, because both give the same r², and K = 1.
    """
    by_locus = np.ascontiguousarray(genotypes.alleles.transpose(1, 2, 0))
    codes, copies, _ = genotypes.count_alleles()
    alleles, commonest = (copies > 0).sum(axis=1), ratio(copies.max(axis=1), copies.sum(axis=1), 0)
    usable = (alleles > 1) & (pcrit - ROUNDING <= commonest) & (commonest <= 1 - pcrit + ROUNDING)
    widths, blocks = np.where(alleles == 2, 1, alleles), []
    for width in dict.fromkeys(widths[usable].tolist()):
        members, step = np.flatnonzero(usable & (widths == width)), max(1, BLOCK_ALLELES // width)
        for start in range(0, len(members), step):
            loci = members[start : start + step]
            carried = by_locus[loci] == codes[loci, :width].T[:, :, None, None]
            dosage = carried.sum(axis=2, dtype=np.float32)
            typed = by_locus[loci, 0] > 0
            typed = typed[:1] if typed.all() else typed
            blocks.append(_Block(dosage, typed.astype(np.float32), groups[loci]))
    return blocks


def _sum_over_animals(left: _Block, right: _Block) -> _Pairs:
    def total(first: Array, second: Array) -> Array:
        # Single precision is exact here: the sums are small whole numbers.
        return (first @ second.swapaxes(-1, -2)).astype(float)

    every = np.array(True)
    return _Pairs(
        total(left.typed, right.typed),
        _Side(total(left.dosage, right.typed), total(left.dosage**2, right.typed), every),
        _Side(total(left.typed, right.dosage), total(left.typed, right.dosage**2), every),
        total(left.dosage[:, None], right.dosage[None]),
    )


def _leave_out(
    pairs: _Pairs, left: _Block, right: _Block, wanted: Array, values: list[Array], pcrit: float
) -> Array:
    """How the sums of m S² and m S² r² change without each animal, shaped (2, animals)."""
    before = [value * pairs.size**2 for value in values]
    weight = wanted * (pairs.size - 1) ** 2

    def changes(first: Array, second: Array) -> list[Array]:
        after = pairs.without(first, second).screened(pcrit).comparisons_and_r2()
        return [new * weight - old for new, old in zip(after, before, strict=True)]

    animals = left.dosage.shape[-1]
    result = np.zeros((2, animals))
    if pairs.products.shape[:2] == (1, 1):
        # Two SNPs allow nine genotypes. Find the change for each, and give every animal its own.
        dosages = np.arange(3.0)
        has1, has2 = ((b.dosage == dosages[:, None, None]) * b.typed for b in (left, right))
        cases = changes(dosages.reshape(3, 1, 1, 1, 1), dosages.reshape(1, 3, 1, 1, 1))
        for total, change in zip(result, cases, strict=True):
            table = change.transpose(0, 2, 1, 3).astype(np.float32, order="C")
            by_animal = table.reshape(3 * len(left.group), -1) @ has2.reshape(-1, animals)
            total += (by_animal * has1.reshape(-1, animals)).sum(axis=0, dtype=float)
        return result
    step = max(1, CHUNK_VALUES // pairs.products.size)
    for start in range(0, animals, step):
        rows = slice(start, start + step)
        first, second = (np.moveaxis(b.dosage[..., rows], -1, 0) for b in (left, right))
        typed = left.typed.T[rows, :, None] * right.typed.T[rows, None, :]
        for total, change in zip(
            result, changes(first[..., None], second[:, :, None]), strict=True
        ):
            total[rows] = (change * typed).sum(axis=(1, 2))
    return result
