"""Signs in the data that an estimate would be wrong although it can be computed."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from neflow.analyses.demography.offspring_warnings import offspring_warnings
from neflow.analyses.shared.rows import unusable
from neflow.analyses.shared.size import PopulationSize
from neflow.demography.capping import FEWEST_TO_SHOW, at_cap
from neflow.names import listing
from neflow.population import Population
from neflow.results import Notice, warning

UNKNOWN_SHARE = 0.05
MOST_MISAGED = 0.1  # of the steps from one record of an animal to its next
MOST_LEFT_OUT = 0.1


def _histories(records: pd.DataFrame) -> Iterator[Notice]:
    """Compare each record with the same animal's previous one."""
    ids = records["id"].astype("category")
    codes, names = ids.cat.codes.to_numpy(np.int64), ids.cat.categories
    year = records["year"].to_numpy(np.int64)
    order = np.argsort(codes * 4096 + year, kind="stable")
    order = order[codes[order] != names.get_indexer([""])[0]]
    same = codes[order[1:]] == codes[order[:-1]]
    before, after = order[:-1][same], order[1:][same]
    age, survived = records["age"].to_numpy(), records["survived"].to_numpy()
    exact = ~records["age_is_minimum"].to_numpy()
    female, male = ((records["sex"] == sex).to_numpy() for sex in "FM")
    both = (np.bincount(codes, female) > 0) & (np.bincount(codes, male) > 0)
    aged = age[after] - age[before]
    # An age that stays at the oldest value may be an open class written without its plus.
    capped = (aged >= 0) & (at_cap(records) | (age == np.nanmax(age, initial=0)))[after]
    skipped = (np.abs(aged - (year[after] - year[before])) > 0.5) & ~(capped & (aged < 1))
    checks = {
        "seen_after_death": (survived[before] == 0, "have a record after the season they died"),
        "changed_sex": (both[codes[after]], "change sex"),
        "skipped_age": (skipped & exact[before] & exact[after], "do not age by one each year"),
        "fate_not_filled": (
            np.isnan(survived[before]),
            "have an unknown fate although they have a later record",
        ),
    }
    for code, (where, what) in checks.items():
        culprits, first = np.unique(codes[after[where]], return_index=True)
        if len(culprits):
            years = year[after[where]][first]
            cases = [f"{names[c]} in {y}" for c, y in zip(culprits[:5], years, strict=False)]
            more = ", ..." if len(culprits) > 5 else ""
            message = (
                f"Animals that {what}: {len(culprits):,} ({', '.join(cases)}{more}). Check them."
            )
            yield warning(code, message)
    if checks["skipped_age"][0].sum() > MOST_MISAGED * len(after) + FEWEST_TO_SHOW:
        yield warning(
            "ages_not_years",
            "Many ages do not rise by one a year, so the generation time may be wrong. If they "
            "are stages, give each animal's `birth_year`, or write a minimum age such as 2+.",
        )
    padded = re.findall(r"\n(0+\d+)(?=\n)", "\n".join(["", *np.asarray(names), ""]))
    if twins := [name for name in padded if name in names and name.lstrip("0") in names]:
        yield warning(
            "lost_zeros",
            f"Ids {listing(twins)} also occur without leading zeros, and are read as other "
            "animals. If a spreadsheet dropped the zeros, restore them.",
        )


def _seasons(counts: pd.DataFrame, first_age: float) -> Iterator[Notice]:
    counts = counts[~(counts["age"] < first_age)]
    years = np.unique(counts["year"])
    if len(years) < 2:
        return
    opening = counts.loc[counts["year"] == years[0], "age"].dropna()
    if len(opening) and (opening < first_age + 1).all():
        yield warning(
            "first_season_ages",
            f"In the first season, {years[0]}, every animal is aged {first_age:g}. Unless they "
            "founded the population these are minimum ages, which blur the classes and shorten "
            "the observed generation time. Consider starting later, with `years` (--years).",
        )
    if len(gaps := np.setdiff1d(np.arange(years[0], years[-1]), years)):
        yield warning(
            "missing_seasons",
            f"There are no records from {listing(gaps)}. Without fieldwork in a season, survival "
            "and recruits of the one before are too low unless they are marked unknown.",
        )
    for column, what in (("survived", "survival"), ("recruits", "mean number of recruits")):
        known = counts[column].notna()
        year = counts["year"][known].max()
        last = counts["year"] == year
        now, earlier = counts[known & last], counts[known & ~last]
        if now.empty or earlier.empty:
            continue
        usual = np.average(earlier[column], weights=earlier["count"])
        mean, n = np.average(now[column], weights=now["count"]), now["count"].sum()
        if mean < usual / 3 and (usual - mean) * n > 2 * np.sqrt(usual * n):
            yield warning(
                "last_season_truncated",
                f"The last season, {year}, looks truncated: its {what} is {mean:.2f}, against "
                f"{usual:.2f} before. If the next census has not been made, write NA instead of "
                "0, or end the series earlier with `years` (--years).",
            )


def _odd_values(counts: pd.DataFrame, fathers: bool) -> Iterator[Notice]:
    """Warn of values that may be codes for unknown, and of unknown fates and recruits."""
    for column in ("recruits", "age"):
        *_, second, top = np.r_[0, 0, np.unique(counts[column].dropna())]
        if top >= 9 and top > 3 * second > 0:
            yield warning(
                "odd_value",
                f"The top value of {column} is {top:g}, and the next {second:g}. If {top:g} "
                "marks a missing value, add it to `reading.missing` (--missing).",
            )
    for column, what in (("survived", "fate"), ("recruits", "number of recruits")):
        over = counts[counts["year"] <= counts["year"][counts[column].notna()].max()]
        if column == "recruits" and not fathers:
            over = over[over["sex"] != "M"]
        if unknown := int(over["count"][over[column].isna()].sum()):
            message = (
                f"{unknown:,} records have an unknown {what}, in seasons where others are known. "
                "They are taken to be like the rest; if they are mostly zeros, λ is too high."
            )
            many = unknown > UNKNOWN_SHARE * over["count"].sum()
            yield Notice("warning" if many else "note", "unknown_outcomes", message)


def _sums(counts: pd.DataFrame) -> Iterator[Notice]:
    """Warn of rows without age or fate that add up the recruits of a season, a sex or the study.

    The reader leaves out those that say Total, but a row can have any label, or none.
    """
    parents = counts[counts["recruits"] > 0]
    bare = parents["age"].isna() & parents["survived"].isna()
    if not bare.any():
        return
    others = parents["count"] * ~bare
    parts = pd.DataFrame({"parents": others, "recruits": others * parents["recruits"]})
    found = pd.Series(False, parents.index)
    for keys in ([parents["year"]], [parents["year"], parents["sex"]], [0 * parents["year"]]):
        sums = parts.groupby(keys, observed=True).transform("sum")
        found |= (sums["recruits"] == parents["recruits"]) & (sums["parents"] >= FEWEST_TO_SHOW)
    if len(years := np.unique(parents["year"][found & bare])):
        yield warning(
            "rows_of_sums",
            f"In {listing(years)}, a record without age or fate has as many recruits as the others "
            "together. If it is a spreadsheet's total, Ne is too low: delete that row.",
        )


def _census(population: Population, size: PopulationSize) -> Iterator[Notice]:
    if size.averaged.empty:
        return
    n = size.averaged.set_index("year")["n"]
    if size.latest == 0:
        yield warning(
            "died_out",
            "The latest count is 0, so the estimate describes a population that has since died "
            "out. If nobody counted in that year, write NA instead.",
        )
    if size.harmonic_mean < n.median() / 2:
        yield warning(
            "small_seasons",
            f"Ne is set by the smallest counts, such as {n.min():g} in {n.idxmin()}: the harmonic "
            f"mean of N is {size.harmonic_mean:.3g}, and its median {n.median():g}. If those years "
            "were poorly counted, give a census or set `census_years` (--census-years).",
        )
    recorded = size.recorded
    if size.source != "census" or recorded.empty:
        return
    near = n.index.to_series().between(recorded.index.min() - 1, recorded.index.max() + 1)
    if not near.all() and not population.settings.census_years:
        yield warning(
            "census_span",
            f"N is averaged over {n.index.min()}-{n.index.max()}, but the records are from "
            f"{recorded.index.min()}-{recorded.index.max()}. Choose the span with `census_years` "
            "(--census-years).",
        )
    if len(short := n.index[n < 0.8 * recorded.reindex(n.index)]):
        yield warning(
            "census_too_small",
            f"In {listing(short)} the census has fewer animals than the records. It must count "
            "single animals of both sexes and all classes.",
        )


def data_warnings(population: Population, size: PopulationSize) -> list[Notice]:
    """The warnings that the records and the counts give before any model is fitted."""
    if population.records is None or population.records.empty:
        return []
    counts, settings = population.counts, population.settings
    chosen = counts[counts["year"].between(*(settings.years or (-np.inf, np.inf)))]
    notices = [*_seasons(chosen, settings.first_age), *offspring_warnings(population)]
    notices += [
        *_odd_values(chosen, settings.male_recruits == "observed"),
        *_sums(counts),
        *_census(population, size),
    ]
    if "id" in population.records:
        notices += _histories(population.records)
    total, reasons = counts["count"].sum(), unusable(counts, settings)
    for reason in ("sex unknown", "age unknown"):
        if (share := counts["count"][reasons[reason]].sum() / total) > MOST_LEFT_OUT:
            message = f"{share:.0%} of the records were left out ({reason}). If those animals "
            notices.append(warning("many_left_out", message + "differ, the estimate is biased."))
    young = counts[reasons["younger than `first_age`"]]
    if bred := int(young["count"][young["recruits"] > 0].sum()):
        notices.append(
            warning(
                "young_parents",
                f"{bred:,} records below `first_age` have recruits, which are left out with them. "
                "If your ages start at 0 in class 1, set `first_age: 0` (--first-age 0).",
            )
        )
    return notices
