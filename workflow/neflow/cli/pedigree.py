"""Show inbreeding, gene diversity, founders and realised Ne from a pedigree.

The table has a row for each animal: id, mother and father, and optionally sex, birth, death and
population. The figures describe the living animals, or all if no death is given. For example:

  neflow pedigree studbook.xlsx --reference Breeders --show animals --format csv
"""

import argparse

from neflow.cli import inputs, output
from neflow.results import Notice

TABLES = {
    "summary": "pedigrees",
    "animals": "pedigree_animals",
    "founders": "pedigree_founders",
    "periods": "pedigree_periods",
}
READABLE = [
    "population",
    "provenance",
    "reference",
    "animals",
    "completeness",
    "equivalent_generations",
]
READABLE += ["mean_inbreeding", "gene_diversity", "founder_equivalents"]
READABLE += [
    f"ne_{by}{end}" for by in ("inbreeding", "coancestry") for end in ("", "_low", "_high")
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a pedigree or a studbook")
    add("--reference", metavar="COLUMN", help="has 1 or yes for the animals to describe")
    add("--broods", metavar="FILE", help="each brood's parents, for animals that name their brood")
    add("--show", choices=list(TABLES), default="summary", help="the table to print (summary)")
    inputs.add_reading(parser)
    output.add_format(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.analyses.pedigree import PEDIGREE
    from neflow.config.intake import read_project
    from neflow.config.project import project_of
    from neflow.quick import table_of

    reading = inputs.reading_from(args)
    if args.reference:
        reading["columns"]["reference"] = args.reference
    # With its table's name in front, a header that the file lacks is an error.
    reading["columns"] = {
        role if "." in role or role == "brood" else f"pedigree.{role}": header
        for role, header in reading["columns"].items()
    }
    files = {"pedigree": args.files} | ({"broods": [args.broods]} if args.broods else {})
    intake = read_project(project_of(files, {"reading": reading}))
    table, findings = table_of(intake, PEDIGREE, TABLES[args.show])
    if intake.unread:
        hint = "If a column means something else, pass it over, as with --column status=."
        findings.append(("", Notice("note", "unread", hint)))
    output.print_findings(intake.files, findings)
    if len(table):
        brief = args.format == "table" and args.show == "summary"
        output.print_table(
            table.to_dict("records"), READABLE if brief else list(table), args.format
        )
    return int(any(notice.level == "error" for _, notice in findings))
