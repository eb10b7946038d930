"""Assignments as tidy tables."""

import numpy as np
import pandas as pd
from scipy.special import expit

from neflow.genetics.parentage.assignment import KINDS, SOUGHT, Assignment, Calibration, Cohort
from neflow.genetics.parentage.candidates import ROLES
from neflow.genetics.parentage.likelihood import BLANK, Panel
from neflow.genetics.relatedness import Relatedness, share_of_relatives

MOST_PAIRS = 300  # of each season's candidates, for the share of relatives


def parents_table(
    panel: Panel, ids: list[str], cohorts: dict[int, Cohort], assignment: Assignment
) -> pd.DataFrame:
    """A row for each parent that was sought."""
    names = np.array([*ids, ""], object)
    offspring = np.concatenate([cohort.offspring for cohort in cohorts.values()])
    known = np.concatenate([cohort.known for cohort in cohorts.values()])
    born = np.repeat(list(cohorts), [len(cohort.offspring) for cohort in cohorts.values()])
    young, sex = np.nonzero(known == SOUGHT)
    parent = assignment.parents[young, sex]
    likeliest = assignment.ranking.single[young, sex]
    compared, mismatches = panel.mismatches(offspring[young], likeliest)
    kind = np.array(KINDS)[assignment.kind[young]]
    return pd.DataFrame(
        {
            "id": names[offspring[young]],
            "birth_year": born[young],
            "role": np.array(ROLES)[sex],
            "parent": names[parent],
            "assignment": np.where(parent == BLANK, "none", kind),
            "likeliest": names[likeliest],
            "probability": expit(assignment.ranking.single_odds[young, sex]),
            "lod": panel.lod(offspring[young], likeliest),
            "loci_compared": compared,
            "mismatches": mismatches,
        }
    )


def _relatives(
    candidates: np.ndarray, estimator: Relatedness, rng: np.random.Generator
) -> tuple[float, float]:
    pairs = np.transpose(np.triu_indices(len(candidates), 1))
    chosen = rng.choice(len(pairs), min(len(pairs), MOST_PAIRS), replace=False)
    return share_of_relatives(estimator.dyadic(candidates[pairs[chosen]], precision=0.01))


def years_table(
    parents: pd.DataFrame,
    cohorts: dict[int, Cohort],
    estimator: Relatedness,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A row for each birth year and role."""
    found = parents.assign(found=parents["parent"] != "").groupby(["birth_year", "role"])["found"]
    table = found.agg(sought="size", assigned="sum", assignment_rate="mean").reset_index()
    places = [
        (cohorts[year], ROLES.index(role))
        for year, role in zip(table["birth_year"], table["role"], strict=True)
    ]
    share, mean = np.transpose([_relatives(x.candidates[sex], estimator, rng) for x, sex in places])
    return table.assign(
        candidates=[len(cohort.candidates[sex]) for cohort, sex in places],
        sampled_share=[cohort.sampled[sex] for cohort, sex in places],
        related_share=share,
        mean_relatedness=mean,
    )


def thresholds_table(calibration: Calibration, assignment: Assignment) -> pd.DataFrame:
    """A row for each kind of assignment that the simulation met."""
    table = pd.DataFrame(
        {
            "assignment": KINDS,
            "critical_probability": expit(calibration.thresholds),
            "offspring_assigned": np.bincount(assignment.kind + 1, minlength=len(KINDS) + 1)[1:],
            "simulated_tried": calibration.tried,
            "simulated_assigned": calibration.assigned,
            "simulated_correct": calibration.correct,
        }
    )
    met = (table["simulated_tried"] > 0) | (table["offspring_assigned"] > 0)
    return table[met].reset_index(drop=True)
