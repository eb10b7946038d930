"""Estimate survival, detection and transitions from capture histories.

Fits a Cormack-Jolly-Seber model, or a multistate model if the file has several states.
A formula is 1 (constant), or joins age, year, period, sex, group and state with + * and :
It may also use the columns that --covariates and --classes name.
"""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

from neflow.cli.inputs import add_reading, reading_from, words
from neflow.cli.output import add_format, print_notices, print_table
from neflow.errors import NeflowError

# Options that carry the name of their `recapture` setting.
SETTINGS = [
    "perfect_detection",
    "pool_states",
    "ages",
    "periods",
    "age_at_marking",
    "first_year",
    "groups",
    "layout",
    "intervals",
    "covariates",
    "classes",
    "starts",
    "c_hat",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a MARK .inp file, a wide table, or sightings")
    add("--phi", default="1", metavar="FORMULA", help="survival (default: 1)")
    detection = parser.add_mutually_exclusive_group()
    detection.add_argument("--p", default="1", metavar="FORMULA", help="detection (default: 1)")
    detection.add_argument("--perfect-detection", action="store_true", help="fix detection at 1")
    add("--psi", metavar="FORMULA", help="transitions (default: state:to)")
    add("--pool-states", action="store_true", help="ignore the states")
    add("--ages", type=_numbers, metavar="A,B", help="youngest age of each class (default: 0,1,2)")
    add("--periods", type=_numbers, metavar="YEAR,YEAR", help="years that start a new period")
    add("--age-at-marking", type=int, metavar="AGE", help="for animals whose age is not given")
    add("--first-year", type=int, metavar="YEAR", help="for histories that name no years")
    add("--groups", type=words, metavar="NAME,NAME", help="the count columns of a MARK file")
    add("--layout", choices=["auto", "live", "live_dead"], help="of a MARK file (default: auto)")
    add("--intervals", type=_lengths, metavar="A,B", help="years between occasions; 0 pools them")
    add("--covariates", type=words, metavar="A,B", help="columns of numbers for the formulas")
    add("--classes", type=words, metavar="A,B", help="columns of classes for the formulas")
    add("--starts", type=int, metavar="N", help="starting points (default: 5)")
    add("--bootstrap", type=int, default=0, metavar="N", help="test the fit with N replicates")
    add("--c-hat", type=float, metavar="C", help="factor on variances (default: 1, or the test's)")
    add("--seed", type=int, default=1, metavar="S", help="default: 1")
    add_reading(parser)
    add_format(parser)


def run(args: argparse.Namespace) -> int:
    from neflow.config.settings import resolve
    from neflow.io.histories.formats import read_histories
    from neflow.recapture.selection import select
    from neflow.recapture.settings import RecaptureSettings
    from neflow.results import Notice
    from neflow.seeds import generator

    options = {name: getattr(args, name) for name in SETTINGS if getattr(args, name) is not None}
    formulas = {"phi": args.phi, "p": args.p, "psi": args.psi}
    options |= {name: [text] for name, text in formulas.items() if text is not None}
    options["replicates"] = args.bootstrap
    settings = resolve({"seed": args.seed, "reading": _reading(args), "recapture": options})
    recapture = settings.of(RecaptureSettings)
    histories, notices = read_histories([args.file], settings.reading, recapture)
    if args.psi and (args.pool_states or len(histories.states) < 2):
        notices.append(Notice("warning", "recapture_psi", "With one state, --psi has no effect."))
    print_notices(notices)
    selection = select(histories, recapture, partial(generator, args.seed))
    print_notices(selection.notices)

    # As in MARK, staying in a state is left to be found by subtraction.
    rows = selection.shown.query("kind != 'psi' or state != to")
    rows = rows.rename(columns={"estimate_low": "low", "estimate_high": "high"})
    table = rows[["parameter", "estimate", "se", "low", "high"]].assign(
        neg2_log_likelihood=selection.best.neg2_log_likelihood, aicc=selection.best.aicc()
    )
    print_table(table.to_dict("records"), list(table), args.format)
    return 0


def _reading(args: argparse.Namespace) -> dict[str, Any]:
    from neflow.io.histories.wide import ROLES
    from neflow.io.records.kinds import SIGHTINGS

    reading = reading_from(args)
    if unknown := reading["columns"].keys() - (roles := {*ROLES, *SIGHTINGS.roles}):
        raise NeflowError(f"--column: '{min(unknown)}' is none of {', '.join(sorted(roles))}.")
    return reading


def _numbers(text: str) -> list[int]:
    try:
        return [int(word) for word in words(text)]
    except ValueError:
        raise argparse.ArgumentTypeError("give whole numbers with commas, such as 0,1,2") from None


def _lengths(text: str) -> list[float]:
    try:
        return [float(word) for word in words(text)]
    except ValueError:
        raise argparse.ArgumentTypeError("give years with commas, such as 0.25,0.75") from None
