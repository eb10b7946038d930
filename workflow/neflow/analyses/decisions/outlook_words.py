"""What the outlook says, and what it takes for granted."""

from collections.abc import Iterator

import pandas as pd

from neflow.analyses.decisions.leading import CONSTANT, ESTIMATED, FITTED, Lead
from neflow.analyses.decisions.pairs import with_interval
from neflow.analyses.demography.corrected_fit import Headline
from neflow.analyses.shared.fitting import Fit
from neflow.results import Notice, warning

MOST_GROWTH = 10
FEW_COUNTS = 8
LIKELY = 0.75
MANY_UNASSIGNED = 0.05


def _chance(probability: float) -> str:
    if probability < 0.01 or probability > 0.99:
        return "under 1%" if probability < 0.01 else "over 99%"
    return f"{probability:.0%}"


def _count(animals: float) -> str:
    return f"{animals:,.0f}" if animals < 1e6 else "over a million"


def _future(end: pd.Series) -> str:
    return (
        f"N in {end['year']} is {with_interval(end, 'n', _count)}, "
        f"{with_interval(end, 'heterozygosity', '{:.0%}'.format)} of today's heterozygosity is "
        f"left, and the chance of dying out is {_chance(end['probability_extinct'])}"
    )


def _regulation(row: pd.Series) -> str:
    helped = f", with those of {row['borrowed_from']:.0f} other populations," * bool(
        row["borrowed_from"]
    )
    counts, chance = f"The {row['counts']:.0f} counts{helped}", row["probability_regulated"]
    if chance >= LIKELY:
        return f"{counts} suggest that density regulates N (probability {_chance(chance)})."
    if row["immigrant_share"] > 0.1 and row["slope_high"] < 1:
        return f"{counts} do not show whether density regulates N, but immigrants steady it."
    if chance <= 1 - LIKELY:
        growth = with_interval(row, "growth", "{:.2f}".format)
        return f"{counts} show little regulation, and a yearly change by a factor of {growth}."
    return f"{counts} do not settle whether density regulates N, so the outlook allows for both."


def findings(
    tables: dict[str, pd.DataFrame], lead: Lead, fit: Fit, headline: Headline
) -> Iterator[Notice]:
    end = tables["outlook"].set_index("projection")
    today = f"From {_count(lead.counts.n[-1])} animals in {lead.counts.years[-1]}"
    unchanged = f"today's rates lasted (λ = {fit.estimate.eigen.growth[0]:.2f})"
    kept = with_interval(end.loc[CONSTANT], "heterozygosity", "{:.0%}".format)
    what_if = (
        f"If N stayed as it is with no immigrants, {kept} of the heterozygosity would be left."
    )
    if lead.projection == FITTED:
        message = (
            f"{_regulation(tables['regulation'].iloc[0])} {today}, {_future(end.loc[FITTED])}."
        )
        what_if = (
            f"What if {unchanged} in a closed population, whatever its density? Then "
            f"{_future(end.loc[ESTIMATED])}. {what_if}"
        )
    else:
        message = f"{today}, and if {unchanged}, {_future(end.loc[ESTIMATED])}."
    yield Notice("finding", "outlook", message)
    risk = tables["ne_risk"]
    for threshold, rows in risk[risk["headline"] | (risk["years_ahead"] == 0)].groupby("threshold"):
        now, then = rows["probability"]
        message = (
            f"The probability that Ne is below {threshold:,g} is {_chance(now)} today, and "
            f"{_chance(then)} in {rows['year'].iloc[-1]}."
        )
        yield Notice("finding", "ne_risk", message)
    yield Notice("note", "outlook_what_if", what_if)
    yield Notice("note", "outlook_assumptions", _assumptions(lead, headline))
    if lead.forces.trend[0] < 0 and end.loc[ESTIMATED, "n"] < end.loc[lead.projection, "n"] / 2:
        message = (
            f"The table of rates shows a decline that the counts do not confirm. If {unchanged}, "
            f"{_future(end.loc[ESTIMATED])}. Plan for both, and keep counting."
        )
        yield warning("outlook_rates_decline", message)
    yield from _warnings(end.loc[lead.projection], lead, fit)


def _assumptions(lead: Lead, headline: Headline) -> str:
    message = (
        f"The outlook takes the counts in the {headline.size.source} as exact, so a change in "
        "effort looks like a change in N. It assumes no lasting change in the habitat, no "
        "inbreeding depression and no catastrophe. "
    )
    if lead.immigrant_share:
        return message + (
            f"Immigrants, now {lead.immigrant_share:.1%} of the recruits, keep coming, unless "
            "the counts show that their sources share this population's fate. They stay as "
            "variable as today's animals, which a small or declining source would not. If they "
            "have come at this rate for many generations, even less heterozygosity will be lost."
        )
    message += "No immigrant is known, so none brings variation."
    if lead.immigrant_share is None and headline.unassigned > MANY_UNASSIGNED:
        message += (
            f" Yet {headline.unassigned:.0%} of the recruits have no known mother. If some are "
            "immigrants, less will be lost: set `decisions.immigrant_share`."
        )
    return message


def _warnings(end: pd.Series, lead: Lead, fit: Fit) -> Iterator[Notice]:
    count, start = len(lead.counts.n), lead.counts.n[-1]
    if lead.projection != FITTED:
        message = (
            "With a single count, the outlook is only a what-if. It ignores "
            "density, so it can be far too good or too bad. Give a `census` of more years."
        )
        yield warning("outlook_few_counts", message)
    elif count < FEW_COUNTS:
        message = (
            f"With only {count} counts, the outlook rests mostly on what is typical of other "
            "populations. Give a `census` of more years."
        )
        yield warning("outlook_few_counts", message)
    if end["n"] > MOST_GROWTH * start and lead.capacity > MOST_GROWTH * start:
        message = (
            f"Most futures grow to over {MOST_GROWTH} times today's N, which lowers the risks "
            "shown. If the habitat could not hold that many, set `decisions.capacity`."
        )
        yield warning("outlook_unbounded", message)
    if lead.capacity < start:
        message = "`decisions.capacity` is below today's N, so N drops to it in the first year."
        yield warning("outlook_capacity", message)
    if fit.replicates is None:
        message = (
            "Without bootstrap replicates the outlook takes λ and Ne/N as exact, so its ranges are "
            "too narrow and its probabilities too near 0 or 1."
        )
        yield warning("outlook_no_intervals", message)
