"""The environmental and demographic variances of yearly growth."""

import numpy as np
import pandas as pd

from neflow.analyses.decisions.pairs import with_interval
from neflow.analyses.shared.fitting import Fit
from neflow.arrays import Array
from neflow.demography import environment
from neflow.demography.environment import FEWEST_YEARS
from neflow.intervals import interval_columns
from neflow.results import Notice, Result

QUANTILES = 200


def add_growth_variance(result: Result, fit: Fit, given: float | None) -> Array:
    """Add the variances' table, and return equally likely values of σ²e."""
    yearly = None
    if fit.tally is not None:
        yearly = environment.yearly_growth(fit.estimate, fit.tally, fit.assigned_share)
    name, years = "environmental_variance", 0 if yearly is None else len(yearly.years)
    row = interval_columns(name, np.nan if given is None else given)
    if given is not None:
        source, values = "config", np.array([given])
        notice = Notice("note", name, f"The environmental variance, {given:g}, is the config's.")
    elif yearly is None or years < FEWEST_YEARS:
        source, values = "not estimated", np.zeros(1)
        message = (
            f"The environmental variance needs {FEWEST_YEARS} seasons with females' survival and "
            f"recruits; this population has {years}. The projection at the estimated growth has no "
            "good or bad years, so it understates the risk. Give a value from elsewhere in "
            "`decisions.environmental_variance`."
        )
        notice = Notice("warning", name, message)
    else:
        source, values = "records", yearly.quantiles((np.arange(QUANTILES) + 0.5) / QUANTILES)
        low, high = yearly.quantiles(np.array([0.025, 0.975]))
        row = interval_columns(name, yearly.environmental_variance(), (low, high))
        message = (
            f"Over {years} seasons, the environmental variance of growth is "
            f"{with_interval(row, name, '{:.2g}'.format)}. "
        ) + (
            f"Good and bad years typically move λ by ±{np.sqrt(row[name]):.2f}."
            if low > 0
            else "Chance among the animals could explain all the differences between years."
        )
        notice = Notice("finding", name, message)
    row |= fit.summarise("demographic_variance", environment.demographic_variance)
    result.tables["growth_variance"] = pd.DataFrame([row | {"seasons": years, "source": source}])
    result.notices.append(notice)
    return values
