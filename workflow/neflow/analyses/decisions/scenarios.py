"""The config's scenarios: their effects with paired intervals, ranked, and what they say."""

from typing import Any

import numpy as np
import pandas as pd

from neflow.analyses.decisions.leading import Lead
from neflow.analyses.decisions.pairs import RATE_NAMES, TOLERATED_SHARE, Pairs, with_interval
from neflow.analyses.decisions.response import Response
from neflow.analyses.decisions.settings import DecisionSettings, RateChange, classes_named
from neflow.analyses.demography.corrected_fit import Headline
from neflow.arrays import ROUNDING, Array
from neflow.demography.classes import SEX_NAMES, Structure
from neflow.demography.scenarios import Change, Outcome, apply_changes, project_classes
from neflow.errors import EstimationError
from neflow.results import Notice, Result
from neflow.settings import Settings

# The largest share of animals that may still be out of the new stable distribution at the horizon.
MOST_UNSETTLED = 0.05
MOST_GAIN = 1e100  # the largest factor by which N may grow, well short of overflow
FEWEST_MALES = 0.5  # Warn if the males' share falls below this fraction of today's.


def read_changes(entries: list[RateChange], structure: Structure) -> list[Change]:
    """Turn a scenario's entries into changes to the model's groups.

    The classes are checked again, because the config's checks cannot know those that `auto` gives.
    """
    counts = {"female": structure.female_classes, "male": structure.male_classes}
    classes = zip(structure.sex, structure.age_class, structure.group, strict=True)
    group = {(SEX_NAMES[sex], int(age)): int(index) for sex, age, index in classes}
    changes = []
    for entry in entries:
        named = [classes_named(label, counts) for label in entry.classes]
        chosen = {one for each in named for one in each}
        groups = {group[one] for one in chosen}
        if not all(named) or chosen != {one for one in group if group[one] in groups}:
            raise EstimationError(
                f"`age_classes: auto` gave the classes {', '.join(structure.group_labels)}, of "
                "which the last of each sex is open-ended. Name whole ones, or set `age_classes`."
            )
        factor = 0 if entry.set is not None else entry.amounts.get("multiply", 1)
        shift = entry.amounts.get("set", entry.amounts.get("add", 0))
        changes.append(Change(entry.rate, tuple(sorted(groups)), factor, shift))
    return changes


def add_scenarios(
    result: Result, pairs: Pairs, settings: Settings, headline: Headline, lead: Lead | None
) -> None:
    """Add the ranked table of scenarios. An impossible one gets an error, and the others run."""
    horizon, rows, remarks = settings.of(DecisionSettings).horizon, [], []
    response = Response(pairs.fit.estimate, lead, horizon)
    for name, entries in settings.of(DecisionSettings).scenarios.items():
        if entries is None:
            continue
        try:
            changes = read_changes(entries, pairs.fit.model.structure)
            outcome = apply_changes(pairs.fit.estimate, changes)
            _require_possible(outcome, horizon)
        except EstimationError as error:
            message = f"Scenario '{name}' has no result: {error}"
            remarks.append(Notice("error", "scenario_impossible", message))
            continue
        row = _row(pairs, outcome, changes, response, headline)
        rows.append({"scenario": name, "changes": "; ".join(map(_describe, entries))} | row)
        for code, doubt in _doubts(pairs, outcome, changes, row).items():
            remarks.append(Notice("warning", code, f"Scenario '{name}' {doubt}"))
    if rows:
        table = pd.DataFrame(rows).sort_values("ne_change", ascending=False, kind="stable")
        table.insert(0, "rank", np.arange(1, len(table) + 1))
        result.tables["scenarios"] = table.reset_index(drop=True)
        result.notices += [_finding(row, len(table)) for row in table.to_dict("records")]
    if any("recruits" in row["changes"] for row in rows):
        message = (
            "Where a scenario changes fecundity, the interval of its change in Ne/N can be too "
            "narrow: in simulations it held the truth in 87% of studies."
        )
        remarks.append(Notice("note", "scenario_narrow", message))
    result.notices += remarks


def _describe(entry: RateChange) -> str:
    words = {"multiply": "x {:g}", "add": "{:+g}", "set": "= {:g}"}
    (amount,) = (words[name].format(value) for name, value in entry.amounts.items())
    return f"{entry.rate} of {', '.join(entry.classes)} {amount}"


def _explodes(outcome: Outcome, horizon: int) -> Array:
    return outcome.growth_factor > MOST_GAIN ** (1 / horizon)


def _require_possible(outcome: Outcome, horizon: int) -> None:
    names, faults = outcome.before.model.structure.group_names, []
    for rate, outside in outcome.out_of_range.items():
        now, asked = getattr(outcome.before.moments, rate)[0], outcome.asked[rate][0]
        faults += [
            f"the {RATE_NAMES[rate]} of {names[group]} would go from {now[group]:.3g} to "
            f"{asked[group]:.4g}, which is {'below 0' if asked[group] < 0 else 'above 1'}"
            for group in np.flatnonzero(outside[0])
        ]
    if faults:
        raise EstimationError(f"{'; '.join(faults)}. Make the change smaller, or use `set`.")
    if outcome.lost_balance[0]:
        raise EstimationError(
            "the sexes could not be balanced, because the oldest males would outlast the females "
            "or no male would breed. Make the change smaller, or apply it to both sexes."
        )
    if not outcome.valid[0]:
        raise EstimationError(
            "its rates give no stable population with a positive variance. Check that animals of "
            "both sexes still live to breed."
        )
    if _explodes(outcome, horizon)[0]:
        raise EstimationError(
            f"N would grow past any real number of animals by year {horizon}. Make the change "
            "smaller, or the `horizon` shorter."
        )


def _row(
    pairs: Pairs, outcome: Outcome, changes: list[Change], response: Response, headline: Headline
) -> dict[str, Any]:
    drawn, horizon = [], response.horizon
    offered = used = at_bound = 0
    for batch in pairs.batches():
        replicates = apply_changes(batch, changes)
        valid = replicates.valid & ~_explodes(replicates, horizon)
        drawn.append({name: x[valid] for name, x in response.factors(replicates, offered).items()})
        offered += len(valid)
        used += int(valid.sum())
        at_bound += int(replicates.at_bound[valid].sum())
    row: dict[str, Any] = {"horizon": horizon}
    factors = {name: values[0] for name, values in response.factors(outcome).items()}
    for name, factor in factors.items():
        columns = pairs.columns(name, factor, [batch[name] for batch in drawn])
        row |= {column: round(value - 1, 12) + 0.0 for column, value in columns.items()}
    ratio, growth = outcome.before.ne_over_n[0], outcome.before.eigen.growth[0]
    without = response.size_without * headline.ratio[0]
    rises = max(row["ne_over_n_change"], row["growth_adjusted_change"]) > ROUNDING
    shrinks = min(row["lambda_change"], row["n_change"]) < -ROUNDING
    return row | {
        "ratio_up_population_down": bool(rises and shrinks),
        "ne_over_n": ratio * factors["ne_over_n_change"],
        "lambda": growth * factors["lambda_change"],
        "ne_without": without,
        "ne_with": without * factors["ne_change"],
        "replicates_used": used,
        "replicates_at_bound": at_bound,
        "ne_over_n_corrected": headline.ratio[0] * factors["growth_adjusted_change"],
    }


def _finding(row: Any, count: int) -> Notice:
    message = (
        f"Scenario '{row['scenario']}' (rank {row['rank']} of {count}) changes Ne/N by "
        f"{with_interval(row, 'growth_adjusted_change')}, "
        f"λ by {with_interval(row, 'lambda_change')} "
        f"and Ne in year {row['horizon']} by {with_interval(row, 'ne_change')}."
    )
    if row["ne_change_low"] < 0 < row["ne_change_high"]:
        message += " The data do not settle whether Ne gains or loses."
    return Notice("finding", "scenario", message)


def _doubts(
    pairs: Pairs, outcome: Outcome, changes: list[Change], row: dict[str, Any]
) -> dict[str, str]:
    """A scenario's warnings by code. Each completes a sentence that starts with its name."""
    structure, doubts = pairs.fit.model.structure, {}
    before, after, horizon = outcome.before.eigen, outcome.after.eigen, row["horizon"]
    if row["ratio_up_population_down"]:
        doubts["ratio_up_population_down"] = (
            f"raises Ne/N, at least by the papers' formula, while it shrinks the population: N in "
            f"year {horizon} changes by "
            f"{with_interval(row, 'n_change')}. Judge it by Ne, not by the ratio."
        )
    if outcome.floored.any():
        names = ", ".join(np.array(structure.group_names)[outcome.floored[0]])
        doubts["scenario_floor"] = (
            f"implies less variance in fecundity than whole numbers of recruits allow for {names}. "
            "The least possible variance is used there."
        )
    elif row["replicates_at_bound"] > TOLERATED_SHARE * row["replicates_used"]:
        doubts["scenario_bound"] = (
            f"takes a rate past what is possible in {row['replicates_at_bound']:,} of "
            f"{row['replicates_used']:,} replicates. There it is held at its bound."
        )
    offered = len(pairs.members)
    if row["replicates_used"] < (1 - TOLERATED_SHARE) * offered:
        doubts["scenario_replicates"] = (
            f"gives no model, or sexes that cannot be balanced, in "
            f"{offered - row['replicates_used']:,} of {offered:,} replicates. Its intervals leave "
            "them out, and may be too narrow."
        )
    if pairs.balanced:
        fathers = [c for c in changes if c.rate == "recruits"]
        if fathers and all((structure.group_sex[list(c.groups)] == "M").all() for c in fathers):
            doubts["scenario_male_recruits"] = (
                "changes only males' fecundity. Females set the number of recruits, so this moves "
                "paternity between male classes, and the same factor on all of them does nothing. "
                "To change the number of recruits, include the females."
            )
        now, then = (eigen.u[0, structure.males].sum() for eigen in (before, after))
        if then < FEWEST_MALES * now:
            doubts["scenario_few_males"] = (
                f"takes males from {now:.0%} to {then:.0%} of the population. λ assumes that "
                "every female still finds a mate."
            )
    numbers = project_classes(outcome, horizon)[0]
    if np.abs(numbers / numbers.sum() - after.u[0]).sum() / 2 > MOST_UNSETTLED:
        doubts["scenario_unsettled"] = (
            f"has not reached its new age and sex structure by year {horizon}. Its Ne/N is the "
            "eventual one, so its Ne in that year is rough. Try a longer `horizon`."
        )
    return doubts
