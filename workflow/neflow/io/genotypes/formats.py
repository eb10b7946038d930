"""Genotypes from a file in any known format, and the sample that a population's settings pick."""

from dataclasses import replace
from pathlib import Path

from neflow.errors import InputError, Problem
from neflow.genetics.genotypes import Genotypes
from neflow.io.files import read_bytes
from neflow.io.genotypes.allele_table import WORKBOOKS, read_allele_table
from neflow.io.genotypes.genepop import first_pop_line, read_genepop
from neflow.io.genotypes.samples import Calls, split_samples
from neflow.io.tables.cells import read_rows
from neflow.io.tables.headers import first_named
from neflow.io.tables.text import decode
from neflow.io.tables.values import is_missing
from neflow.names import listing
from neflow.results import Notice


def read_genotypes(
    path: Path,
    chromosomes: Path | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> tuple[list[Genotypes], list[Notice]]:
    """Each population's sample, in file order. `chromosomes` is a table of locus and chromosome."""
    samples, notices = split_samples(path, _read_calls(path, sheet, encoding))
    if chromosomes is not None:
        places = _read_chromosomes(chromosomes, samples[0].loci)
        samples = [replace(sample, chromosomes=places) for sample in samples]
    return samples, notices


def _read_calls(path: Path, sheet: str | None, encoding: str | None) -> Calls:
    suffix = path.suffix.lower()
    if suffix in WORKBOOKS:
        return read_allele_table(path, sheet, encoding)
    if suffix in (".gz", ".bgz", ".bcf"):
        from neflow.io.genotypes.vcf import gzipped_lines, read_vcf  # htslib is slow to load

        return read_vcf(path, gzipped_lines(path))
    text, decoded_as = decode(path, read_bytes(path), encoding)
    lines = text.split("\n")
    if suffix == ".vcf" or text[:200].lstrip().startswith(("##fileformat=VCF", "#CHROM")):
        from neflow.io.genotypes.vcf import read_vcf

        calls = read_vcf(path, lines)
    elif suffix in (".gen", ".genepop") or first_pop_line(lines) is not None:
        calls = read_genepop(path, lines)
    else:
        calls = read_allele_table(path, sheet, encoding)
    if encoding is None and "1252" in decoded_as:
        message = (
            f"{path.name} was read as {decoded_as}. If names look wrong, set `reading.encoding` "
            "(--encoding)."
        )
        calls.notices.append(Notice("note", "genotype_encoding", message))
    return calls


def _read_chromosomes(path: Path, loci: list[str]) -> list[str]:
    """Columns locus and chromosome; with no header, NeEstimator's order, chromosome then locus."""
    rows = read_rows(path)
    named = [first_named(rows[0][1] if rows else [], [role]) for role in ("locus", "chromosome")]
    columns = [column for column in named if column is not None]
    columns, rows = (columns, rows[1:]) if len(columns) == 2 else ([1, 0], rows)
    places: dict[str, str] = {}
    problems = []
    for number, cells in rows:
        locus, place = (cells[column] if column < len(cells) else "" for column in columns)
        if not locus or is_missing(place):
            problems.append(Problem(str(path), "needs a locus and its chromosome.", number))
        elif places.setdefault(locus, place) != place:
            message = f"puts {locus} on a second chromosome. Keep one."
            problems.append(Problem(str(path), message, number))
    if unplaced := [locus for locus in loci if locus not in places]:
        message = (
            f"gives no chromosome for {listing(unplaced)}. "
            "List every locus, under the headers locus and chromosome."
        )
        problems.append(Problem(str(path), message))
    if problems:
        raise InputError(problems)
    return [places[locus] for locus in loci]
