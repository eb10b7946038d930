"""What each row adds to its group's totals, from which the corrected estimate follows.

Yearly columns have a value for each distinct row. Those of lasting differences have one for every
row. They are made one at a time, and made again for the rows' effects instead of being kept, so
that a million rows need little memory.
"""

from collections.abc import Iterator

import numpy as np

from neflow.arrays import Array
from neflow.correction.lasting import other_seasons
from neflow.correction.residuals import as_chance, as_count
from neflow.correction.sheet import Sheet

Columns = Iterator[tuple[str, Array]]
Totals = dict[str, Array]  # Each is (batch, groups).
ENTERING = ("entered_for_mothers", "entered_for_fathers")
# The totals whose rows can cancel each other, with the count that each is divided by.
SIGNED = {"jj": "free_j", "bb": "free_b", "jb": "free_jb"} | dict.fromkeys(
    ("lasting", "lasting_later", "slope_j", "slope_b"), "n_lasting"
)


def _moments(sheet: Sheet) -> Columns:
    """The sums that give the means, variances and covariance of survival j and recruits b.

    The sums of squares are net of the noise that the scaling adds.
    """
    for name, (values, weight, scale), residuals in zip(
        "jb", (sheet.survival, sheet.recruits), sheet.residuals, strict=True
    ):
        yield f"n_{name}", weight
        yield name, weight * values
        yield f"free_{name}", residuals.freedom
        yield name * 2, weight * residuals.deviation**2 - residuals.freedom * values * (scale - 1)
    yield "cell_b", sheet.residuals[1].freedom * sheet.recruits.values
    both = sheet.survival.weight * (sheet.recruits.weight > 0)
    paired = sheet.strata.residuals(sheet.survival.values, both, as_chance)
    yield "free_jb", paired.freedom
    others = sheet.strata.residuals(sheet.recruits.values, both, as_count)
    yield "jb", both * paired.deviation * others.deviation


def _ages(sheet: Sheet) -> Columns:
    rows, (recruits, weight, _) = sheet.rows, sheet.recruits
    made = weight * np.where((rows.sex == 1) & (not sheet.fathers), 1, recruits)
    yield "made", made
    yield "made_aged", made * rows.exact
    yield "made_age", made * np.where(rows.exact, rows.age, 0)


def _sightings(sheet: Sheet) -> Columns:
    rows = sheet.rows
    tried = rows.weight * sheet.distinct.tried
    yield "tried", tried
    yield "hit", tried * rows.seen
    yield "seen", rows.weight * (rows.seen & ~sheet.hidden)
    yield "outlived", sheet.survival.weight * (rows.survived == 1)


def _credits(sheet: Sheet) -> Columns:
    """Recruits credited in the judged seasons, and the animals that entered after them."""
    rows, judged, (recruits, weight, scale) = sheet.rows, sheet.assignment.judged, sheet.recruits
    counted = rows.weight * (rows.seen & rows.chosen & judged[rows.sex, rows.season])
    known = np.where(weight > 0, recruits, sheet.residuals[1].expected)
    yield "credited", counted * known / scale / sheet.chance
    entering = rows.weight * ((rows.age == 1) & (rows.season > 0))
    for sex, name in enumerate(ENTERING):
        yield name, entering * judged[sex, rows.season - 1]


def yearly_columns(sheet: Sheet) -> Columns:
    """The name and the rows' values of every total, except those of lasting differences."""
    for part in (_moments, _ages, _sightings, _credits):
        yield from part(sheet)


def lasting_columns(sheet: Sheet, survivor: Array) -> Columns:
    """The columns for the covariance between an animal's seasons.

    `survivor` is the value of a survivor of each class, where a recruit is worth 1. `lasting` is
    twice the covariance with later seasons, and `lasting_later` has the same products on the later
    row of each pair. `slope_j` and `slope_b` say how the total of `lasting` changes as the value of
    survival, or of recruits, is scaled.
    """
    rows, strata, (of_j, of_b) = sheet.rows, sheet.strata, sheet.residuals
    usable = (sheet.survival.weight + sheet.recruits.weight > 0) & rows.named
    usable &= (rows.sex == 0) | sheet.fathers
    # An animal with a later row is known to have survived.
    lived = survivor[sheet.kind] * (1 - of_j.expected) * usable
    bred, fate = of_b.deviation / 2 * usable, survivor[sheet.kind] * of_j.deviation * usable
    distinct, place = sheet.distinct, sheet.distinct.place
    earlier, later = (lived + bred)[place], ((fate + bred) / sheet.chance)[place]
    before, after = other_seasons(distinct.lives, distinct.pooled.by_season(usable), earlier, later)
    before /= sheet.chance[place]
    others, weight = before + after, sheet.weight * usable
    # The means were fitted to these same rows, so `fitted` is taken off each row's effect.
    # Expected values are linear in the rows' values, so each set's mean can stand for its rows.
    usual = strata.residuals(distinct.sums(others) / distinct.count, weight, np.ones_like).expected
    fitted = (fate + bred) * usual
    fitted -= strata.group_means(fitted, weight)[strata.group]
    lived, bred, fate, fitted = (2 * weight * each for each in (lived, bred, fate, fitted))
    yield "n_lasting", weight[place]
    yield "lasting", (lived + bred)[place] * after - fitted[place]
    yield "lasting_later", (fate + bred)[place] * before - fitted[place]
    yield "slope_j", lived[place] * after + fate[place] * before
    yield "slope_b", bred[place] * others


def _by_group(sheet: Sheet, sums: Array) -> Array:
    return np.bincount(sheet.strata.group, sums, sheet.structure.groups)[None]


def yearly_totals(sheet: Sheet) -> Totals:
    """Each yearly column summed by group, as a batch of one."""
    count = sheet.distinct.count
    return {name: _by_group(sheet, count * values) for name, values in yearly_columns(sheet)}


def lasting_totals(sheet: Sheet, survivor: Array) -> Totals:
    columns = lasting_columns(sheet, survivor)
    return {name: _by_group(sheet, sheet.distinct.sums(values)) for name, values in columns}
