"""What a user should know about the histories and the fitted models, in sentences."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from neflow.names import listing
from neflow.recapture.estimates import MOST_PROFILES
from neflow.recapture.fitting import RecaptureFit
from neflow.recapture.goodness import Goodness
from neflow.recapture.study import Study
from neflow.results import Notice

FEWEST_MOVES, FEWEST_RESIGHTINGS = 5, 20


def _warning(code: str, message: str) -> Notice:
    return Notice("warning", f"recapture_{code}", message)


def about_data(study: Study, variables: Collection[str]) -> list[Notice]:
    histories, again = study.histories, study.moves.sum()
    kind = "Cormack-Jolly-Seber model"
    if study.states > 1:
        kind = f"multistate model over the states {', '.join(histories.states)}"
    summary = (
        f"{histories.animals:,} animals over {len(histories.years)} "
        f"{'occasions' if histories.intervals else 'years'} "
        f"({histories.years[0]:g} to {histories.years[-1]:g}) gave {study.released.sum():,.0f} "
        f"releases and {again:,.0f} resightings, for a {kind}."
    )
    if lost := histories.count[histories.removed].sum():
        summary += f" {lost:,} were not released at their last capture."
    notices = [Notice("note", "recapture_data", summary)]
    if again < FEWEST_RESIGHTINGS:
        message = f"With only {again:.0f} resightings, the intervals may not hold their 95%."
        notices.append(_warning("few_resightings", message))
    if len(gaps := histories.years[~study.surveyed.any(axis=0)]):
        message = f"There was no survey in {listing(gaps)}, so detection is fixed at 0 there."
        notices.append(Notice("note", "recapture_no_survey", message))
    if "sex" in variables and (unsexed := histories.count[histories.sex == "U"].sum()):
        message = (
            f"{unsexed:,} animals of unknown sex form a class of their own (U). If animals are "
            "sexed only once they are seen again, survival is too high for both known sexes."
        )
        notices.append(_warning("sex_unknown", message))
    return notices + (_about_states(study) if study.states > 1 else [])


def _about_states(study: Study) -> list[Notice]:
    states, notices = np.array(study.histories.states), []
    if not study.entered.all():
        message = (
            f"No animal was seen again in state {listing(states[~study.entered])}, so transitions "
            "into it are fixed at 0. That suits a state that animals only start in; otherwise "
            "check its spelling or merge it with another."
        )
        notices.append(_warning("state_never_entered", message))
    left = study.moves.sum(axis=1) > 0
    if not left.all():
        message = (
            f"No animal was seen after being in state {listing(states[~left])}, so the data say "
            "little about its survival and transitions. If it means dead, write 0 in its place: "
            "every state counts as alive."
        )
        notices.append(_warning("state_never_left", message))
    sparse = (study.moves < FEWEST_MOVES) & left[:, None] & study.entered
    if sparse.any():
        pairs = (
            f"{states[a]} to {states[b]} ({study.moves[a, b]:.0f})" for a, b in np.argwhere(sparse)
        )
        message = (
            f"Some transitions were seen fewer than {FEWEST_MOVES} times: {listing(pairs, 12)}. "
            "Their estimates are imprecise or at 0. Merge states, or simplify the psi formula."
        )
        notices.append(_warning("sparse_transitions", message))
    return notices


def about_optima(fits: list[RecaptureFit]) -> list[Notice]:
    notices = []
    lonely = [f.model.name for f in fits if f.agreeing_starts == 1 < len(f.optima)]
    rugged = [f.model.name for f in fits if 1 < f.agreeing_starts < len(f.optima)]
    if lonely:
        message = (
            f"Only one starting point reached the best fit of {listing(lonely)}, so a better one "
            "may exist. Raise `starts`, or simplify the model."
        )
        notices.append(_warning("local_optimum", message))
    if rugged:
        message = (
            f"Some starts of {listing(rugged)} ended at a lower local optimum; the best was kept."
        )
        notices.append(Notice("note", "recapture_several_optima", message))
    return notices


def about_estimates(table: pd.DataFrame) -> list[Notice]:
    notices = []
    if len(names := table["parameter"][table["status"] == "unidentifiable"]):
        message = (
            f"The data cannot identify {listing(names)}, so no estimate is given. Simplify a "
            "formula. (With both phi and p by year, only the product of the last two is known.)"
        )
        notices.append(_warning("unidentifiable", message))
    boundary = table[table["status"] == "boundary"]
    if len(boundary):
        message = (
            f"On a boundary (0 or 1), with a profile-likelihood interval and no standard error: "
            f"{listing(boundary['parameter'])}."
        )
        if boundary["estimate_low"].isna().any():
            message += f" Only the first {MOST_PROFILES} get an interval; simplify the model."
        # Everyone being seen in some year is usual; nobody dying or moving needs a look.
        usual = ((boundary["kind"] == "p") & (boundary["estimate"] == 1)).all()
        notices.append(Notice("note" if usual else "warning", "recapture_boundary", message))
    return notices


def about_goodness(general: RecaptureFit, goodness: Goodness | None, c_hat: float) -> list[Notice]:
    notices = []
    if goodness is not None:
        notices.append(_verdict(general.model.name, goodness))
    if c_hat > 1:
        message = f"Variances are multiplied by ĉ = {c_hat:.2f}, and models ranked by QAICc."
        notices.append(Notice("note", "recapture_inflated", message))
    return notices


def _verdict(name: str, goodness: Goodness) -> Notice:
    if np.isnan(goodness.c_hat):
        return _warning(
            "goodness_unknown",
            f"The fit of {name} cannot be tested: it fits any such data exactly, or most "
            "simulated data sets could not be refitted. ĉ is unknown.",
        )
    test = (
        f"bootstrap P = {goodness.p_value:.2g} from {len(goodness.simulated):,} replicates"
        + (f", after {goodness.failed:,} could not be refitted" if goodness.failed else "")
        + f"; ĉ = {goodness.c_hat:.2f}"
    )
    if goodness.p_value > 0.05:
        message = f"The most general model, {name}, shows no lack of fit ({test})."
        return Notice("note", "recapture_goodness", message)
    return _warning(
        "lack_of_fit",
        f"Even the most general model, {name}, fits poorly ({test}). Transients, trap response "
        "or differences between animals can bias survival. Try effects of age, year or state.",
    )
