"""Survival by sex and age, with joint draws, in the form that the projection matrix needs."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from neflow.errors import EstimationError
from neflow.recapture.estimates import spread
from neflow.recapture.selection import Selection


@dataclass(frozen=True)
class Band:
    """The animals of one sex (None for all) and age, or of that age and older."""

    sex: str | None
    age: int
    open_ended: bool = False

    def __str__(self) -> str:
        who = {"F": "females", "M": "males", None: "animals"}[self.sex]
        return f"{who} aged {self.age}{'+' * self.open_ended}"


def weights(selection: Selection, bands: list[Band], years: tuple[float, float]) -> np.ndarray:
    """(parameter, band): each band's survival as a mean of the best model's parameters.

    Years count equally. Within a year, states, groups and ages count by the animals released.
    """
    model = selection.best.model
    study, used = model.study, model.formulas["phi"].variables
    node, state = np.nonzero(study.occupied)
    interval, stratum, age = np.unravel_index(node, study.shape)
    parameter = np.searchsorted(
        model.own[model.parameters["kind"] == "phi"], model.phi[node, state]
    )
    usable = (selection.estimates["status"] != "unidentifiable").to_numpy()[parameter]
    timed = bool(used & {"year", "period"})
    if "year" in used and study.histories.intervals:
        raise EstimationError(
            "Survival by parts of a year cannot enter a yearly matrix. Leave year out of phi, or "
            "pool each year's occasions, with 0 between them in `intervals`."
        )
    if timed:
        year = np.floor(study.histories.years[interval])
        usable &= (years[0] <= year) & (year <= years[1])
    age_class = np.searchsorted(study.ages, age, side="right")

    result = np.zeros((len(model.parameters), len(bands)))
    for column, band in enumerate(bands):
        chosen = usable.copy()
        if "sex" in used and band.sex:
            chosen &= study.strata["sex"].to_numpy()[stratum] == band.sex
        if "age" in used:
            wanted = np.searchsorted(study.ages, band.age, side="right")
            chosen &= age_class >= wanted if band.open_ended else age_class == wanted
        if not chosen.any():
            when = f" from {years[0]:g} to {years[1]:g}" if timed and np.isfinite(years[0]) else ""
            raise EstimationError(
                f"{model.name} has no estimate of survival for {band}{when}. Use wider `ages` or "
                "a simpler phi formula, and check `years` and `first_year`."
            )
        size = study.released[node, state][chosen] + 1e-9
        when_seen = interval[chosen] * timed
        share = size / np.bincount(when_seen, size)[when_seen]
        np.add.at(result[:, column], parameter[chosen], share / share.sum())
    return result


def draw_survival(
    selection: Selection, weights: np.ndarray, rng: np.random.Generator, draws: int
) -> np.ndarray:
    """(1 + draws, band): the estimate, then draws with the coefficients' full covariance."""
    fit, needed = selection.best, weights.any(axis=1)
    root, _ = spread(fit, selection.c_hat)
    logit, gradient = fit.model.parameter_logits(fit.theta)
    steady = (selection.estimates["status"] == "boundary").to_numpy()
    loading = np.where(steady[:, None], 0, gradient @ root)[needed]
    rows = [expit(logit[needed])[None] @ weights[needed]]
    for size in np.diff(np.r_[0:draws:2000, draws]):
        noise = rng.standard_normal((size, root.shape[1])) @ loading.T
        rows.append(expit(logit[needed] + noise) @ weights[needed])
    return np.vstack(rows)
