"""From a population's inputs and settings to an estimate and its bootstrap replicates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from neflow.analyses.shared.rows import recorded_share, unusable, usable_records
from neflow.arrays import Array
from neflow.correction.classes import choose_structure
from neflow.correction.distinct import Distinct
from neflow.correction.rows import Rows
from neflow.demography import bootstrap, intervals
from neflow.demography.capping import at_cap
from neflow.demography.classes import SEX_NAMES, Structure
from neflow.demography.conventions import CONVENTIONS
from neflow.demography.diagnosis import (
    FEWEST_FATHERS,
    explain_no_model,
    require_data,
    require_fathers,
)
from neflow.demography.estimator import Estimate, Model, evaluate
from neflow.demography.fathers import AssumedFathers
from neflow.demography.moments import Moments, correct_for_parentage, observed_moments
from neflow.demography.parentage import credited_shares
from neflow.demography.rates import RateDraws, draw_rates, table_moments
from neflow.demography.tally import Tally, tally_records
from neflow.errors import EstimationError
from neflow.intervals import interval_columns
from neflow.population import Population
from neflow.provenance import weakest
from neflow.settings import MOST_AUTO_GROUPS, Bootstrap, Settings, by_sex

FEWEST_VALID_REPLICATES = 20
# If a larger share of parents has only a minimum age, their observed mean age is far too low.
MOST_CAPPED_PARENTS = 0.1


@dataclass(frozen=True)
class Fit:
    """An estimate with its bootstrap replicates, and the tally of records behind it.

    `replicates` holds the valid replicates only, and is None when there are too few.
    `assigned_share` is recorded offspring per true recruit, by group. It is over 1 for births.
    """

    estimate: Estimate
    replicates: Estimate | None
    attempted: int
    method: str
    tally: Tally | None
    assigned_share: Array
    provenance: str
    fathers: AssumedFathers | None = None

    @property
    def model(self) -> Model:
        return self.estimate.model

    @property
    def counts_births(self) -> bool:
        return bool(self.assigned_share.max() > 1)

    @property
    def counts_recruits(self) -> bool:
        """Whether both sexes' recruits were counted, not inferred from births or assumed."""
        return self.fathers is None and not self.counts_births

    def corrected(self, moments: Moments) -> Moments:
        """Correct the tally's or a resample's moments for parentage, and add assumed fathers."""
        return _corrected(moments, self.assigned_share, self.fathers)

    def summarise(self, name: str, quantity: Callable[[Estimate], Array]) -> dict[str, Any]:
        """The columns `name`, `name_low` and `name_high`; the limits are NaN if not drawn."""
        point = quantity(self.estimate)[0]
        limits = None
        if self.replicates is not None:
            limits = intervals.bounds(point, quantity(self.replicates), self.method)
        return interval_columns(name, point, limits)

    def breeding_classes(self, first: int | None) -> Array:
        """Mask the classes from `first` on; by default, from each sex's first with recruits."""
        structure = self.model.structure
        if first is not None:
            return structure.age_class >= first
        breeds = self.estimate.moments.recruits[0, structure.group] > 0
        sexes = (structure.females, structure.males)
        return np.concatenate([np.maximum.accumulate(breeds[sex]) for sex in sexes])

    def under(self, **changes: Any) -> "Fit":
        """The same matrices under another convention or generation time."""
        model = replace(self.model, **changes)
        replicates = self.replicates and replace(self.replicates, model=model)
        return replace(self, estimate=replace(self.estimate, model=model), replicates=replicates)


def structure_from(
    population: Population, settings: Settings, rates: RateDraws | None
) -> Structure:
    """The model's age classes, as the settings give them.

    With `age_classes: auto` they are chosen from the records, or else taken from the rate table.
    """
    if not settings.is_auto:
        female_ties, male_ties = (
            tuple((first, last) for first, last in settings.tied_ages[sex])
            for sex in ("female", "male")
        )
        females, males = settings.class_counts.values()
        return Structure(females, males, female_ties, male_ties, settings.first_age)
    if population.records is None or usable_records(population.counts, settings).empty:
        return rates.structure if rates else Structure(first_age=settings.first_age)
    rows = Rows.of(population.records, settings.first_age, settings.years)
    pool, fathers = settings.unknown_sex == "pool", settings.male_recruits == "observed"
    rows = rows.with_sexes(pool, pool)
    rows = rows if fathers else rows.with_assumed_fathers(settings.sex_ratio)
    rows = replace(rows, seen=np.ones_like(rows.seen))
    return choose_structure(Distinct.of(rows), settings.first_age, fathers, MOST_AUTO_GROUPS)


def model_from(settings: Settings, structure: Structure) -> Model:
    return Model(
        structure=structure,
        sex_ratio=settings.sex_ratio,
        balance=settings.balance_sexes,
        convention=CONVENTIONS[settings.convention],
        generation_time=settings.generation_time,
        fixed_generation_time=settings.fixed_generation_time or np.nan,
    )


def _corrected(moments: Moments, share: Array, fathers: AssumedFathers | None) -> Moments:
    moments = correct_for_parentage(moments, share)
    return fathers.complete(moments) if fathers else moments


def _shares_of_yearlings(counts: pd.DataFrame, settings: Settings) -> tuple[float, float]:
    credited = credited_shares(counts, settings.first_age, settings.years)
    mothers = credited.mothers * recorded_share(counts, settings)
    # If hardly any fathers are known, use the mothers' share: `require_fathers` reports the lack.
    fathers = credited.fathers if credited.fathers > FEWEST_FATHERS * mothers else mothers
    if mothers > 0:
        return mothers, fathers
    if settings.counts_births:
        raise EstimationError(
            "Turning births into recruits needs two consecutive seasons with births and "
            "yearlings. Or set `first_year_survival` (--first-year-survival)."
        )
    raise EstimationError(
        "`assigned_share: yearlings` needs two consecutive seasons with recruits and "
        "yearlings. Give the share of recruits that have a known parent as a number."
    )


def _assigned_share(counts: pd.DataFrame, settings: Settings, structure: Structure) -> Array:
    shares: Any = by_sex(settings.assigned_share)
    survival = (settings.counts_births and settings.first_year_survival) or 1.0
    if settings.counts_births and not settings.first_year_survival:
        shares = _shares_of_yearlings(counts, settings)
    elif settings.assigned_share == "yearlings":
        shares = np.minimum(_shares_of_yearlings(counts, settings), 1 / survival)
    else:
        shares = np.divide(shares, survival)
    return np.where(structure.group_sex == "F", *shares).astype(float)


def _unsettled(rows: pd.DataFrame, structure: Structure) -> Array:
    """A mask of the rows whose class is unknown, as their minimum age is below the last class."""
    sizes = structure.female_classes, structure.male_classes
    last = np.select([rows["sex"] == "F", rows["sex"] == "M"], sizes, max(sizes))
    below = structure.years_in_census(rows["age"].to_numpy(float)) < last
    return below & np.asarray(rows.get("age_is_minimum", False), dtype=bool)


def _require_exact_ages(rows: pd.DataFrame, structure: Structure) -> None:
    vague = rows[_unsettled(rows, structure)]
    for sex, classes in (("F", structure.female_classes), ("M", structure.male_classes)):
        ages = vague.loc[vague["sex"].isin([sex, "U"]), "age"].to_numpy()
        if len(ages) and (most := int(structure.years_in_census(ages).min())) < classes:
            raise EstimationError(
                f"Some {SEX_NAMES[sex]}s are aged '{ages.min():g}+', which does not say which of "
                f"{classes} age classes they are in. Set `age_classes` to {most} or fewer, or give "
                "exact ages."
            )


def _ages_are_capped(rows: pd.DataFrame) -> bool:
    """Whether many parents have only a minimum age: "5+", or a 5 whose survivors never become 6."""
    vague = at_cap(rows) | rows.get("age_is_minimum", False)
    parents = rows["count"] * (rows["recruits"] > 0)
    return bool(parents[vague].sum() > MOST_CAPPED_PARENTS * parents.sum())


def fit_tally(
    tally: Tally | None,
    model: Model,
    rates: RateDraws | None,
    assigned_share: Array,
    options: Bootstrap,
    rng: np.random.Generator,
    provenance: str,
    fathers: AssumedFathers | None = None,
) -> Fit:
    """Estimate, then recompute everything in each of `options.replicates` replicates."""
    count, method = options.replicates, options.method
    from_table = table_moments(rates, model.structure, model.sex_ratio) if rates else None

    def complete(moments: Moments | None, rows: slice) -> Moments:
        table = from_table.map(lambda values: values[rows]) if from_table else None
        if moments is None:
            assert table is not None
            return table
        moments = _corrected(moments, assigned_share, fathers)
        if table is None:
            return moments
        return replace(moments, survival=table.survival, recruits=table.recruits)

    if tally is not None:
        require_data(tally, model.structure)
    estimate = evaluate(complete(observed_moments(tally) if tally else None, slice(0, 1)), model)
    if not estimate.valid[0]:
        raise EstimationError(explain_no_model(estimate))
    replicates = None
    if count and (tally is not None or (rates is not None and _is_uncertain(rates))):
        drawn = complete(
            bootstrap.resample(tally, method, rng, count) if tally else None, slice(1, count + 1)
        )
        # The sexes are balanced in the replicates only if they were balanced in the estimate.
        replicates = evaluate(drawn, replace(model, balance=bool(estimate.eigen.balanced[0])))
        replicates = replicates.select(replicates.valid)
        if len(replicates.valid) < min(FEWEST_VALID_REPLICATES, count):
            replicates = None
    else:
        count = 0
    return Fit(estimate, replicates, count, method, tally, assigned_share, provenance, fathers)


def _is_uncertain(rates: RateDraws) -> bool:
    return bool(np.ptp(rates.survival, axis=0).any() or np.ptp(rates.recruits, axis=0).any())


def table_rates(population: Population) -> RateDraws | None:
    """The population's rate table, with a draw for each bootstrap replicate."""
    if population.rates is None:
        return None
    settings = population.settings
    return draw_rates(
        population.rates,
        settings.first_age,
        population.provenance("rates"),
        population.rng("rates"),
        settings.bootstrap.replicates,
    )


def fit_population(population: Population, rates: RateDraws | None = None, **changes: Any) -> Fit:
    """Fit under the population's settings, with any top-level `changes`.

    `rates` replaces the rate table, and needs at least as many draws as there are replicates.
    """
    settings = replace(population.settings, **changes)
    rates = rates or table_rates(replace(population, settings=settings))
    model = model_from(settings, structure_from(population, settings, rates))
    tally, fathers, share = None, None, np.ones(model.structure.groups)
    if population.records is not None:
        counts = population.counts
        rows = usable_records(counts, settings)
        if counts.empty:
            raise EstimationError(
                "This population has no records: none of its animals was counted there in any "
                "season. An animal counts where it was seen most. Check the population column."
            )
        if rows.empty:
            reasons = [why for why, left in unusable(counts, settings).items() if left.any()]
            raise EstimationError(
                f"No record can be used ({'; '.join(reasons) or 'there are none'}). Fill in what "
                "is missing, or change `years`, `first_age` or `unknown_sex` (--years, "
                "--first-age, --unknown-sex)."
            )
        if settings.is_auto:
            rows = rows[~_unsettled(rows, model.structure)]
        _require_exact_ages(rows, model.structure)
        observed = settings.male_recruits == "observed"
        tally = tally_records(rows, model.structure, observed)
        if _ages_are_capped(rows):
            tally = replace(tally, parents=tally.parents[:0])
        share = _assigned_share(counts, settings, model.structure)
        if observed:
            require_fathers(tally, model.structure, share)
        else:
            animals = np.bincount(tally.group, tally.count, minlength=tally.groups)
            means = observed_moments(tally).recruits[0]
            fathers = AssumedFathers.of(
                animals, means, model.structure, model.sex_ratio, settings.male_recruits
            )
    elif rates is None:
        raise EstimationError(
            "There are no records to estimate from. In the sample sheet give `records`, or "
            "`sightings` with a `pedigree`, or `rates`. A studbook belongs under `records`."
        )
    provenance = weakest([population.provenance(), *([rates.provenance] if rates else [])])
    rng = population.rng("bootstrap")
    return fit_tally(tally, model, rates, share, settings.bootstrap, rng, provenance, fathers)
