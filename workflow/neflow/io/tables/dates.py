"""Years and dates to seasons. A season is named after the year of the census that opens it."""

import datetime
import re
from collections.abc import Callable, Iterable
from contextlib import suppress

from neflow.io.tables import values
from neflow.names import fold
from neflow.settings import Reading

_MONTHS = (
    "jan feb|fév mar|mär apr|avr may|mai|maj jun|juin "
    "jul|juil aug|aoû sep oct|okt nov dec|des|dez|déc"
)
_TIME = re.compile(r"[t ,]+\d{1,2}[:.]\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
# The usual form. It is tried first, since a large studbook has thousands of dates.
_ISO = re.compile(r"[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])", re.ASCII)
_SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/–] ?(\d{2}|\d{4})")
_NOT_A_DATE = "is not a year or a date. Write it as 2019 or 2019-05-31"
_ESTIMATE = re.compile(
    r"^(~|±|c\.?|ca\.?|circa|about|approx\.?|est\.?) ?(?=\d)| ?(\?|\(?est\.?\)?)$"
)
_LATEST = re.compile(r"^(<=|≤|<|before|pre-?) ?")
_UNKNOWN_PARTS = re.compile(
    r"(?:(?:00|\?\?|xx|__)[-/.]){2}(\d{4})|(\d{4})(?:[-/.](?:00|\?\?|xx|__)){2}"
)
_MONTH_ONLY = re.compile(
    r"(\d{4})[-/](0?[1-9]|1[0-2])(?:[-/]00)?|(?:00[-/.])?(\d\d?|[^\W\d]+)[-/. ](\d{4})"
)


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError(_NOT_A_DATE)
    return int(digits) if len(digits) == 4 else datetime.datetime.strptime(digits, "%y").year


def _readings(text: str) -> dict[str, datetime.date]:
    """The dates that text can mean, under "day_first" and "month_first", or just "certain"."""
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return {"certain": datetime.date.fromisoformat(text)}
    plain = fold(text)
    if re.fullmatch(r"\d{8}", plain):
        plain = f"{plain[:4]}-{plain[4:6]}-{plain[6:]}"
    if len(plain) > 10:
        plain = _TIME.sub("", plain)
    parts, words = re.findall(r"\d+", plain), re.findall(r"[^\W\d]{3,}", plain)
    months = [
        str(month)
        for month, names in enumerate(_MONTHS.split(), 1)
        if any(word.startswith(tuple(names.split("|"))) for word in words)
    ]
    if len(months) == 1 and len(parts) == 2:
        day, year = parts[::-1] if len(parts[0]) == 4 else parts
        orders = {"certain": (year, months[0], day)}
    elif len(parts) != 3 or words:
        raise ValueError(_NOT_A_DATE)
    elif len(parts[0]) == 4:
        orders = {"certain": (parts[0], parts[1], parts[2])}
    else:
        first, second, year = parts
        orders = {"day_first": (year, second, first), "month_first": (year, first, second)}
    dates = {}
    for order, (year, month, day) in orders.items():
        try:
            dates[order] = datetime.date(_year(year), int(month), int(day))
        except (ValueError, OverflowError):
            continue
    if not dates:
        raise ValueError(_NOT_A_DATE)
    return dates


def _plain_year(text: str) -> int | None:
    if _ISO.fullmatch(text):
        return None
    if split := _SPLIT_YEAR.fullmatch(text):
        return int(split[1]) if (int(split[1]) + 1) % 100 == int(split[2]) % 100 else None
    if re.fullmatch(r"[12][.,]\d{3}", text) and not text.endswith("000"):
        return int(text[0] + text[2:])
    if re.fullmatch(r"2[.,]000", text):
        return 2000
    try:
        year = values.count(text)
    except ValueError:
        return None
    return int(year) if year < 3000 else None


def is_latest(text: str) -> bool:
    """Whether a date is only an upper limit, such as <1990 for an animal that was found grown."""
    return bool(_LATEST.match(fold(text)))


def is_estimate(text: str) -> bool:
    return without_doubt(text) != text


def has_months(column: Iterable[str]) -> bool:
    """Whether a column shows that 2003-04 is a month in it, and not a season of two years."""
    return any(
        re.fullmatch(r"\d{4}[-/]\d\d", text) and _plain_year(text) is None for text in column
    )


def without_doubt(text: str, months: bool = False) -> str:
    """The date that an estimate stands for. An unknown day is the middle of its month."""
    if _ISO.fullmatch(text):
        return text
    plain = _ESTIMATE.sub("", _LATEST.sub("", folded := fold(text)))
    if year := _UNKNOWN_PARTS.fullmatch(plain):
        return year[1] or year[2]
    if (month := _MONTH_ONLY.fullmatch(plain)) and (months or _plain_year(plain) is None):
        return f"{month[1] or month[4]} {month[2] or month[3]} 15"
    if plain.isdigit() and folded.startswith(("<", "before", "pre")) and "=" not in folded:
        return str(int(plain) - 1)
    return text if plain == folded else plain


def season_parser(
    column: Iterable[str],
    order: str | None,
    census_date: str,
    day_zero: datetime.date | None = None,
) -> Callable[[str], float]:
    """A parser for one column, whose own dates may show whether the day comes first.

    With `day_zero`, a number such as 43600 is a spreadsheet's count of days from then.
    """
    census = tuple(map(int, census_date.split("-")))
    shown = set()
    for text in column:
        try:
            if len(dates := _readings(text)) == 1:
                shown |= dates.keys() - {"certain"}
        except ValueError:
            continue
    chosen = order or (shown.pop() if len(shown) == 1 else None)

    def parse(text: str) -> float:
        if (year := _plain_year(text)) is not None:
            return year
        if day_zero and re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
            dates = {"certain": day_zero + datetime.timedelta(int(text[:5]))}
        else:
            dates = _readings(text)
        if "certain" not in dates and not order and not re.search(r"\d{4}", text):
            raise ValueError(
                "does not show which number is the year. Write years in full, or set "
                "`reading.date_order` (--date-order) to day_first or month_first"
            )
        if chosen and "certain" not in dates:
            if chosen not in dates:
                raise ValueError(f"is not a date in the order {chosen}. Correct it")
            dates = {chosen: dates[chosen]}
        seasons = {date.year - ((date.month, date.day) < census) for date in dates.values()}
        if len(seasons) > 1:
            raise ValueError(
                "could have the day or the month first, which changes its season. Set "
                "`reading.date_order` (--date-order) to day_first or month_first"
            )
        return seasons.pop()

    return parse


def stated_end(reading: Reading) -> float | None:
    """The last census that the setting `study_end` reaches."""
    if reading.study_end is None:
        return None
    return season_parser([], None, reading.census_date)(str(reading.study_end))
