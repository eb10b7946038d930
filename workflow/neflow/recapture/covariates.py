"""Numbers that differ between animals, such as mass, and their effects on the logit scale."""

import numpy as np

from neflow.recapture.estimates import Z, spread
from neflow.recapture.fitting import RecaptureFit
from neflow.recapture.model import LABELS
from neflow.results import Notice

SHOWN = (10, 50, 90)  # percentiles among the animals
MOST_SLOPES = 8


def shown_rows(fit: RecaptureFit) -> np.ndarray:
    """A mask of the parameters at which each covariate has one of three typical values."""
    model = fit.model
    histories, shown = model.study.histories, np.ones(len(model.parameters), bool)
    for name in model.numbers:
        values = model.numbers[name].to_numpy()
        own = np.repeat(histories.own[name], histories.count)
        for _, rows in model.parameters[shown & ~np.isnan(values)].groupby([*LABELS, "kind"]):
            there = values[rows.index]
            typical = np.percentile(own, SHOWN)[:, None]
            shown[rows.index] = np.isin(there, there[np.abs(there - typical).argmin(axis=1)])
    return shown


def slopes(fit: RecaptureFit, c_hat: float) -> list[Notice]:
    """Each distinct change in the logit of survival or detection for one unit of a covariate."""
    model, found = fit.model, dict[tuple[str, str], list[str]]()
    logit, gradient = model.parameter_logits(fit.theta)
    root, flat = spread(fit, c_hat)
    for name in model.numbers:
        values = model.numbers[name]
        usable = values.notna() & (model.parameters["kind"] != "psi")
        others = model.parameters["parameter"].str.replace(rf" ?\b{name}=[^ \]]+", "", regex=True)
        for label, rows in values[usable].groupby(others.str.replace("[]", ""), sort=False):
            low, high = int(rows.idxmin()), int(rows.idxmax())
            if not (span := rows.max() - rows.min()):
                continue
            change = (gradient[high] - gradient[low]) / span
            if np.linalg.norm(change @ flat) < 0.01 * np.linalg.norm(change):
                slope, error = (logit[high] - logit[low]) / span, np.linalg.norm(change @ root)
                key = f"{slope:.3g} ({slope - Z * error:.3g} to {slope + Z * error:.3g})"
                found.setdefault((name, key), []).append(str(label))
    return [
        Notice(
            "finding",
            "recapture_slope",
            f"For each unit of {name}, the logit of "
            f"{labels[0] if len(labels) == 1 else labels[0].split('[')[0]} changes by {effect}.",
        )
        for (name, effect), labels in list(found.items())[:MOST_SLOPES]
    ]
