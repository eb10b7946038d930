"""The ids that populations have had in a results folder, which they keep."""

import json
from pathlib import Path

from neflow.io.ids import KnownIds
from neflow.jobs import released
from neflow.jobs.places import Places
from neflow.jobs.receipts import write_whole


def _path(places: Places) -> Path:
    return places.memory / "ids.json"


def known_ids(places: Places) -> dict[str, str]:
    try:
        return json.loads(_path(places).read_bytes())
    except (OSError, ValueError):
        return released.ids(places)


def remember_ids(places: Places, ids: KnownIds) -> None:
    """A population that is absent now keeps its id for later, unless that has been given out."""
    taken = set(ids.values())
    earlier = {name: key for name, key in known_ids(places).items() if key not in taken}
    write_whole(_path(places), json.dumps({**earlier, **ids}, indent=1).encode())
