"""The flags that `estimate` and `check` share, turned into a one-row project."""

import argparse
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from neflow.config.project import Project


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise argparse.ArgumentTypeError(f"'{text}' needs an equals sign, as in age=Least_age")
    return key.strip(), value.strip()


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",")]


def _share(text: str) -> float | str:
    return text if text == "yearlings" else float(text)


def add_arguments(parser: argparse.ArgumentParser, files: str = "+") -> None:
    parser.add_argument(
        "files", nargs=files, metavar="FILE", help="records: CSV, text or xlsx files, or folders"
    )
    model = parser.add_argument_group("the model").add_argument
    model("--age-classes", type=int, metavar="K", help="classes per sex, the last open (2)")
    model("--sex-ratio", type=float, metavar="Q", help="share of females among recruits (0.5)")
    model(
        "--convention",
        choices=["engen2010", "stubberud2017", "trask2017"],
        help="the variance formula (engen2010); the others reproduce their papers",
    )
    model("--unknown-sex", choices=["drop", "pool"], help="drop, or inform both sexes (drop)")
    model("--first-age", type=float, metavar="AGE", help="the age of class 1 (1)")
    model(
        "--assigned-share",
        type=_share,
        metavar="SHARE",
        help="share of recruits with a known parent (1), or `yearlings` to estimate it",
    )
    more = parser.add_argument_group("other inputs").add_argument
    more("--pedigree", metavar="FILE", help="id, mother and father; FILE then holds sightings")
    more("--rates", metavar="FILE", help="matrix rates by sex and age, instead of the records'")
    more("--census", metavar="FILE", help="N by year, instead of the count of records")
    add_reading(parser)


def add_reading(parser: argparse.ArgumentParser) -> None:
    read = parser.add_argument_group("reading").add_argument
    repeated: dict[str, Any] = {"action": "append", "default": []}
    read("--column", type=_pair, metavar="ROLE=NAME", help="your header for a role", **repeated)
    read("--sex-code", type=_pair, metavar="CODE=SEX", help="such as 1=male", **repeated)
    read("--missing", metavar="MARK", help="another mark for a missing value", **repeated)
    read("--sheet", metavar="NAME", help="the workbook sheet, or * for all")
    read("--encoding", metavar="NAME", help="if not Unicode, Latin-1 or Windows-1252")
    read("--date-order", choices=["day_first", "month_first"], help="if dates do not show it")
    read("--census-date", metavar="MM-DD", help="the day on which a season starts (01-01)")


def _given(args: argparse.Namespace, names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names.split() if getattr(args, name) is not None}


def reading_from(args: argparse.Namespace) -> dict[str, Any]:
    """The `reading` settings that the flags of `add_reading` give."""
    sexes = {"f": "female", "m": "male", "u": "unknown"}
    return _given(args, "sheet encoding date_order census_date missing") | {
        "columns": {role.lower(): name or None for role, name in args.column},
        "sex_codes": {code: sexes.get(sex.lower(), sex.lower()) for code, sex in args.sex_code},
    }


def project_from(args: argparse.Namespace, more: dict[str, Any]) -> "Project":
    from neflow.config.project import project_of_files

    settings = _given(args, "age_classes sex_ratio convention unknown_sex first_age assigned_share")
    settings["reading"] = reading_from(args)
    return project_of_files(args.files, args.pedigree, args.rates, args.census, settings | more)
