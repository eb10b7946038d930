"""The outlook's tables, and what they say."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from neflow.analyses.decisions.pairs import with_interval
from neflow.analyses.decisions.settings import DecisionSettings
from neflow.analyses.demography.corrected_fit import Headline
from neflow.analyses.shared.fitting import Fit
from neflow.analyses.shared.size import PopulationSize
from neflow.arrays import Array
from neflow.demography import environment
from neflow.demography.environment import FEWEST_YEARS, YearlyGrowth
from neflow.demography.estimator import Estimate
from neflow.demography.outlook import Futures, heterozygosity, match_interval, project_size
from neflow.intervals import interval_columns, percentile_limits
from neflow.population import Population
from neflow.results import Notice, Result

PATHS = 10_000
QUANTILES = 200
ESTIMATED, CONSTANT = "estimated growth", "constant size"
# A census trend this far from λ, and outside its interval, shows that the matrix misses something.
TREND_GAP = 0.02
MOST_GROWTH = 10


def add_outlook(
    result: Result, population: Population, fit: Fit, headline: Headline
) -> pd.DataFrame | None:
    """Add the tables and findings. The risks of every year are returned, for the figure."""
    options, rng = population.settings.of(DecisionSettings), population.rng("outlook")
    size, yearly = headline.size, None
    if fit.tally is not None:
        yearly = environment.yearly_growth(fit.estimate, fit.tally, fit.assigned_share)
    variances = _add_environment(result, fit, yearly, options.environmental_variance)
    if not size.latest > 0:
        message = "There is no outlook for N, Ne or heterozygosity without a recent N above 0. "
        result.notices.append(Notice("note", "outlook_no_size", message + "Give a `census`."))
        return None

    futures = _futures(fit, headline, rng.choice(variances, PATHS), rng)
    horizon, capacity = options.horizon, options.capacity or np.inf
    sizes = {
        ESTIMATED: project_size(futures, size.latest, horizon, capacity, rng),
        CONSTANT: np.full((horizon + 1, PATHS), float(size.latest)),
    }
    paths, risks = [], []
    for projection, n in sizes.items():
        keys = {"projection": projection, "years_ahead": np.arange(horizon + 1)}
        ne = n * futures.ne_over_n
        columns = _spread("n", n) | _spread("ne", ne)
        columns |= _spread("heterozygosity", heterozygosity(futures, n))
        paths.append(pd.DataFrame(keys | columns | {"probability_extinct": (n == 0).mean(axis=1)}))
        for threshold in sorted(options.ne_thresholds):
            below = {"threshold": float(threshold), "probability": (ne < threshold).mean(axis=1)}
            risks.append(pd.DataFrame(keys | below))
    path, risk = pd.concat(paths, ignore_index=True), pd.concat(risks, ignore_index=True)
    result.tables |= {"outlook": _ends(path, horizon), "ne_risk": _ends(risk, horizon)}
    result.tables["outlook_annual"] = path
    result.notices += _findings(path, risk, fit, size, options)
    result.notices += _census_trend(population, fit, futures)
    return risk


def _ends(table: pd.DataFrame, horizon: int) -> pd.DataFrame:
    """Today, once, and each projection at the horizon."""
    today = table[(table["years_ahead"] == 0) & (table["projection"] == CONSTANT)]
    ends = [today.assign(projection="today"), table[table["years_ahead"] == horizon]]
    return pd.concat(ends, ignore_index=True)


def _add_environment(
    result: Result, fit: Fit, yearly: YearlyGrowth | None, given: float | None
) -> Array:
    """Add the variances' table, and return equally likely values of σ²e."""
    name, years = "environmental_variance", 0 if yearly is None else len(yearly.years)
    row = interval_columns(name, np.nan if given is None else given)
    if given is not None:
        source, values = "config", np.array([given])
        notice = Notice("note", name, f"The environmental variance, {given:g}, is the config's.")
    elif yearly is None or years < FEWEST_YEARS:
        source, values = "not estimated", np.zeros(1)
        message = (
            f"The environmental variance needs {FEWEST_YEARS} seasons with females' survival and "
            f"recruits; this population has {years}. The outlook has no good or bad years, so it "
            "understates the risk. Give a value from elsewhere in "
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


def _futures(
    fit: Fit, headline: Headline, environmental: Array, rng: np.random.Generator
) -> Futures:
    """Each path takes one replicate, so that λ, the variances and the ratio vary together."""
    count = len(fit.replicates.eigen.growth) if fit.replicates else 1
    chosen = np.resize(rng.permutation(count), PATHS)

    def draw(quantity: Callable[[Estimate], Array]) -> Array:
        values = quantity(fit.replicates or fit.estimate)
        if fit.replicates and (values > 0).all():
            values = match_interval(values, *fit.summarise("x", quantity).values())
        return values[chosen]

    ratios = np.full(PATHS, headline.ratio[0])
    if fit.replicates:
        ratios = match_interval(fit.replicates.ne_over_n_growth_adjusted, *headline.ratio)[chosen]
    return Futures(
        growth=draw(lambda estimate: estimate.eigen.growth),
        environmental_variance=environmental,
        demographic_variance=draw(environment.demographic_variance),
        drift=1 / (ratios * headline.generation_time),
        ne_over_n=ratios,
    )


def _spread(name: str, paths: Array) -> dict[str, Array]:
    return interval_columns(name, np.percentile(paths, 50, axis=1), percentile_limits(paths.T))


def _chance(probability: float) -> str:
    if probability < 0.01 or probability > 0.99:
        return "under 1%" if probability < 0.01 else "over 99%"
    return f"{probability:.0%}"


def _count(animals: float) -> str:
    return f"{animals:,.0f}" if animals < 1e6 else "over a million"


def _findings(
    path: pd.DataFrame,
    risk: pd.DataFrame,
    fit: Fit,
    size: PopulationSize,
    options: DecisionSettings,
) -> list[Notice]:
    horizon, capacity = options.horizon, options.capacity
    end = path[path["years_ahead"] == horizon].set_index("projection")
    kept = {
        key: with_interval(end.loc[key], "heterozygosity", "{:.0%}".format) for key in end.index
    }
    outlook = (
        f"With λ = {fit.estimate.eigen.growth[0]:.2f}, chance and good and bad years, the median "
        f"future takes N from {_count(size.latest)} to "
        f"{with_interval(end.loc[ESTIMATED], 'n', _count)} by year {horizon} and keeps "
        f"{kept[ESTIMATED]} of today's heterozygosity. The chance of dying out is "
        f"{_chance(end.loc[ESTIMATED, 'probability_extinct'])}. If N stays as it is, "
        f"{kept[CONSTANT]} is left."
    )
    notices = [Notice("finding", "outlook", outlook)]
    for threshold, rows in risk[risk["projection"] == ESTIMATED].groupby("threshold"):
        now, then = rows["probability"].iloc[[0, -1]]
        message = (
            f"The probability that Ne is below {threshold:,g} is {_chance(now)} today, and "
            f"{_chance(then)} in year {horizon} at the estimated growth."
        )
        notices.append(Notice("finding", "ne_risk", message))
    ceiling = f"a ceiling of {capacity:,g} animals" if capacity else "no ceiling on N"
    assumptions = (
        f"The outlook starts from the latest N in the {size.source}, taken as exact. It assumes "
        f"{ceiling}, rates that depend on neither density nor inbreeding, independent years and no "
        "catastrophes. Immigrants count as local recruits, and bring no new variation."
    )
    notices.append(Notice("note", "outlook_assumptions", assumptions))
    if capacity is None and end.loc[ESTIMATED, "n_high"] > MOST_GROWTH * size.latest:
        message = (
            f"Some futures grow to over {MOST_GROWTH} times today's N, which lowers the risks "
            "shown. If the habitat could not hold that many, set `decisions.capacity`."
        )
        notices.append(Notice("warning", "outlook_unbounded", message))
    if capacity is not None and capacity < size.latest:
        message = "`decisions.capacity` is below today's N, so N drops to it in the first year."
        notices.append(Notice("warning", "outlook_capacity", message))
    if fit.replicates is None:
        message = (
            "Without bootstrap replicates the outlook takes λ and Ne/N as exact, so its ranges are "
            "too narrow and its probabilities too near 0 or 1."
        )
        notices.append(Notice("warning", "outlook_no_intervals", message))
    return notices


def _census_trend(population: Population, fit: Fit, futures: Futures) -> list[Notice]:
    """Warn when the counts of the records' own years do not do what λ says."""
    if population.census is None:
        return []
    counts = population.census[population.census["n"] > 0]
    if fit.tally is not None:
        counts = counts[counts["year"].between(fit.tally.years[0], fit.tally.years[-1] + 1)]
    if counts["year"].nunique() < FEWEST_YEARS:
        return []
    slope = np.polyfit(counts["year"].to_numpy(float), np.log(counts["n"].to_numpy(float)), 1)[0]
    trend, growth = np.exp(slope), fit.estimate.eigen.growth[0]
    low, high = percentile_limits(futures.growth)
    if low <= trend <= high or abs(trend - growth) < TREND_GAP:
        return []
    cause = "Immigrants, or recruits without a known parent," if trend > growth else "Emigration"
    message = (
        f"The census changed by a factor of {trend:.2f} a year, but the rates give λ = "
        f"{growth:.2f}. {cause} could explain the gap. Do not take the projection at the estimated "
        "growth as a forecast: compare it with the one at constant size."
    )
    return [Notice("warning", "outlook_census_trend", message)]
