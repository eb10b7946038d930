"""Users' names: which spellings are one name, and their ASCII ids."""

import hashlib
import os
import re
import shlex
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache

LONGEST_ID = 60
# Windows gives these names to devices, so no file or folder can have them.
_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ð": "d", "đ": "d", "þ": "th", "ł": "l"})


def fold(name: str) -> str:
    """A form of a name that is equal for spellings that differ in case, Unicode form or spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def fingerprint(name: str) -> str:
    return hashlib.sha256(fold(name).encode()).hexdigest()[:6]


@cache
def slug(name: str) -> str:
    """An id that is safe in paths and wildcards: Indre Kvarøy gives indre_kvaroy."""
    letters = unicodedata.normalize("NFKD", fold(name).translate(_LETTERS))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    text = re.sub("[^a-z0-9]+", "_", plain).strip("_")
    lossy = len(text) > LONGEST_ID or any(c.isalpha() and not c.isascii() for c in plain)
    if not text or lossy or _RESERVED.fullmatch(text):
        return f"{text[:LONGEST_ID] or 'population'}_{fingerprint(name)}"
    return text


def told_apart(names: Iterable[str], spelling: Mapping[str, str]) -> dict[str, str]:
    """The names that `spelling` would make alike, each followed by the code that ends its id.

    For instance, 山西 and 陕西 are both ShanXi in Latin letters.
    """
    table = str.maketrans(dict(spelling))
    spelt = {name: name.translate(table) for name in names}
    count = Counter(spelt.values())
    return {
        name: f"{name} {fingerprint(name)}"
        for name, latin in spelt.items()
        if count[latin] > 1 and latin != name
    }


def meant_by(
    key: str, populations: Mapping[str, Sequence[str]], departed: Collection[str] = ()
) -> list[str]:
    """The ids that a key of the config stands for. `populations` has each id's names.

    A closer match rules out a looser one, so that Nesøy never stands for Nesoy. The loosest match
    lets an ASCII spelling stand for a name, or a name for an id. It counts only if one population
    fits, and the key is not the name of one that earlier runs had (`departed`).
    """
    folded, plain = fold(key), slug(key)
    for matches in (
        lambda own, names: key in names,
        lambda own, names: key == own,
        lambda own, names: folded in map(fold, names),
    ):
        if found := [own for own, names in populations.items() if matches(own, names)]:
            return found
    found = [
        own
        for own, names in populations.items()
        if plain in ([own, *map(slug, names)] if folded.isascii() else names)
    ]
    return found if len(found) == 1 and folded not in departed else []


def listing(items: Iterable[object], most: int = 5) -> str:
    """The items as part of a sentence, such as "a, b and 3 more"."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def inert(value: object) -> object:
    """For CSV: a leading apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value


def command_line(words: Iterable[str], windows: bool = os.name == "nt") -> str:
    """The words as one line for this system's shell. Windows knows no single quotes."""
    if not windows:
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w./-]+", word) else f'"{word}"' for word in words)
