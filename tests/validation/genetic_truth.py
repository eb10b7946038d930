"""Simulated populations of known Ne, with linked loci, overlapping generations or two samples."""

import numpy as np
from genotype_examples import as_genotypes, unrelated


def offspring(rng, parents, count, switch=0.5, weights=None):
    """The first half of the `parents` are mothers. `switch` is each locus's chance of crossover."""
    half, loci = len(parents) // 2, parents.shape[1]
    chosen = rng.choice(half, (count, 2), p=weights) + np.array([0, half])
    strand = np.logical_xor.accumulate(rng.random((count, loci, 2)) < np.c_[[switch]].T, axis=1)
    return parents[chosen[:, None], np.arange(loci)[:, None], strand.astype(int)]


def linked(rng, size, animals, chromosomes, loci=400, generations=100):
    """An ideal population whose chromosomes are each one Morgan long."""
    place = np.sort(rng.uniform(0, chromosomes, loci))
    apart = np.where(np.diff(place // 1, prepend=-1) > 0, np.inf, np.diff(place, prepend=0))
    alleles = rng.integers(1, 3, (size, loci, 2), dtype=np.int8)
    for count in [size] * generations + [animals]:
        alleles = offspring(rng, alleles, count, (1 - np.exp(-2 * apart)) / 2)
    return as_genotypes(alleles)


def two_times(rng, size, animals, markers, generations):
    """Two samples of young that never breed, `generations` apart."""
    alleles = unrelated(rng, size, markers, evenness=5).alleles
    first = offspring(rng, alleles, animals)
    for _ in range(generations):
        alleles = offspring(rng, alleles, size)
    return as_genotypes(first), as_genotypes(offspring(rng, alleles, animals))


def overlapping(rng, recruits, survival, fecundity, animals, markers, years=40):
    """A sample of one cohort, and one of all ages. Both sexes have the same rates by age."""
    numbers = np.round(recruits / 2 * np.cumprod([1, *survival[:-1]])).astype(int)
    weights = np.repeat(fecundity, numbers) / (numbers @ np.array(fecundity))
    starts = np.r_[0, numbers.cumsum()]
    # Animals of one age are alike, so the first of them can be the survivors.
    surviving = np.concatenate([starts[age] + np.arange(n) for age, n in enumerate(numbers[1:])])
    alleles = unrelated(rng, 2 * numbers.sum(), markers, evenness=5).alleles
    for _ in range(years):
        young = np.split(offspring(rng, alleles, 2 * numbers[0], weights=weights), 2)
        sexes = zip(young, np.split(alleles, 2), strict=True)
        alleles = np.concatenate([part for new, old in sexes for part in (new, old[surviving])])
    cohort = offspring(rng, alleles, animals, weights=weights)
    return as_genotypes(cohort), as_genotypes(rng.permutation(alleles)[:animals]), numbers
