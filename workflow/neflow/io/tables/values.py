"""Single cells as people write them. A parser raises ValueError with what to write instead."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping

from neflow import limits
from neflow.names import fold

MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "n.d.", "\\n"]
    + ["-", "--", "---", "–", "—", ".", "..", "...", "?", "??", "missing", "not recorded"]
    + ["unknown", "unk", "ukjent"]
)
_SEXES = {
    "F": "f female females fem hunn hun hunner hona hunkjønn femelle hembra weiblich w ♀ cow hen",
    "M": "m male males hann han hanner hane hankjønn mâle macho männlich ♂ bull cock",
    "U": "u unsexed undetermined unident unidentified x hermaphrodite conflicting",
}
SEX_WORDS = {word: sex for sex, words in _SEXES.items() for word in words.split()}
_YES = frozenset(["yes", "y", "true", "t", "ja", "j", "sann", "wahr", "vrai", "oui", "si", "sí"])
_NO = frozenset(["no", "n", "false", "f", "nei", "nej", "nein", "usann", "falsch", "faux", "non"])
_ALIVE = frozenset(["alive", "survived", "living", "live", "lived", "levende", "overlevde"])
_DEAD = frozenset(
    ["dead", "died", "death", "deceased", "found dead", "presumed dead", "shot", "killed"]
    + ["harvested", "culled", "euthanised", "euthanized", "stillborn", "død", "døde", "skutt"]
)
_GONE = frozenset(
    ["departed", "left", "shipped", "sold", "transferred", "translocated", "exported", "removed"]
    + ["emigrated", "escaped", "censored", "lost", "ltf", "lost to follow-up"]
    + ["lost to follow up"]
)
UNMARKED = frozenset(["unmarked", "unringed", "unbanded", "untagged", "unidentified", "umerket"])
# Studbooks write these for a wild-born, unknown or one of several possible parents.
NO_PARENT = re.compile(
    r"(wild|unk|unknown|und|undetermined|mult|multiple|unmarked|unringed)([\W_]*\d*|[:(].*)",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[ ',.’])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d+)?")
MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def missing_marks(more: Iterable[object] = ()) -> frozenset[str]:
    """The usual marks of a missing value, and `more`."""
    return MISSING | {fold(str(mark)) for mark in more}


def is_missing(text: str, marks: frozenset[str] = MISSING) -> bool:
    # Folding takes too long for millions of ids, and changes nothing but the case of most.
    return (text.lower() if text.isascii() else fold(text)) in marks


def number(text: str) -> float:
    """Parse a number with a decimal point or comma. Digits may be grouped where unambiguous."""
    plain = fold(text).replace("−", "-").lstrip("'")
    grouped = None if MAYBE_THOUSANDS.fullmatch(plain) else _GROUPED.fullmatch(plain)
    if grouped and not (grouped["rest"] or "").startswith(grouped["mark"]):
        plain = plain.replace(grouped["mark"], "")
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or abs(float(plain)) > 1e15:
        raise ValueError("is not a number. Write a number, or NA if it is unknown")
    return float(plain)


def amount(text: str) -> float:
    if (value := number(text)) < 0:
        raise ValueError(
            "is negative. Correct it or, if it marks a missing value, add it to "
            "`reading.missing` (--missing)"
        )
    return value


def count(text: str) -> float:
    if not (value := amount(text)).is_integer():
        raise ValueError("is not a whole number. Write a count, or NA if it is unknown")
    return value


def recruits(text: str) -> float:
    if (value := count(text)) > limits.RECRUITS:
        raise ValueError(f"is over the limit of {limits.RECRUITS:,} recruits a season. Correct it")
    return value


def probability(text: str) -> float:
    value = amount(text[:-1]) / 100 if text.endswith("%") else amount(text)
    if value > 1:
        raise ValueError("is over 1. Write a probability, such as 0.75 or 75%")
    return value


def age(text: str) -> float:
    """The number in an age; see `is_minimum_age` for "5+"."""
    digits = re.sub(r"^(≥|>=)|\+$|\s*(y|yr|yrs|years?|år)$", "", fold(text)).strip()
    try:
        number(digits)
    except ValueError:
        raise ValueError("is not an age. Write years, such as 3 or 5+, or NA") from None
    if (value := amount(digits)) > limits.AGE:
        raise ValueError(
            f"is over the limit of {limits.AGE} years. Correct it or, if it marks a missing "
            "value, add it to `reading.missing` (--missing)"
        )
    return value


def is_minimum_age(text: str) -> bool:
    return fold(text).endswith("+") or text.startswith(("≥", ">="))


def sex(text: str, codes: Mapping[str, str] | None = None) -> str:
    """ "F", "M" or "U". `codes` is the setting `reading.sex_codes`."""
    word = fold(text).rstrip(".")
    word = re.sub(r"(?<=\d)[.,]0+$", "", word)
    for code, meaning in (codes or {}).items():
        if fold(str(code)) == word:
            return meaning[0].upper()
    if word in SEX_WORDS or is_missing(word):
        return SEX_WORDS.get(word, "U")
    raise ValueError(
        "does not say which sex is meant. Write F or M, or set `reading.sex_codes`, such as "
        f"{{{text[:20]}: female}} (--sex-code {text[:20]}=female, or male, or unknown)"
    )


def yes_no(text: str) -> float:
    """1 for a yes and 0 for a no, in any of the known spellings."""
    word = re.sub(r"^([01])[.,]0*$", r"\1", fold(text).lstrip("'"))
    if word in _YES or word in _NO or word in ("0", "1"):
        return float(word in _YES or word == "1")
    raise ValueError("is neither yes nor no. Write 1 or 0 (yes/no, TRUE/FALSE), or NA if unknown")


def has_left(text: str) -> bool:
    """Whether a status says that the animal left the study, and so has an unknown fate."""
    return fold(text) in _GONE


def survived(text: str) -> float:
    """1 if a cell says that the animal survived, 0 if it died, and NaN if it has left."""
    word = fold(text)
    if word in _GONE:
        return math.nan
    return float(word in _ALIVE) if word in _ALIVE or word in _DEAD else yes_no(text)


def died(text: str) -> float:
    word = fold(text)
    return 1 - survived(text) if word in _ALIVE | _DEAD | _GONE else yes_no(text)


def odd_ids(texts: list[str], marks: frozenset[str]) -> list[int]:
    """The places of the texts that are missing, or that `identity` may change or refuse."""
    return [
        place
        for place, text in enumerate(texts)
        if text.lower() in marks or "E+" in text or not text.isascii()
    ]


def identity(text: str) -> str:
    """An animal's id stays text, leading zeros and all. Only `odd_ids` are passed through here."""
    if "E+" in text and re.fullmatch(r"\d[.,]\d+E\+\d+", text):
        raise ValueError("is an id that a spreadsheet has rounded. Store ids as text")
    return text if text.isascii() else unicodedata.normalize("NFC", text)
