"""Genotypes from a file in any known format."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from neflow.errors import InputError, Problem
from neflow.genetics.genotypes import Genotypes
from neflow.io.files import read_bytes
from neflow.io.genotypes import dosages, plink, structure
from neflow.io.genotypes.allele_table import WORKBOOKS, read_allele_table
from neflow.io.genotypes.genepop import first_pop_line, read_genepop
from neflow.io.genotypes.maps import divide_by_map, read_chromosomes
from neflow.io.genotypes.other_formats import refuse_other_formats
from neflow.io.genotypes.samples import Calls, split_samples, words_of
from neflow.io.genotypes.vcf import gzipped_lines, read_vcf
from neflow.io.tables.text import decode
from neflow.results import Notice
from neflow.seeds import generator

STRUCTURE = (".str", ".stru", ".struct", ".structure", ".ustr", ".strct_in")


@dataclass(frozen=True)
class HowToRead:
    """`chromosomes` and `popmap` are tables. `seed` decides which loci of too many are kept."""

    chromosomes: Path | None = None
    popmap: Path | None = None
    sheet: str | None = None
    encoding: str | None = None
    min_depth: int = 1
    zero: str = "auto"
    seed: int = 1
    by_year: bool = False  # A map's years come before its sites.


def read_genotypes(
    path: Path, how: HowToRead | None = None
) -> tuple[list[Genotypes], list[Notice]]:
    """Each population's sample, in file order."""
    how = how or HowToRead()
    rng = generator(how.seed, "loci")
    calls = _read_calls(path, how, rng)
    if how.popmap is not None:
        divide_by_map(how.popmap, calls, how.encoding, how.by_year)
    samples, notices = split_samples(path, calls, rng)
    if how.chromosomes is not None:
        places = read_chromosomes(how.chromosomes, samples[0].loci, how.encoding)
        samples = [replace(sample, chromosomes=places) for sample in samples]
    return samples, notices


def _read_calls(path: Path, how: HowToRead, rng: np.random.Generator) -> Calls:
    suffix = path.suffix.lower()
    refuse_other_formats(path)
    if suffix in WORKBOOKS:
        return read_allele_table(path, how.sheet, how.encoding, how.zero)
    if suffix in (".gz", ".bgz"):
        return read_vcf(path, gzipped_lines(path), how.min_depth, rng)
    if suffix == ".bed":
        return plink.read_bed(path, rng)
    data = read_bytes(path)
    if suffix not in (".gen", ".genepop"):  # A title may start with anything.
        refuse_other_formats(path, data[:100])
    text, decoded_as = decode(path, data, how.encoding)
    calls = _read_text(path, text.split("\n"), how, rng)
    if how.encoding is None and "1252" in decoded_as:
        message = (
            f"{path.name} was read as {decoded_as}. If names look wrong, set `reading.encoding` "
            "(--encoding)."
        )
        calls.notices.append(Notice("note", "genotype_encoding", message))
    return calls


def _read_text(path: Path, lines: list[str], how: HowToRead, rng: np.random.Generator) -> Calls:
    suffix, first = path.suffix.lower(), next((line.strip() for line in lines if line.strip()), "")
    if suffix == ".vcf" or first.startswith(("##fileformat=VCF", "#CHROM")):
        return read_vcf(path, lines, how.min_depth, rng)
    if suffix in (".gen", ".genepop") or first_pop_line(lines) is not None:
        return read_genepop(path, lines)
    if not (head := words_of(lines[:40])):
        raise InputError(Problem(str(path), "is empty. Give it genotypes."))
    if head[0][1][: len(dosages.RAW_COLUMNS)] == dosages.RAW_COLUMNS:
        return dosages.read_raw(path, words_of(lines))
    if suffix == ".ped":
        return plink.read_ped(path, words_of(lines))
    if suffix == ".012":
        return dosages.read_012(path, words_of(lines))
    if structure.is_fstat(head):
        return structure.read_fstat(path, words_of(lines))
    if suffix in STRUCTURE or (
        len(head[-1][1]) > 3 and structure.has_two_rows(words_of(lines[-41:]))
    ):
        return structure.read_structure(path, words_of(lines), how.zero)
    return read_allele_table(path, how.sheet, how.encoding, how.zero)
