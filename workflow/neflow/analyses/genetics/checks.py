"""The marker checks and the LD estimate of one sample, for the workflow and `neflow ld` alike."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field

import numpy as np

from neflow.analyses.genetics.ld_words import cautions, preferred_interval, size_in_words
from neflow.analyses.genetics.sample import without_duplicates
from neflow.analyses.genetics.settings import Duplicates, GeneticsSettings
from neflow.errors import EstimationError
from neflow.genetics.duplicates import chance_matches, find_duplicates
from neflow.genetics.genotypes import Genotypes
from neflow.genetics.ld import LdEstimate, estimate_ld
from neflow.genetics.markers import Rows, locus_table, pair_table
from neflow.intervals import interval_columns
from neflow.names import listing
from neflow.results import Notice

POORLY_TYPED = 0.5


@dataclass
class Checked:
    """The rows of each table, and the notices."""

    tables: dict[str, Rows] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def check_sample(
    genotypes: Genotypes,
    settings: GeneticsSettings,
    rng: Callable[[str], np.random.Generator],
    test_pairs: bool = True,
) -> Checked:
    """`rng(step)` gives a step's random stream. The tests of pairs are slow, and never warn."""
    result = Checked()
    genotypes = _check_duplicates(result, genotypes, settings.duplicates)
    _check_missing(result, genotypes)
    _check_loci(result, genotypes, settings.alpha, rng("hardy-weinberg"))
    if test_pairs:
        _check_pairs(result, genotypes, settings, rng("disequilibrium"))
    _estimate(result, genotypes, settings)
    return result


def _check_duplicates(result: Checked, genotypes: Genotypes, settings: Duplicates) -> Genotypes:
    found = find_duplicates(genotypes, settings.mismatches)
    if not found:
        return genotypes
    result.tables["duplicate_samples"] = [
        each._asdict() | {"removed": settings.remove} for each in found
    ]
    by_chance = chance_matches(genotypes, settings.mismatches)
    message = (
        f"Samples that match another, with up to {settings.mismatches} mismatching loci: "
        f"{len(found)}. Fully typed, unrelated animals would give {by_chance:.2g} such matches by "
        "chance, and relatives more. "
    )
    if settings.remove:
        message += "They were removed, which raises Ne if they are different animals."
        genotypes, removed = without_duplicates(genotypes, found)
        result.notices += removed
    else:
        message += (
            "They were kept. Repeated samples of one animal lower the genetic estimates of Ne: "
            "if that is what they are, set genetics.duplicates.remove (--remove-duplicates)."
        )
    result.notices.append(Notice("warning", "duplicate_samples", message))
    return genotypes


def _check_missing(result: Checked, genotypes: Genotypes) -> None:
    for axis, names, what in (
        (1, genotypes.ids, "Animals typed at fewer than half of the loci"),
        (0, genotypes.loci, "Loci typed in fewer than half of the animals"),
    ):
        poor = np.flatnonzero(genotypes.typed.mean(axis=axis) < POORLY_TYPED)
        if len(poor):
            message = (
                f"{what} were kept, but may be unreliable: {listing([names[i] for i in poor])}."
            )
            result.notices.append(Notice("warning", "poorly_typed", message))


def _check_loci(
    result: Checked, genotypes: Genotypes, alpha: float, rng: np.random.Generator
) -> None:
    table = result.tables["markers"] = locus_table(genotypes, alpha, rng)
    if fixed := [row["locus"] for row in table if row["alleles"] < 2]:
        message = f"Loci that do not vary have no FIS or test, and no part in LD: {listing(fixed)}."
        result.notices.append(Notice("note", "fixed_loci", message))
    if failed := [row for row in table if row["p_bonferroni"] < alpha]:
        names = [
            f"{row['locus']} (too {'few' if row['fis'] > 0 else 'many'} heterozygotes)"
            for row in failed
        ]
        message = (
            f"Out of Hardy-Weinberg proportions after Bonferroni correction: {listing(names)}. "
            "Null alleles, sex linkage or mixed populations can cause this. These loci were used; "
            "to leave one out, list it in genetics.exclude_loci (--exclude-loci)."
        )
        result.notices.append(Notice("warning", "hardy_weinberg", message))


def _check_pairs(
    result: Checked, genotypes: Genotypes, settings: GeneticsSettings, rng: np.random.Generator
) -> None:
    if len(genotypes.loci) > settings.pair_tests_up_to:
        message = (
            f"Pairs of loci were not tested one by one: {len(genotypes.loci):,} loci is more "
            f"than genetics.pair_tests_up_to ({settings.pair_tests_up_to})."
        )
        result.notices.append(Notice("note", "pairs_not_tested", message))
        return
    table = pair_table(genotypes, settings.alpha, rng)
    if table:
        result.tables["marker_pairs"] = table
    if failed := [row for row in table if row["p_bonferroni"] < settings.alpha]:
        names = [f"{row['locus_1']} with {row['locus_2']}" for row in failed]
        message = (
            f"Genotypes are associated in {len(failed)} of {len(table)} pairs of loci after "
            f"Bonferroni correction: {listing(names)}. Drift does this in a small population; "
            "exclude one locus of a pair only if the two are physically linked."
        )
        result.notices.append(Notice("note", "genotypic_disequilibrium", message))


def _estimate(result: Checked, genotypes: Genotypes, settings: GeneticsSettings) -> None:
    options = settings.mating, settings.jackknife, settings.between_chromosomes
    rows = []
    for place, pcrit in enumerate(np.atleast_1d(settings.pcrit).astype(float).tolist()):
        try:
            estimate = estimate_ld(genotypes, pcrit, *options)
        except EstimationError as error:
            result.notices.append(Notice("warning" if place else "error", "ld_failed", str(error)))
            if not place:
                return
            continue
        interval, low, high = preferred_interval(estimate)
        rows.append(
            {"pcrit": pcrit, "main": not place, "mating": settings.mating}
            | {"animals": len(genotypes.ids), **asdict(estimate)}
            | interval_columns("ne", estimate.ne, (low, high))
            | {"interval": interval}
        )
        if not place:
            result.notices += _finding(estimate, len(genotypes.ids), pcrit)
            result.notices += cautions(estimate, settings.jackknife, settings.between_chromosomes)
    result.tables["ld"] = rows


def _finding(estimate: LdEstimate, animals: int, pcrit: float) -> list[Notice]:
    if not 0 < estimate.ne < np.inf:
        return []  # a caution explains it
    interval, low, high = preferred_interval(estimate)
    message = (
        f"Linkage disequilibrium in {animals:,} animals at {estimate.loci:,} loci gives Ne = "
        f"{size_in_words(estimate.ne)} (95% {interval} interval {size_in_words(low)} to "
        f"{size_in_words(high)}; allele threshold {pcrit:g})."
    )
    return [Notice("finding", "ld_ne", message)]
