"""The Ne of a system of populations, and what each population means to it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from neflow.analyses.declaring import Study
from neflow.analyses.immigration.inflow import MOVES
from neflow.analyses.system import sentences
from neflow.analyses.system.members import NE, Members
from neflow.analyses.system.scenarios import add_scenarios
from neflow.analyses.system.settings import SystemSettings
from neflow.arrays import Array
from neflow.demography.network import Network, well_mixed_ne
from neflow.errors import EstimationError
from neflow.intervals import interval_columns, limits_around
from neflow.provenance import weakest
from neflow.results import Result

MOST_POPULATIONS = 400
CLEAR_FLOW = 0.05  # of a population's recruits, below which it is neither a source nor a sink


@dataclass
class SystemResult(Result):
    seen: pd.DataFrame | None = None  # the share of each row's animals that came from each column


def analyse(study: Study) -> SystemResult | None:
    everyone, lacking = Members.of(study)
    if everyone is None:
        return None
    options, linked = study.settings.of(SystemSettings), everyone.exchange.linked()
    if len(linked) > MOST_POPULATIONS:
        raise EstimationError(
            f"A system can have at most {MOST_POPULATIONS} populations. Pool close neighbours, "
            "split the study, or set `system.enabled` to false."
        )
    result = SystemResult(weakest(everyone.rows["provenance"]))
    if len(linked):
        members = everyone.take(linked)
        _add_system(result, members, options)
        isolated = everyone.rows["name"].drop(members.rows.index).tolist()
        result.notices += sentences.of_system(result.tables, members.rows, isolated, lacking)
    else:
        result.notices.append(sentences.without_exchange(everyone.rows))
    add_scenarios(result, everyone, linked, options)
    return result


def _net_export(network: Network, recruits: Array) -> Array:
    flows = network.shares * recruits[:, None]
    return flows.sum(axis=0) - flows.sum(axis=1)


def _add_system(result: SystemResult, members: Members, options: SystemSettings) -> None:
    rows, network = members.rows, members.network(members.exchange.shares())
    sizes, recruits, ne = rows["n"].to_numpy(), rows["recruits"].to_numpy(), network.system_ne
    drawn = [
        (x.system_ne, well_mixed_ne(x.ne, sizes), _net_export(x, recruits)) for x in members.draws()
    ]
    nes, mixed, exports = (np.array([each[part] for each in drawn]) for part in range(3))
    mixed_ne, limits = well_mixed_ne(network.ne, sizes), limits_around(ne, nes)
    unknown = sizes @ (rows["basis"] == MOVES) > sizes.sum() / 2
    unknown |= sizes @ rows["untraced"] > sizes @ (1 - members.exchange.seen.diagonal())
    if unknown and len(drawn):
        limits[0] = min(limits[0], limits_around(mixed_ne, mixed)[0])
    row: dict[str, Any] = {
        "populations": len(rows),
        "n": sizes.sum(),
        **interval_columns("ne", ne, limits),
        "ne_sum": network.ne.sum(),
        "ne_well_mixed": mixed_ne,
        "immigrant_share": (1 - network.shares.diagonal()) @ recruits / recruits.sum(),
        "origins_known": not unknown,
        "probability_above_500": (nes > 500).mean() if len(drawn) and not unknown else np.nan,
        "true_ne": options.true_ne or np.nan,
    }
    result.tables["systems"] = pd.DataFrame([row])

    export, everyone = _net_export(network, recruits), np.arange(len(rows))
    low, high = limits = limits_around(export, exports)
    clear = (np.abs(export) > CLEAR_FLOW * recruits) & ~(low * high <= 0)
    without = np.array([network.take(np.delete(everyone, k)).system_ne for k in everyone])
    columns = {
        **interval_columns("net_export", export, limits),
        "role": np.select([~clear, export > 0], ["neither", "source"], "sink"),
        "ancestry": network.ancestry,
        "heterozygosity": network.heterozygosity(options.horizon),
        "system_ne_without": without,
        "diversity_lost": network.diversity_lost(sizes) if np.isfinite(ne) else np.nan,
    }
    table = rows[["name", "provenance", "n", *NE, "immigrant_share"]].assign(**columns)
    result.tables["system_populations"] = table.rename_axis("population").reset_index()
    result.seen = pd.DataFrame(members.exchange.seen, rows["name"], rows["name"])
