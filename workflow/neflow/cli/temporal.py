"""Estimate Ne from the change in allele frequencies between samples of different times.

The file's populations are the samples. A population map can divide any file by year.
"""

import argparse
from functools import partial

from neflow.cli import genotypes
from neflow.cli.inputs import words
from neflow.cli.output import print_notices, print_table
from neflow.errors import NeflowError

COLUMNS = [
    *("first", "second", "generations", "method", "first_animals", "second_animals", "loci"),
    *("f_prime", "ne", "ne_low", "ne_high", "parametric_low", "parametric_high"),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--generations",
        type=_times,
        required=True,
        metavar="G",
        help="the generations between two samples, or the time of each, such as 0,4,9",
    )
    add("--samples", type=words, metavar="A,B", help="names or positions (default: all, in order)")
    add(
        "--census",
        type=partial(genotypes.between, 2, 1e12, "a number of animals"),
        metavar="N",
        help="the population's size, if sampled animals were released and could breed",
    )
    genotypes.add_pcrit(parser, "pool")
    genotypes.add_genotypes(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.analyses.shared.genotypes import alike_in_loci, pick
    from neflow.analyses.temporal.pairs import compare_samples

    settings = genotypes.settings_from(args)
    samples = genotypes.samples_from(args, settings)
    if args.samples:
        samples = [pick(args.file, samples, name) for name in args.samples]
    if len(samples) != len(args.generations):
        raise NeflowError(
            f"--generations gives the times of {len(args.generations)} samples, but there are "
            f"{len(samples)}. Give a time for each, or choose them with --samples or --popmap."
        )
    samples, notices = alike_in_loci(args.file, samples, settings)
    rows, said = compare_samples(samples, args.generations, args.pcrit, args.census)
    print_notices(notice for notice in notices + said if notice.level != "finding")
    print_table(rows, COLUMNS, args.format)
    return 0


def _times(text: str) -> list[float]:
    times = [genotypes.between(0, 1e6, "a number of generations", word) for word in words(text)]
    return [0.0, *times] if len(times) == 1 else times
