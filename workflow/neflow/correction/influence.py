"""Each row's effect on the logarithm of an estimate: the infinitesimal jackknife."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from neflow.arrays import Array
from neflow.correction.rows import Rows
from neflow.correction.sheet import Sheet
from neflow.correction.totals import (
    ENTERING,
    SIGNED,
    Columns,
    Totals,
    lasting_columns,
    yearly_columns,
)

NUDGE = 1e-6


class Effects(NamedTuple):
    """The rows' effects on one quantity, summed once by animal and once by season.

    `seasons` has only the seasons that were studied.
    """

    animals: Array
    seasons: Array


def _slopes(quantities: Callable[[Totals], Array], point: Totals) -> Totals:
    """The derivative of each quantity's logarithm by each total, as (quantities, groups).

    A total whose rows are all 0 is not nudged, and gets a slope of 0. One whose rows can cancel is
    nudged in proportion to its count, or else rounding would decide its slope.
    """
    flat = np.concatenate(list(point.values()), axis=1)
    sizes = np.concatenate([point[SIGNED.get(name, name)] for name in point], axis=1)
    steps = NUDGE * np.maximum(np.abs(flat), sizes)[0]
    nudged = np.vstack([flat, flat + np.diag(steps)])
    logs = np.log(quantities(dict(zip(point, np.split(nudged, len(point), axis=1), strict=True))))
    slopes = (logs[1:] - logs[0]) / np.where(steps > 0, steps, 1)[:, None]
    return dict(zip(point, np.split(slopes.T, len(point), axis=1), strict=True))


def _studied_places(rows: Rows) -> Array:
    """Each season's place among the studied ones: those chosen, in which outcomes were recorded.

    The others, in a gap or outside `years`, must not make the series seem longer. They may still
    inform detection, so they share the place of the last one before them, or else the first place.
    """
    known = ~(np.isnan(rows.survived) & np.isnan(rows.recruits))
    studied = rows.by_season(rows.chosen & rows.seen & known) > 0
    return np.maximum(np.cumsum(studied) - 1, 0)


def effects(
    sheet: Sheet, survivor: Array | None, point: Totals, quantities: Callable[[Totals], Array]
) -> list[Effects]:
    """The effects of animals and of seasons on the logarithm of each quantity.

    `point` has the sheet's totals, and `quantities` turns totals into (batch, quantities). With
    `survivor`, as in `lasting_columns`, lasting differences count too.

    An effect belongs to the season in which it was decided. For an animal's entry into class 1
    that is the season before, and for the product of two seasons it is the later one.
    """
    rows, distinct, slopes = sheet.rows, sheet.distinct, _slopes(quantities, point)
    seasons = np.zeros((len(slopes["j"]), rows.seasons))
    cell = sheet.strata.group * rows.seasons + rows.season
    cells = sheet.structure.groups * rows.seasons

    def add(own: Array, group: Array, columns: Columns, sums: Callable[[Array], Array]) -> None:
        """Add the columns' effects to the rows' `own`, and to those of the seasons."""
        for name, column in columns:
            for effect, slope in zip(own, slopes[name], strict=True):
                effect += column * slope[group]
            if name != "lasting":
                by_cell = np.bincount(cell, sums(column), cells).reshape(-1, rows.seasons)
                by_season = slopes[name.removesuffix("_later")] @ by_cell
                seasons[:] += np.roll(by_season, -(name in ENTERING), axis=1)

    own, group = np.zeros((len(seasons), len(cell))), sheet.strata.group
    add(own, group, yearly_columns(sheet), lambda column: column * distinct.count)
    own = own.take(distinct.place, axis=1)
    if survivor is not None:
        add(own, group[distinct.place], lasting_columns(sheet, survivor), distinct.sums)
    animals = (np.bincount(distinct.lives.animal, each) for each in own)
    places = _studied_places(rows)
    return list(map(Effects, animals, (np.bincount(places, each) for each in seasons)))
