"""VCF files, plain or gzipped, parsed by cyvcf2 (htslib). REF is allele 1, and the ALTs follow."""

import gzip
import io
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

import numpy as np
from cyvcf2 import VCF
from cyvcf2.cyvcf2 import set_htslib_log_level

from neflow.errors import InputError, Problem
from neflow.io.files import read_bytes
from neflow.io.genotypes.samples import Calls, check_size
from neflow.results import Notice

FIXED_COLUMNS = 9  # CHROM to FORMAT
ABSENT = -2  # cyvcf2's mark for the second allele of a haploid call; a missing one is -1
HEADER = (
    '##fileformat=VCFv4.2\n##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n'
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"
)
GENOTYPE = re.compile(r"(\.|[0-9]{1,4})([/|](\.|[0-9]{1,4}))?")
FIELDS = {
    "CHROM": (0, r"\w[\w!#$%&*+./:;=?@^|~-]*|\.", "a name without spaces, commas or brackets"),
    "POS": (1, r"[0-9]{1,12}", "a whole number"),
    "ID": (2, r"[^\0]+", "a name or '.'"),
    "REF": (3, r"[^\s\0,]+", "an allele"),
    "ALT": (4, r"[^\s\0,]+(,[^\s\0,]+){0,9998}", "a list of alleles or '.'"),
    "FORMAT": (8, r"GT(:.*)?", "a format that starts with GT"),
}


def gzipped_lines(path: Path) -> Iterator[str]:
    try:
        with gzip.open(io.BytesIO(read_bytes(path)), "rt", encoding="utf-8-sig") as lines:
            yield from lines
    except (OSError, EOFError, zlib.error, UnicodeDecodeError) as error:
        message = (
            f"cannot be read as a gzipped VCF ({error}). Copy it again if it was cut short; "
            "convert BCF with `bcftools view`."
        )
        raise InputError(Problem(str(path), message)) from error


def read_vcf(path: Path, lines: Iterable[str]) -> Calls:
    # htslib ignores surplus columns and names no lines, and cyvcf2 can crash on a malformed
    # record, so they get a copy that holds only sound records, cut down to their genotypes.
    problems: list[Problem] = []
    with TemporaryDirectory() as folder:
        copy = Path(folder) / "checked.vcf"
        with copy.open("w", encoding="utf-8") as output:
            ids, numbers, filtered = _copy_checked(path, lines, output, problems)
        calls = _parse(path, copy, ids, numbers, problems)
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.row or 0))
    if not calls.loci:
        raise InputError(Problem(str(path), "has no variant whose FILTER is PASS or '.'."))
    if filtered:
        message = f"{path.name}: set aside {filtered:,} variants whose FILTER is not PASS or '.'."
        calls.notices.append(Notice("note", "filtered_variants", message))
    return calls


def _copy_checked(
    path: Path, lines: Iterable[str], output: TextIO, problems: list[Problem]
) -> tuple[list[str], list[int], int]:
    """The animals' names, the line of each record copied, and how many failed their filters."""
    ids: list[str] = []
    numbers: list[int] = []
    filtered = 0
    for number, raw in enumerate(lines, 1):
        line = raw.strip()
        if not line or line.startswith("##"):
            continue
        if not ids:
            ids = _sample_names(path, line, number)
            output.write(HEADER + "\t".join(map(str, range(len(ids)))) + "\n")
            continue
        if (columns := line.count("\t") + 1) != FIXED_COLUMNS + len(ids):
            message = f"has {columns} tab-separated columns, not {FIXED_COLUMNS + len(ids)}."
            problems.append(Problem(str(path), message, number))
            continue
        *fixed, samples = line.split("\t", FIXED_COLUMNS)
        genotypes = re.sub(r":[^\t]*", "", samples)
        if faults := _faults(fixed, genotypes.split("\t"), ids):
            problems += [Problem(str(path), message, number, name) for name, message in faults]
        elif fixed[6].strip().upper() in ("PASS", ".", ""):
            numbers.append(number)
            check_size(path, len(ids), len(numbers))
            output.write("\t".join([*fixed[:5], ".", ".", ".", "GT", genotypes]) + "\n")
        else:
            filtered += 1
    if not ids:
        raise InputError(Problem(str(path), "has no #CHROM line naming the animals."))
    return ids, numbers, filtered


def _sample_names(path: Path, line: str, number: int) -> list[str]:
    fields = [field.strip() for field in line.split("\t")]
    if fields[0].upper() != "#CHROM" or len(fields) <= FIXED_COLUMNS:
        message = "expected VCF's tab-separated #CHROM line, with the animals named after FORMAT."
        raise InputError(Problem(str(path), message, number))
    return fields[FIXED_COLUMNS:]


def _faults(fixed: list[str], genotypes: list[str], ids: list[str]) -> list[tuple[str, str]]:
    """Each faulty column of a record, and what is wrong with it."""
    faults = [
        (name, f"'{fixed[column][:30]}' is not {meaning}.")
        for name, (column, pattern, meaning) in FIELDS.items()
        if not re.fullmatch(pattern, fixed[column])
    ]
    wrong = {text for text in set(genotypes) if not GENOTYPE.fullmatch(text)}
    if faults or not wrong:
        return faults
    return [
        (name, f"'{text[:30]}' is not a genotype of one or two alleles. Write 0/1, or ./. if none.")
        for name, text in zip(ids, genotypes, strict=True)
        if text in wrong
    ]


def _parse(
    path: Path, copy: Path, ids: list[str], numbers: list[int], problems: list[Problem]
) -> Calls:
    set_htslib_log_level(0)
    alleles = np.zeros((len(numbers), len(ids), 2), dtype=np.int16)
    loci, chromosomes, haploid = [], [], []
    uses: Counter[str] = Counter()
    with closing(VCF(str(copy))) as reader:
        for locus, (number, variant) in enumerate(zip(numbers, reader, strict=True)):
            called = variant.genotype.array()[:, :-1]  # the last column is the phase
            for animal in np.flatnonzero((called > len(variant.ALT)).any(axis=1)):
                message = "the genotype has an allele that ALT does not list. Correct either."
                problems.append(Problem(str(path), message, number, ids[animal]))
            single = called[:, 1] == ABSENT if called.shape[1] > 1 else True
            if (single & (called[:, 0] >= 0)).any():
                haploid.append(locus)
            else:
                alleles[locus] = np.maximum(called + 1, 0)
            name = variant.ID or f"{variant.CHROM}:{variant.POS}"
            uses[name] += 1
            loci.append(name if uses[name] == 1 else f"{name} ({uses[name]})")
            chromosomes.append(variant.CHROM)
    everyone = [(Path(path.name.removesuffix(".gz")).stem, list(range(len(ids))))]
    return Calls(ids, loci, alleles.transpose(1, 0, 2), everyone, haploid, chromosomes)
