"""The main estimate by class, cell, year, class structure and convention."""

from typing import Any

import numpy as np
import pandas as pd

from neflow.analyses.demography.headline import HEADLINE, Quantities, summarise
from neflow.analyses.shared.fitting import Fit, fit_population, fit_tally
from neflow.analyses.shared.size import PopulationSize
from neflow.arrays import Array, ratio
from neflow.demography.bootstrap import resample_cells
from neflow.demography.conventions import CONVENTIONS
from neflow.demography.estimator import Estimate
from neflow.demography.matrix import projection_matrix
from neflow.demography.moments import N_B, N_J, B, J, cell_sums, correct_for_parentage, pool
from neflow.demography.rates import RateDraws
from neflow.demography.variance import TERMS
from neflow.errors import EstimationError
from neflow.intervals import ENDS, interval_columns
from neflow.population import Population
from neflow.results import Notice
from neflow.settings import Bootstrap

# Intervals of single cells and of earlier seasons are rough guides, so they use fewer replicates.
SIDE_REPLICATES = 500
MOST_HISTORY_POINTS = 30


def classes_table(fit: Fit, corrected: Fit) -> pd.DataFrame:
    structure = fit.model.structure
    group = structure.group
    quantities: Quantities = {
        "survival": lambda e: e.moments.survival[:, group],
        "recruits": lambda e: e.moments.recruits[:, group],
        "u": lambda e: e.eigen.u,
        "v": lambda e: e.eigen.v,
        "sigma2": lambda e: e.class_variance,
        "contribution": lambda e: e.contributions,
        "share": lambda e: e.contributions / e.sigma2_dg[:, None],
    }
    for place, term in enumerate(TERMS):
        quantities[f"contribution_{term}"] = lambda e, i=place: e.eigen.u * e.terms[..., i]  # type: ignore[misc]
    shares = interval_columns("share_corrected", np.nan)
    if corrected.model.structure == structure:  # The classes differ if newborns were taken out.
        shares = corrected.summarise("share_corrected", quantities["share"])
    tally = fit.tally
    animals = np.bincount(tally.group, tally.count) if tally else np.zeros(structure.groups)
    return pd.DataFrame(
        {
            "class": structure.labels,
            "sex": structure.sex,
            "age": structure.age_class - 1 + structure.first_age,
            "group": np.array(structure.group_labels)[group],
            "n_records": animals.astype(int)[group],
            **summarise(fit, quantities),
            **shares,
        }
    )


def _cell_variance(fit: Fit, estimate: Estimate, sums: Array) -> Array:
    """The variance of each group in each year, as (batch, groups, years), from the cells' sums."""
    batch, groups, years, _ = sums.shape
    moments = pool(sums.reshape(batch, groups * years, 1, -1), np.zeros(batch))
    moments = correct_for_parentage(moments, np.repeat(fit.assigned_share, years))
    total = np.zeros((batch, groups, years))
    for term, name in enumerate(fit.model.convention.moments):
        weight = estimate.group_mean(estimate.weights[term])
        total += weight[..., None] * getattr(moments, name).reshape(total.shape)
    if fit.fathers is not None:
        total[:, fit.fathers.males] = np.nan  # Assumed fathers have no yearly values.
    return total


def cells_table(fit: Fit, rng: np.random.Generator) -> pd.DataFrame:
    assert fit.tally is not None
    tally, sums = fit.tally, cell_sums(fit.tally)
    animals = np.zeros(sums.shape[:2], dtype=int)
    np.add.at(animals, (tally.group, tally.year_index), tally.count)
    variance = _cell_variance(fit, fit.estimate, sums[None])[0]
    limits = np.full((2, *variance.shape), np.nan)
    if fit.replicates is not None:
        count = min(SIDE_REPLICATES, len(fit.replicates.valid), 5_000_000 // animals.size)
        drawn = _cell_variance(
            fit, fit.replicates.select(np.arange(count)), resample_cells(tally, rng, count)
        )
        known = np.isfinite(drawn).any(axis=0) & np.isfinite(variance)
        limits[:, known] = np.nanpercentile(drawn[:, known], [2.5, 97.5], axis=0)
        limits *= ratio(animals, animals - 1)  # resampling shrinks a variance by (n - 1) / n
    if fit.fathers is not None:
        sums[fit.fathers.males, :, N_B] = 0
    group, year = np.nonzero(animals)
    return pd.DataFrame(
        {
            "group": np.array(fit.model.structure.group_labels)[group],
            "year": tally.years[year],
            "n_records": animals[group, year],
            "survival": ratio(sums[..., J], sums[..., N_J])[group, year],
            "recruits": ratio(sums[..., B], sums[..., N_B])[group, year],
            **interval_columns("sigma2", variance[group, year], limits[:, group, year]),
        }
    )


def matrix_table(fit: Fit) -> pd.DataFrame:
    structure, moments = fit.model.structure, fit.estimate.moments
    survival, recruits = moments.survival[:, structure.group], moments.recruits[:, structure.group]
    scale = fit.estimate.eigen.male_scale
    matrix = projection_matrix(survival, recruits, scale, structure, fit.model.sex_ratio)[0]
    source, target = np.nonzero(matrix.T)
    labels = np.array(structure.labels)
    return pd.DataFrame(
        {"from": labels[source], "to": labels[target], "rate": matrix[target, source]}
    )


def annual_table(
    size: PopulationSize, corrected: PopulationSize, row: dict[str, Any]
) -> pd.DataFrame:
    annual = size.annual.dropna(subset="n")[["year", "n"]]
    n = annual["year"].map(corrected.annual.set_index("year")["n"])
    plain, *limits = (annual["n"] * row[f"ne_over_n{end}"] for end in ENDS)
    ne, low, high = (n * row[f"ne_over_n_corrected{end}"] for end in ENDS)
    return annual.assign(
        **interval_columns("ne", plain, limits),
        **interval_columns("delta_f", ratio(0.5, ne), (ratio(0.5, high), ratio(0.5, low))),
        n_corrected=n,
        **interval_columns("ne_corrected", ne, (low, high)),
    )


def history_table(population: Population, fit: Fit, rates: RateDraws | None) -> pd.DataFrame:
    """The estimate from the records up to each season. Seasons that give no model are left out."""
    assert fit.tally is not None
    years = np.unique(fit.tally.years)
    years = years[
        np.unique(np.linspace(0, len(years) - 1, MOST_HISTORY_POINTS).round().astype(int))
    ]
    options = Bootstrap(min(fit.attempted, SIDE_REPLICATES), fit.method)
    wanted = {name: HEADLINE[name] for name in ("lambda", "sigma2_dg", "ne_over_n")}
    rows = []
    for year in years:
        tally, rng = fit.tally.until(year), population.rng("history", year)
        try:
            then = fit
            if year < years[-1]:
                then = fit_tally(
                    tally, fit.model, rates, fit.assigned_share, options, rng, "", fit.fathers
                )
        except EstimationError:
            continue
        rows.append({"last_season": year, **summarise(then, wanted)})
    return pd.DataFrame(rows)


def structures_table(
    population: Population, fit: Fit, rates: RateDraws | None, notices: list[Notice]
) -> pd.DataFrame:
    fits = {"main": fit}
    for name, structure in population.settings.structures.items():
        try:
            fits[name] = fit_population(population, rates, **vars(structure))
        except EstimationError as error:
            notices.append(Notice("warning", "structure_failed", f"Structure '{name}': {error}"))
    return pd.DataFrame(
        {
            "structure": name,
            "female_classes": each.model.structure.female_classes,
            "male_classes": each.model.structure.male_classes,
            "balanced": bool(each.estimate.eigen.balanced[0]),
            **summarise(each, HEADLINE),
        }
        for name, each in fits.items()
    )


def conventions_table(fit: Fit) -> pd.DataFrame:
    names = ["sigma2_dg", "ne_over_n"]
    quantities = {name: HEADLINE[name] for name in names}
    quantities["ne_over_n_fixed_t"] = lambda e: e.ratio_at("fixed")
    return pd.DataFrame(
        {"convention": name, **summarise(fit.under(convention=convention), quantities)}
        for name, convention in CONVENTIONS.items()
    )
