"""Survival, detection and transitions from capture histories, and the Ne/N that they imply."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from neflow.analyses.recapture.matrix import feed_matrix
from neflow.analyses.shared.handed_rates import RatesResult
from neflow.arrays import Array
from neflow.errors import EstimationError
from neflow.io.histories.formats import read_histories
from neflow.io.histories.sightings import from_sightings
from neflow.names import listing
from neflow.population import Population
from neflow.recapture.selection import Selection, select
from neflow.recapture.settings import RecaptureSettings
from neflow.results import Notice


@dataclass
class RecaptureResult(RatesResult):
    deviances: Array = field(default_factory=lambda: np.zeros(0))  # simulated, in the test of fit


def analyse(population: Population) -> RecaptureResult:
    options = population.settings.of(RecaptureSettings)
    if paths := population.files.get("histories"):
        source = "histories"
        names = (population.id, population.name)
        histories, notices = read_histories(paths, population.settings.reading, options, names)
    elif population.sightings is not None:
        source = "sightings"
        histories, notices = from_sightings(population.sightings, options)
    else:
        raise EstimationError(
            "Capture-recapture needs `histories` or `sightings` in the sample sheet. Give one, or "
            "set `recapture.enabled` to false."
        )
    selection = select(histories, options, partial(population.rng, "recapture"))
    tables = {"recapture_models": selection.table(), "recapture_estimates": selection.shown}
    notices += [_finding(selection), *selection.notices]
    labelled = any(notice.code == "recapture_simulated" for notice in notices)
    result = RecaptureResult(
        "simulated" if labelled else population.provenance(source), tables, notices
    )
    if goodness := selection.goodness:
        result.deviances = goodness.simulated
        row = {
            "model": selection.general.model.name,
            "deviance": goodness.deviance,
            "replicates": len(goodness.simulated),
            "p_value": goodness.p_value,
            "c_hat": goodness.c_hat,
            "c_hat_used": selection.c_hat,
        }
        tables["recapture_fit"] = pd.DataFrame([row])
    if population.records is not None or population.rates is not None:
        try:
            feed_matrix(population, histories, selection, result)
        except EstimationError as error:
            message = f"There is no Ne/N from the capture-recapture survival rates. {error}"
            result.notices.append(Notice("error", "recapture_no_ratio", message))
    return result


def _finding(selection: Selection) -> Notice:
    name, weight = selection.best.model.name, selection.table()["weight"][0]
    message = f"The capture-recapture model is {name}."
    if len(selection.fits) > 1:
        message = (
            f"Of {len(selection.fits)} capture-recapture models, {name} is best supported "
            f"(weight {weight:.2f})."
        )
    survival = selection.shown.query("kind == 'phi'").dropna(subset="estimate")
    if len(survival) > 4:
        low, high = survival["estimate"].min(), survival["estimate"].max()
        message += f" Apparent annual survival ranges from {low:.2f} to {high:.2f}."
    elif len(survival):
        values = (
            f"{row.estimate:.2f}{row.parameter[3:].replace('[', ' (').replace(']', ')')}"
            for row in survival.itertuples()
        )
        message += f" Apparent annual survival is {listing(values)}."
    return Notice("finding", "recapture_survival", message)
