"""What the system's tables say, and what puts them in doubt."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from neflow.analyses.shared.counts import STALE
from neflow.demography.network import well_mixed_ne
from neflow.names import listing
from neflow.results import Notice, warning

ADVICE = (
    "Add a column `birthplace` that names the populations, or a table of `dispersal`. A pedigree "
    "and moves show origins too, if one row of the sample sheet reads all the populations."
)
MUCH_ANCESTRY = 0.2
MANY_OUTSIDERS = 0.02
CLEAR_RISE, RARE_EXCHANGE = 1.05, 1.25


def without_exchange(rows: pd.DataFrame) -> Notice:
    mixed = well_mixed_ne(rows["ne"].to_numpy(), rows["n"].to_numpy())
    message = (
        f"No animal is known to have moved between these {len(rows)} populations, so there is no "
        "Ne for the whole. If they are isolated, only their own Ne count. If they exchange animals "
        f"freely and evenly, together they have about {mixed:,.0f}. Rare exchange would give more, "
        f"and a source that feeds the others less. {ADVICE}"
    )
    return Notice("note", "system_no_exchange", message)


def _size(row: pd.Series) -> str:
    if np.isinf(row["ne"]):
        return (
            "The system has no finite Ne: two or more parts of it take in no animals from each "
            "other, so they stay different. Use each population's own Ne."
        )
    limits = "" if np.isnan(row["ne_low"]) else f" ({row['ne_low']:,.0f} to {row['ne_high']:,.0f})"
    truth = f" The true Ne of this simulation is {row['true_ne']:,.0f}." * bool(row["true_ne"] > 0)
    return (
        f"The {row['populations']} populations together have an Ne of "
        f"{'' if row['origins_known'] else 'at most about '}{row['ne']:,.0f}{limits}. Their own Ne "
        f"add up to {row['ne_sum']:,.0f}, and {row['immigrant_share']:.1%} of their animals are "
        f"known to come from one of the others.{truth}"
    )


def _roles(table: pd.DataFrame, ne: float) -> str:
    named = {role: listing(table["name"][table["role"] == role]) for role in ("source", "sink")}
    parts = [f"{role.capitalize()}s: {names}." for role, names in named.items() if names]
    parts = parts or ["No population is clearly a source or a sink."]
    first = table.loc[table["ancestry"].idxmax()]
    if np.isfinite(ne):
        parts.append(
            f"{first['name']} leaves the most genes in the long run ({first['ancestry']:.0%})."
        )
    if np.isfinite(ne) and (table["system_ne_without"] > CLEAR_RISE * ne).any():
        raising = listing(table["name"][table["system_ne_without"] > CLEAR_RISE * ne])
        parts.append(
            f"Without {raising}, taken one at a time, the system's Ne would rise. That is no gain: "
            "the others would be more isolated, or a source would no longer feed its sinks."
        )
    return " ".join(parts)


def of_system(
    tables: dict[str, pd.DataFrame], rows: pd.DataFrame, isolated: list[str], lacking: list[str]
) -> Iterator[Notice]:
    row, table = tables["systems"].iloc[0], tables["system_populations"]
    yield Notice("finding", "system", _size(row))
    yield Notice("finding", "system_roles", _roles(table, row["ne"]))
    if not row["origins_known"]:
        message = (
            "Most immigrants have no known source, or dispersed unseen, so they are missing. With "
            f"free and even exchange, Ne would be {row['ne_well_mixed']:,.0f}, and the lower limit "
            f"allows for that. Sources and sinks are those of the moves that were seen. {ADVICE}"
        )
        yield warning("system_origins_unknown", message)
    if row["origins_known"] and RARE_EXCHANGE * row["ne_well_mixed"] < row["ne"] < np.inf:
        message = (
            "Exchange is so rare that a few movers decide the system's Ne. In simulations its "
            "interval then held the truth only about 85% of the time. Record more birthplaces."
        )
        yield warning("system_rare_exchange", message)
    if isolated:
        message = (
            f"Left out, because no animal links them to the largest group: {listing(isolated)}. If "
            "they form a system of their own, give them another `study`."
        )
        yield warning("system_isolated", message)
    if lacking:
        message = f"Left out for lack of an Ne: {listing(lacking)}. If they live, Ne is too low."
        yield warning("system_incomplete", message)
    if (stale := rows["last_year"] < rows["last_year"].max() - 2).any():
        yield warning("system_stale", STALE.format(listing(rows["name"][stale])))
    weak = (rows["verdict"] == "unreliable") | rows["minimum"]
    if (share := table["ancestry"][weak.to_numpy()].sum()) > MUCH_ANCESTRY:
        message = (
            f"The Ne of {listing(rows['name'][weak])} is unreliable or only a minimum, and "
            f"{share:.0%} of the system's future genes come from there. See their verdicts."
        )
        yield warning("system_weak_members", message)
    everyone = np.average(rows["immigrant_share"].fillna(0), weights=rows["recruits"])
    if (outside := everyone - row["immigrant_share"]) > MANY_OUTSIDERS and row["origins_known"]:
        message = (
            f"About {outside:.0%} of the animals come from outside these populations. The system's "
            "Ne leaves out the variation that they bring."
        )
        yield warning("system_open", message)
