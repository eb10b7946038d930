"""One population's genotypes, as its settings choose and filter them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from neflow.analyses.genetics.settings import SampleSettings
from neflow.errors import InputError, Problem
from neflow.genetics.duplicates import Duplicate, find_duplicates
from neflow.genetics.genotypes import Genotypes
from neflow.io.genotypes.formats import read_genotypes
from neflow.names import fold, listing
from neflow.results import Notice

if TYPE_CHECKING:
    from neflow.population import Population


def load_genotypes(
    population: "Population", remove_duplicates: bool = True
) -> tuple[Genotypes, list[Notice]]:
    """The population's sample, less its excluded loci.

    Duplicate samples are removed if the `genetics.duplicates.remove` setting asks for it, unless
    `remove_duplicates` is false.
    """
    settings = population.settings.of(SampleSettings)
    path, *others = population.files["genotypes"]
    if others:
        message = "is a second genotype file for one population. Join them in one file."
        raise InputError(Problem(str(others[0]), message))
    chromosomes = next(iter(population.files.get("chromosomes", [])), None)
    encoding = population.settings.reading.encoding
    samples, notices = read_genotypes(path, chromosomes, settings.sheet, encoding)
    genotypes = _pick(path, samples, settings.sample, [population.id, population.name])
    if len(samples) > 1:
        message = f"Used '{genotypes.name}' of the {len(samples)} populations in {path.name}."
        notices.append(Notice("note", "genotype_sample", message))
    genotypes, excluded = without_loci(path, genotypes, settings.exclude_loci)
    notices += excluded
    if remove_duplicates and settings.duplicates.remove:
        found = find_duplicates(genotypes, settings.duplicates.mismatches)
        genotypes, removed = without_duplicates(genotypes, found)
        notices += removed
    return genotypes, notices


def without_duplicates(
    genotypes: Genotypes, found: list[Duplicate]
) -> tuple[Genotypes, list[Notice]]:
    """Remove these samples, and say so."""
    positions = [each.position for each in found]
    if not positions:
        return genotypes, []
    names = listing([genotypes.ids[position - 1] for position in positions])
    notice = Notice("note", "duplicates_removed", f"Duplicate samples removed: {names}.")
    kept = np.delete(np.arange(len(genotypes.ids)), np.array(positions) - 1)
    return genotypes.take_animals(kept), [notice]


def _pick(
    path: Path,
    samples: list[Genotypes],
    wanted: str | int | list[str | int] | None,
    own_names: list[str],
) -> Genotypes:
    names = [fold(sample.name) for sample in samples]
    choices = listing([f"'{sample.name}'" for sample in samples], most=30)
    if wanted is None:
        own = [name for name in own_names if fold(name) in names]
        if len(samples) > 1 and not own:
            message = f"holds {len(samples)} populations. Set genetics.sample to one of {choices}."
            raise InputError(Problem(str(path), message))
        wanted = own[0] if own else samples[0].name
    picked = {}
    for item in wanted if isinstance(wanted, list) else [wanted]:
        text = fold(str(item))
        if text in names:
            picked[names.index(text)] = samples[names.index(text)]
        elif text.isdecimal() and 1 <= int(text) <= len(samples):
            picked[int(text) - 1] = samples[int(text) - 1]
        else:
            message = f"has no population '{item}'. Set genetics.sample to one of {choices}."
            raise InputError(Problem(str(path), message))
    chosen = list(picked.values())
    return replace(
        chosen[0],
        name=" + ".join(sample.name for sample in chosen),
        ids=[name for sample in chosen for name in sample.ids],
        alleles=np.concatenate([sample.alleles for sample in chosen]),
    )


def without_loci(
    path: Path, genotypes: Genotypes, loci: list[str | int]
) -> tuple[Genotypes, list[Notice]]:
    if not (names := [str(locus) for locus in loci]):
        return genotypes, []
    if unknown := sorted(set(names) - set(genotypes.loci)):
        message = (
            f"has no diploid locus {listing(unknown)}, which genetics.exclude_loci "
            "(--exclude-loci) names. "
            f"Its loci are {listing(genotypes.loci, most=30)}."
        )
        raise InputError(Problem(str(path), message))
    kept = np.flatnonzero(~np.isin(genotypes.loci, names))
    if not len(kept):
        raise InputError(Problem(str(path), "genetics.exclude_loci leaves no locus. Shorten it."))
    notice = Notice("note", "excluded_loci", f"Excluded loci: {listing(names)}.")
    return genotypes.take_loci(kept), [notice]
