"""The last step of every genotype reader: checked calls become one sample per population."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from neflow.errors import InputError, Problem
from neflow.genetics.genotypes import MISSING, Genotypes
from neflow.names import listing
from neflow.results import Notice

MOST_ANIMALS = 20_000
MOST_LOCI = 100_000
MOST_GENOTYPES = 50_000_000


@dataclass
class Calls:
    """A file's genotypes as read, with 0 for a missing allele."""

    ids: list[str]
    loci: list[str]
    alleles: NDArray[np.int16]  # (animals, loci, 2)
    populations: list[tuple[str, list[int]]]  # each one's name, and its animals' positions
    haploid: list[int] = field(default_factory=list)  # positions in `loci`
    chromosomes: list[str] | None = None
    notices: list[Notice] = field(default_factory=list)


def check_size(path: Path, animals: int, loci: int) -> None:
    if animals > MOST_ANIMALS or loci > MOST_LOCI or animals * loci > MOST_GENOTYPES:
        message = (
            f"holds more than the limit of {MOST_ANIMALS:,} animals, {MOST_LOCI:,} loci or "
            f"{MOST_GENOTYPES:,} genotypes. Thin the loci, or split the file by population."
        )
        raise InputError(Problem(str(path), message))


def split_samples(path: Path, calls: Calls) -> tuple[list[Genotypes], list[Notice]]:
    """Set haploid loci aside, make half-typed genotypes missing, and say so."""
    notices = list(calls.notices)
    if repeated := [name for name, count in Counter(calls.loci).items() if count > 1]:
        message = f"names a locus more than once ({listing(repeated)}). Give each its own name."
        raise InputError(Problem(str(path), message))
    whole = Genotypes("", calls.ids, calls.loci, calls.alleles, calls.chromosomes)
    if calls.haploid:
        names = listing([calls.loci[column] for column in calls.haploid])
        if len(calls.haploid) == len(calls.loci):
            message = f"has only haploid loci ({names}), but Ne needs two alleles at each locus."
            raise InputError(Problem(str(path), message))
        message = f"{path.name}: set aside {len(calls.haploid):,} haploid loci: {names}."
        notices.append(Notice("warning", "haploid_loci", message))
        whole = whole.take_loci(np.setdiff1d(np.arange(len(calls.loci)), calls.haploid))
    half = (whole.alleles[..., 0] == MISSING) != (whole.alleles[..., 1] == MISSING)
    if half.any():
        whole.alleles[half] = MISSING
        animal, locus = np.argwhere(half)[0]
        message = (
            f"{path.name}: {half.sum():,} genotypes with only one allele count as missing "
            f"(the first is '{whole.ids[animal]}' at {whole.loci[locus]})."
        )
        notices.append(Notice("warning", "half_typed", message))
    uses = Counter(name for name, _ in calls.populations)
    samples = []
    for number, (name, rows) in enumerate(calls.populations, 1):
        label = name if name and uses[name] == 1 else f"{name} ({number})".lstrip()
        ids = [whole.ids[row] for row in rows]
        samples.append(Genotypes(label, ids, whole.loci, whole.alleles[rows], whole.chromosomes))
    return samples, notices
