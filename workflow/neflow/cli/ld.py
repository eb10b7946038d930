"""Estimate Ne from linkage disequilibrium, for each population in a genotype file.

`ne` is NeEstimator's raw estimate. Quote `ne_corrected`, with its limits.
"""

import argparse
from functools import partial
from pathlib import Path

from neflow.cli import genotypes
from neflow.cli.output import print_notices, print_table
from neflow.errors import InputError, NeflowError, Problem
from neflow.names import fold

COLUMNS = [
    *("population", "r2", "expected_r2", "ne"),
    *("parametric_low", "parametric_high", "jackknife_low", "jackknife_high"),
    *("animals", "loci", "ne_corrected", "ne_corrected_low", "ne_corrected_high", "estimates"),
]
# Options that carry the name of their `genetics` setting.
SETTINGS = ["mating", "pcrit", "chromosome_number", "cohort", "nb_over_ne"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--mating", choices=["random", "monogamy"], default="random", help="default: random")
    genotypes.add_pcrit(parser, "leave out")
    add("--no-jackknife", action="store_true", help="skip the slower interval")
    add(
        "--between-chromosomes",
        action="store_true",
        help="pair only loci on different chromosomes, which a VCF names",
    )
    add(
        "--chromosomes",
        type=Path,
        metavar="TABLE",
        help="columns locus and chromosome; implies --between-chromosomes",
    )
    add(
        "--chromosome-number",
        type=genotypes.positive_whole,
        metavar="N",
        help="correct for linkage, with the species' haploid number of autosomes",
    )
    add("--cohort", action="store_true", help="the animals were all born in one season")
    add(
        "--nb-over-ne",
        type=partial(genotypes.between, 0.05, 3, "a ratio from 0.05 to 3"),
        metavar="R",
        help="turns a cohort's estimate into Ne; the life table gives it",
    )
    genotypes.add_genotypes(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.analyses.genetics.checks import check_sample
    from neflow.analyses.genetics.settings import GeneticsSettings
    from neflow.analyses.shared.genotypes import filtered
    from neflow.seeds import generator

    if args.nb_over_ne and not args.cohort:
        raise NeflowError("--nb-over-ne corrects the estimate from one cohort. Add --cohort.")
    between = args.between_chromosomes or bool(args.chromosomes)
    own = {name: getattr(args, name) for name in SETTINGS}
    settings = genotypes.settings_from(
        args, jackknife=not args.no_jackknife, between_chromosomes=between, **own
    )
    samples, rows = genotypes.samples_from(args, settings, args.chromosomes), []
    if between and samples[0].chromosomes is None:
        message = "names no chromosomes. Give them with --chromosomes TABLE."
        raise InputError(Problem(str(args.file), message))
    for sample in samples:
        used, said = filtered(args.file, sample, settings)
        rng = partial(generator, settings.seed, fold(sample.name))
        checked = check_sample(used, settings.of(GeneticsSettings), rng, test_pairs=False)
        rows.append({"population": sample.name} | checked.tables.get("ld", [{}])[0])
        print_notices((n for n in said + checked.notices if n.level != "finding"), sample.name)
    print_table(rows, COLUMNS, args.format)
    return int(not any("ne" in row for row in rows))
