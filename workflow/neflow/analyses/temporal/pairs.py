"""The temporal estimates for every pair of samples, and what to make of them."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from itertools import combinations
from typing import Any

from neflow.analyses.genetics.ld_words import size_in_words
from neflow.errors import EstimationError
from neflow.genetics.genotypes import Genotypes
from neflow.genetics.temporal import estimate_temporal
from neflow.results import Notice, warning

MAIN = "jorde_ryman"  # Rare alleles bias it least.
FEWEST_GENERATIONS = 3
MANY_LOCI = 100


def compare_samples(
    samples: Sequence[Genotypes], times: Sequence[float], pcrit: float, census: float | None
) -> tuple[list[dict[str, Any]], list[Notice]]:
    """`times` are in generations. The main estimate is the first row."""
    if len(set(times)) < len(times) or len({sample.name for sample in samples}) < len(samples):
        raise EstimationError("Each sample must be given once, and have a time of its own.")
    ordered = sorted(zip(times, samples, strict=True), key=lambda each: each[0])
    rows: list[dict[str, Any]] = []
    for (start, first), (end, second) in combinations(ordered, 2):
        pair = {"first": first.name, "second": second.name, "generations": end - start}
        sizes = {"first_animals": len(first.ids), "second_animals": len(second.ids)}
        for estimate in estimate_temporal(first, second, end - start, pcrit, census):
            main = estimate.method == MAIN and end - start == max(times) - min(times)
            rows.append(pair | {"main": main} | sizes | asdict(estimate))
    rows.sort(key=lambda row: (-row["generations"], row["method"] != MAIN))
    return rows, _notices(rows, census)


def _notices(rows: list[dict[str, Any]], census: float | None) -> list[Notice]:
    row = rows[0]
    ne, low, high = (size_in_words(row[name]) for name in ("ne", "ne_low", "ne_high"))
    between = f"Between '{row['first']}' and '{row['second']}'"
    if 0 < row["ne"] < math.inf:
        message = (
            f"{between}, allele frequencies give an Ne per generation of {ne} ({low} to {high})."
        )
        notices = [Notice("finding", "temporal_ne", message)]
    else:
        message = (
            f"{between}, sampling alone explains the change, so no drift is detected. Only the "
            f"lower limit ({low}) is informative."
        )
        notices = [warning("temporal_no_drift", message)]
    if min(each["generations"] for each in rows) < FEWEST_GENERATIONS:
        message = (
            f"Where generations overlap, samples under {FEWEST_GENERATIONS} generations apart can "
            "give an Ne that is far out, in either direction. Rely on samples further apart."
        )
        main_too = row["generations"] < FEWEST_GENERATIONS
        notices.append(Notice("warning" if main_too else "note", "temporal_short", message))
    if census is None:
        message = (
            "The first sample is taken to be removed, or a small part of the population. If it was "
            "a large part and could still breed, Ne is too high: set temporal.census (--census)."
        )
        notices.append(Notice("note", "temporal_plan", message))
    if row["loci"] > MANY_LOCI:
        message = "The limits take the loci to be independent. With so many they are too narrow."
        notices.append(warning("temporal_narrow", message))
    return notices
