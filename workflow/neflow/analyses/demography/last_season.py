"""What the last season changed: the headline beside the one that the records gave without it."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from neflow.analyses.demography.corrected import Correction
from neflow.analyses.demography.headline import headline
from neflow.analyses.shared.fitting import Fit, fit_population
from neflow.analyses.shared.size import population_size
from neflow.demography.rates import RateDraws
from neflow.errors import EstimationError
from neflow.intervals import ENDS
from neflow.population import Population

COMPARED = ("ne_corrected", "ne_over_n_corrected", "verdict")


def _a_season_earlier(population: Population, last: int) -> Population:
    """The population as its files stood before the fates of the season `last` were known."""
    settings, records, census = population.settings, population.records, population.census
    assert records is not None
    settings = replace(settings, bootstrap=replace(settings.bootstrap, replicates=0))
    if settings.years and settings.years[1] <= last:
        settings = replace(settings, years=[settings.years[0], last - 1])
    else:
        records = records[records["year"] < records["year"].max()].copy()
        records.loc[records["year"] >= last, ["survived", "recruits"]] = np.nan
    if census is not None and len(counted := census.dropna(subset="n")["year"]) > 1:
        census = census[census["year"] < max(counted.max(), last)]
    return replace(population, settings=settings, records=records, census=census)


def last_season_table(
    correction: Correction,
    population: Population,
    fit: Fit,
    rates: RateDraws | None,
    row: dict[str, Any],
) -> pd.DataFrame:
    """One row that compares today's headline, `row`, with the one without the last season.

    The earlier values are empty if the remaining records give no estimate.
    """
    assert fit.tally is not None
    earlier, before = _a_season_earlier(population, int(fit.tally.years.max())), {}
    with suppress(EstimationError):
        fitted = fit_population(earlier, rates)
        corrected = Correction.of(earlier, fitted, rates)
        before = headline(earlier, fitted, population_size(earlier), corrected)[0]
    counts = correction.size.annual.dropna(subset="n").set_index("year")["n"]
    year = counts.index.max()
    changes = {"season": fit.tally.years.max(), "count_year": year}
    changes |= {"n_before": counts.get(year - 1), "n": counts.get(year)}
    for name in COMPARED:
        changes |= {f"{name}_before": before.get(name), name: row[name]}
    limits = {name + end: row[name + end] for name in COMPARED[:2] for end in ENDS[1:]}
    return pd.DataFrame([changes | limits])
