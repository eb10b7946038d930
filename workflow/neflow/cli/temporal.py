"""Estimate Ne from the change in allele frequencies between samples of different times.

The file's populations are the samples. A population map can divide any file by year.
"""

import argparse
from functools import partial

from neflow.cli import genotypes
from neflow.cli.inputs import words
from neflow.cli.output import print_notices, print_table
from neflow.errors import NeflowError
from neflow.results import Notice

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
    from neflow.io.genotypes.maps import is_year

    settings = genotypes.settings_from(args)
    samples = genotypes.samples_from(args, settings, by_year=True)
    if args.samples:
        samples = [pick(args.file, samples, name) for name in args.samples]
    if len(samples) != len(args.generations):
        raise NeflowError(
            f"--generations gives the times of {len(args.generations)} samples, but there are "
            f"{len(samples)}. Give a time for each, or choose them with --samples or --popmap."
        )
    times = sorted(zip(args.generations, (sample.name for sample in samples), strict=True))
    order = ", ".join(f"'{name}' at {time:g}" for time, name in times)
    if all(is_year(name) for _, name in times) and times != sorted(times, key=lambda x: x[1]):
        raise NeflowError(f"The generations do not follow the years: {order}. Use --samples.")
    print_notices([Notice("note", "temporal_times", f"The samples' generations are: {order}.")])
    samples, notices = alike_in_loci(args.file, samples, settings)
    rows, said = compare_samples(samples, args.generations, args.pcrit, args.census)
    print_notices(notice for notice in notices + said if notice.level != "finding")
    print_table(rows, COLUMNS, args.format)
    return 0


def _times(text: str) -> list[float]:
    times = [genotypes.between(0, 1e6, "a number of generations", word) for word in words(text)]
    return [0.0, *times] if len(times) == 1 else times
