"""Estimate Ne/N with intervals, a row for each population.

Records have a row for each animal and year: year, sex, age, survived (to the next census) and
recruits (offspring alive at the next census), and optionally population and id. A studbook has a
row for each animal: id, sex, birth, death, departure, mother and father. For example:

  neflow estimate records.xlsx --age-classes 3 --column recruits=Yearlings --format csv
"""

import argparse

from neflow.cli import inputs, output

READABLE = ["population", "provenance", "verdict", "ne_corrected", "ne_corrected_low"]
READABLE += ["ne_corrected_high", "ne_over_n_corrected", "ne_over_n_corrected_low"]
READABLE += ["ne_over_n_corrected_high", "ne_over_adults", "n_corrected", "n_corrected_source"]
READABLE += ["ne_is_minimum", "convention", "n_records", "lambda", "generation_time", "sigma2_dg"]
READABLE += ["ne_over_n", "ne_over_n_low", "ne_over_n_high", "ne_over_n_growth_adjusted"]
READABLE += ["ne", "ne_low", "ne_high", "balancing"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument(
        "--bootstrap", type=int, default=10000, metavar="N", help="replicates (10000); 0 for none"
    )
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="of the bootstrap (1)")
    output.add_format(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.config.intake import read_project
    from neflow.quick import estimate_all

    settings = {"seed": args.seed, "bootstrap": {"replicates": args.bootstrap}}
    intake = read_project(inputs.project_from(args, settings))
    table, findings = estimate_all(intake)
    output.print_findings(intake.files, findings)
    if len(table):
        assumed = ["male_recruits", "ne_over_n_skewed"] * any(table["male_recruits"] != "observed")
        columns = READABLE + assumed if args.format == "table" else list(table)
        output.print_table(table.to_dict("records"), columns, args.format)
    return int(any(notice.level == "error" for _, notice in findings))
