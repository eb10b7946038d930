"""Estimate Ne from linkage disequilibrium, for each population in a genotype file."""

import argparse
import math
from functools import partial
from pathlib import Path

from neflow.cli.inputs import words
from neflow.cli.output import add_format, print_notices, print_table
from neflow.errors import InputError, Problem
from neflow.names import fold

COLUMNS = [
    "population",
    "r2",
    "expected_r2",
    "ne",
    "parametric_low",
    "parametric_high",
    "jackknife_low",
    "jackknife_high",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="GENEPOP, VCF, GenAlEx or a two-column allele table"
    )
    parser.add_argument(
        "--mating", choices=["random", "monogamy"], default="random", help="default: random"
    )
    parser.add_argument(
        "--pcrit",
        type=_frequency,
        default=0.02,
        metavar="C",
        help="leave out alleles rarer than this (default: 0.02)",
    )
    parser.add_argument("--no-jackknife", action="store_true", help="skip the slower interval")
    parser.add_argument(
        "--between-chromosomes",
        action="store_true",
        help="pair only loci on different chromosomes, which a VCF names",
    )
    parser.add_argument(
        "--chromosomes",
        type=Path,
        metavar="TABLE",
        help="columns locus and chromosome; implies --between-chromosomes",
    )
    parser.add_argument(
        "--exclude-loci", type=words, default=[], metavar="A,B", help="leave these loci out"
    )
    parser.add_argument(
        "--remove-duplicates", action="store_true", help="keep one of each set of matching samples"
    )
    parser.add_argument("--sheet", help="the workbook sheet, if several hold genotypes")
    parser.add_argument("--encoding", help="the text encoding, if it is not detected")
    add_format(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.analyses.genetics import GENETICS
    from neflow.analyses.genetics.checks import check_sample
    from neflow.analyses.genetics.sample import without_loci
    from neflow.analyses.genetics.settings import GeneticsSettings
    from neflow.io.genotypes.formats import read_genotypes
    from neflow.schema import default_values, load_yaml, with_defaults
    from neflow.seeds import generator
    from neflow.settings import Settings

    samples, notices = read_genotypes(args.file, args.chromosomes, args.sheet, args.encoding)
    between = args.between_chromosomes or bool(args.chromosomes)
    if between and samples[0].chromosomes is None:
        message = "names no chromosomes. Give them with --chromosomes TABLE."
        raise InputError(Problem(str(args.file), message))
    options = {
        "mating": args.mating,
        "pcrit": args.pcrit,
        "jackknife": not args.no_jackknife,
        "between_chromosomes": between,
        "duplicates": {"remove": args.remove_duplicates},
    }
    options = with_defaults(options, load_yaml(GENETICS.folder / "schema.yaml"))
    settings = Settings.from_values(default_values({"genetics": options}))
    print_notices(notices)
    rows = []
    for sample in samples:
        genotypes, said = without_loci(args.file, sample, args.exclude_loci)
        rng = partial(generator, settings.seed, fold(sample.name))
        checked = check_sample(genotypes, settings.of(GeneticsSettings), rng, test_pairs=False)
        rows.append({"population": sample.name} | checked.tables.get("ld", [{}])[0])
        print_notices((n for n in said + checked.notices if n.level != "finding"), sample.name)
    print_table(rows, COLUMNS, args.format)
    return int(not any("ne" in row for row in rows))


def _frequency(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < 0.5:
        raise argparse.ArgumentTypeError(f"'{text}' is not a frequency from 0 to below 0.5")
    return value
