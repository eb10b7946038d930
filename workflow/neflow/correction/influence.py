"""Each row's effect on the logarithm of an estimate: the infinitesimal jackknife."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array
from neflow.correction.totals import ENTERING, Columns, Sheet

NUDGE = 1e-6


class Effects(NamedTuple):
    """The same effects, summed by animal and by season."""

    animals: Array
    seasons: Array


def _slopes(quantities: Callable[[Columns], Array], point: Columns) -> Array:
    """(columns, groups, quantities). A total of 0 has no rows, so it stays as it is."""
    flat = np.concatenate(list(point.values()), axis=1)
    steps = NUDGE * np.abs(flat[0])
    nudged = np.vstack([flat, flat + np.diag(steps)])
    logs = np.log(quantities(dict(zip(point, np.split(nudged, len(point), axis=1), strict=True))))
    slopes = (logs[1:] - logs[0]) / np.where(steps > 0, steps, 1)[:, None]
    return slopes.reshape(len(point), -1, logs.shape[1])


def effects(
    sheet: Sheet, columns: Columns, quantities: Callable[[Columns], Array]
) -> list[Effects]:
    """`quantities` turns a batch of totals into (batch, quantities).

    An effect belongs to the season in which it was decided. For an animal's entry into class 1
    that is the season before, and for the product of two seasons it is the later one.
    """
    rows, group, found = sheet.rows, sheet.strata.group, []
    for slopes in np.moveaxis(_slopes(quantities, sheet.totals(columns)), -1, 0):
        own, entry = np.zeros((2, len(group)))
        by_name = dict(zip(columns, slopes, strict=True))
        for name, slope in by_name.items():
            if slope.any():
                part = entry if name in ENTERING else own
                part += columns[name] * slope[group]
        animals = np.bincount(rows.animal, own + entry)
        if "lasting" in columns:
            own += (columns["lasting_later"] - columns["lasting"]) * by_name["lasting"][group]
        seasons = np.bincount(rows.season, own, rows.seasons)
        seasons[:-1] += np.bincount(rows.season, entry, rows.seasons)[1:]
        found.append(Effects(animals, seasons))
    return found
