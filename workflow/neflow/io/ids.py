"""The ASCII id of each population and study. No id ever passes from one twin to another."""

from collections import Counter
from collections.abc import Iterable, Mapping

from neflow.io.sample_sheet import EVERY, Entry
from neflow.names import fingerprint, fold, slug

KnownIds = Mapping[str, str]  # by `identity`


def identity(study: str, name: str) -> str:
    return f"{fold(study)}\n{fold(name)}"


def assign_ids(populations: list[tuple[Entry, str]], known: KnownIds) -> list[str]:
    """An id for each row and name, in order.

    A population with a row of its own has the id that the row gives it. One that was found in a
    file keeps its `known` id. A new one has the ASCII form of its name, but where several share
    that form, each gets a suffix. None is then preferred, so none can inherit another's id.
    """
    listed = {slug(entry.population) for entry, _ in populations if entry.population != EVERY}
    forms = Counter(slug(name) for entry, name in populations if entry.population == EVERY)
    ids, uses = [], Counter[str]()
    for entry, name in populations:
        key = slug(entry.population)
        if entry.population == EVERY:
            key = known.get(identity(entry.study, name), "")
            if not key or key in listed:
                shared = slug(name) in listed or forms[slug(name)] > 1
                key = slug(name) + (f"_{fingerprint(f'{entry.study} {name}')}" if shared else "")
        uses[key] += 1  # Two rows of one study may each hold a population of this name.
        ids.append(key if uses[key] == 1 else f"{key}_{uses[key]}")
    return ids


def study_ids(names: Iterable[str]) -> dict[str, str]:
    """By name, in order. Studies whose names share an ASCII form each get a suffix."""
    names = list(dict.fromkeys(names))
    forms = Counter(map(slug, names))
    return {n: slug(n) + (f"_{fingerprint(n)}" if forms[slug(n)] > 1 else "") for n in names}
