"""Estimate the relatedness of every pair of animals, within each population of a genotype file."""

import argparse

from neflow.cli import genotypes
from neflow.cli.output import print_notices, print_table
from neflow.names import fold

COLUMNS = ["population", "first", "second", "loci_compared", "dyadic", "triadic"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-triadic", action="store_true", help="skip the slower method")
    parser.add_argument("--inbreeding", action="store_true", help="allow for inbred animals")
    genotypes.add_genotypes(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.analyses.relatedness.run import relate
    from neflow.analyses.relatedness.settings import RelatednessSettings
    from neflow.analyses.shared import genotype_filters as filters
    from neflow.analyses.shared.genotype_settings import SampleSettings
    from neflow.analyses.shared.genotypes import filtered
    from neflow.seeds import generator

    settings, rows = genotypes.settings_from(args), []
    options = RelatednessSettings(True, not args.no_triadic, args.inbreeding)
    for sample in genotypes.samples_from(args, settings):
        used, notices = filtered(args.file, sample, settings)
        repeats = filters.duplicates_in(used, settings.of(SampleSettings).duplicates)
        used, removed = filters.without_duplicates(used, repeats)
        rng = generator(settings.seed, fold(sample.name), "relatedness")
        table, said = relate(used, options, rng)
        print_notices(notices + removed + said, sample.name)
        rows += table.assign(population=sample.name).to_dict("records")
    print_table(rows, COLUMNS, args.format)
    return 0
