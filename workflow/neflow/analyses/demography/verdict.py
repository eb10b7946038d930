"""How far to trust the corrected estimate: what still puts it in doubt, and what would help."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from neflow.analyses.demography.corrected import Correction
from neflow.analyses.demography.data_warnings import MOST_LEFT_OUT
from neflow.analyses.demography.fit_warnings import has_few_fathers
from neflow.correction.estimate import DETECTION, LASTING, PARENTAGE, SEX_RATIO
from neflow.demography.bootstrap import effective_seasons
from neflow.demography.intervals import FEWEST_PARENTS, FEWEST_SEASONS
from neflow.results import Notice

SOUND, CAUTION, UNRELIABLE = "sound", "caution", "unreliable"
HIGH, LOW, EITHER = "too high", "too low", "either way"
MOST_REASONS = 2
MORE = "Add seasons, and mark as many animals as you can"
# Each pair has the value past which the verdict is caution, and that past which it is unreliable.
WIDTH = (2.0, 4.0)  # the upper limit over the lower
GENERATIONS = (2.0, 1.0)
ASSIGNED = (0.5, 0.2)
SEEN = (0.7, 0.25)
MOST_UNAGED, MOST_ARRIVING, MOST_SEX_GAP = 0.5, 0.05, 0.12
GROWTH = (1.25, 1.6)  # λ or its inverse
GROWTH_GAP = (0.07, 0.2)  # between λ and the trend in N
# For each warning of a fault in the data that can bias Ne: the direction, the reason and advice.
FAULTS = {
    "died_out": (HIGH, "The latest count is 0", "Check whether the population has died out"),
    "rows_of_sums": (LOW, "Some records look like totals of others", "Delete the rows of totals"),
    "ages_not_years": (EITHER, "Many ages do not rise by one a year", "Give ages in years"),
    "odd_value": (
        EITHER,
        "A value may be a code for unknown",
        "Write NA in place of any code for unknown",
    ),
    "last_season_truncated": (
        LOW,
        "The last season looks unfinished",
        "Complete the last season, or leave it out with `years` (--years)",
    ),
    "missing_seasons": (
        EITHER,
        "Some seasons have no records",
        "Add the missing seasons, or choose an unbroken run with `years` (--years)",
    ),
    "many_left_out": (EITHER, "Many records have no age or sex", "Fill in the ages and sexes"),
    "young_parents": (
        EITHER,
        "Animals below `first_age` have recruits",
        "Check the ages of the youngest parents, or lower `first_age` (--first-age)",
    ),
    "lost_zeros": (HIGH, "Some ids have lost their zeros", "Restore the leading zeros of the ids"),
    "small_seasons": (
        LOW,
        "A few small counts set N",
        "Check the smallest counts, and use `census_years` (--census-years) to skip partial ones",
    ),
    "census_too_small": (
        LOW,
        "The census has fewer animals than the records",
        "Make the census count every age and both sexes",
    ),
    "census_span": (
        EITHER,
        "The census covers other years than the records",
        "Set `census_years` (--census-years) to the years of the records",
    ),
    "unknown_outcomes": (
        EITHER,
        "Many fates or recruits are unknown",
        "Fill in the unknown fates and recruits, with 0 where there were none",
    ),
}
GRAVE_FAULTS = ("died_out", "rows_of_sums")
# Each of these warnings concerns only the papers' estimator once its steps have been applied.
CORRECTED = {
    "recruits_disagree": {PARENTAGE},
    "census_after_breeding": {PARENTAGE},
    "growth_differs_from_census": {PARENTAGE},
    "not_balanced": {SEX_RATIO},
    "strong_balancing": {SEX_RATIO},
    "invalid_replicates": {SEX_RATIO},
    "first_season_ages": {PARENTAGE},
    "growth_far_from_one": set(),
}


class Doubt(NamedTuple):
    grave: bool
    direction: str
    reason: str
    advice: str


def _below(value: float, bounds: tuple[float, float], *words: str) -> Iterator[Doubt]:
    if value < bounds[0]:
        yield Doubt(value < bounds[1], *words)


def _above(value: float, bounds: tuple[float, float], *words: str) -> Iterator[Doubt]:
    return _below(-value, (-bounds[0], -bounds[1]), *words)


def _of_assumptions(correction: Correction) -> Iterator[Doubt]:
    if correction.population.records is None:
        reason = "There are only mean rates, and real animals differ more than they imply"
        yield Doubt(False, HIGH, reason, "Add records of marked animals")
    elif correction.final is None:
        reason = "The records give no corrected model, so only growth is allowed for"
        yield Doubt(True, EITHER, reason, "Add seasons, and check the ages")
    if correction.fit.fathers is not None:
        reason = "Fathers are assumed, and real males usually differ more"
        yield Doubt(False, HIGH, reason, "Assign fathers to some of the young, from genotypes")
    if correction.is_minimum:
        reason = "N counts only the marked animals, and there seem to be others"
        advice = "Give a `census` (--census), or set `marked_share` (--marked-share)"
        yield Doubt(False, LOW, reason, advice)
    if correction.final is not None and LASTING not in correction.steps:
        reason = "Lasting differences between animals could not be checked"
        yield Doubt(False, HIGH, reason, "Give each record its animal's id, over several seasons")
    if correction.final is not None and SEX_RATIO in correction.steps:
        females = correction.final.outcome.sex_ratio[0]
        if abs(females - correction.population.settings.sex_ratio) > MOST_SEX_GAP:
            reason = f"Females are {females:.0%} of the first class, so one sex may be marked less"
            yield Doubt(False, LOW, reason, "If that share is real, set `sex_ratio` (--sex-ratio)")
    if correction.unaged_share > MOST_UNAGED:
        reason = "Most parents have only a minimum age, so T assumes that they do not grow old"
        yield Doubt(False, HIGH, reason, "Give exact ages, or ids from which they follow")
    if correction.corrector and (share := correction.corrector.adult_arrivals) > MOST_ARRIVING:
        reason = (
            f"{share:.0%} of the animals first appear as adults, and count as nobody's recruits"
        )
        yield Doubt(False, LOW, reason, "Mark the young, and give rows from their first census on")
    if correction.counts_births:
        reason = "Recruits are inferred from births, as if siblings died independently"
        yield Doubt(False, HIGH, reason, "Record which of the young reach the next census")


def _of_fieldwork(correction: Correction) -> Iterator[Doubt]:
    share, who = min(zip(correction.shares, ("mother", "father"), strict=True))
    reason = f"Only {share:.0%} of recruits have a known {who}, and those may not be typical"
    yield from _below(share, ASSIGNED, EITHER, reason, f"Genotype or mark more {who}s")
    if DETECTION in correction.steps:
        reason = (
            f"Animals are seen in only {correction.detection:.0%} of their seasons, and breeders "
            "may be easier to see"
        )
        yield from _below(correction.detection, SEEN, HIGH, reason, "Search more often")
    growth, advice = correction.growth, "Check the effort, and choose steady `years` (--years)"
    reason = f"The rates give λ = {growth:.2f}, which cannot last, and may show a change in effort"
    yield from _above(max(growth, 1 / growth), GROWTH, HIGH if growth > 1 else LOW, reason, advice)
    counted = correction.size.averaged
    if len(counted) >= FEWEST_SEASONS:
        trend = np.exp(np.polyfit(counted["year"], np.log(counted["n"]), 1)[0])
        reason = f"The rates give λ = {growth:.2f}, but N changed by {trend:.2f} a year"
        direction = HIGH if growth > trend else LOW
        yield from _above(abs(growth - trend), GROWTH_GAP, direction, reason, advice)


def _of_sample(correction: Correction) -> Iterator[Doubt]:
    _, low, high = correction.ratio
    reason = f"The upper limit is {high / low:.1f} times the lower"
    yield from _above(high / low, WIDTH, EITHER, reason, MORE)
    if (tally := correction.fit.tally) is None:
        return
    sizes = np.bincount(tally.year_index, tally.count * ~np.isnan(tally.recruits))
    seasons, time = int(np.count_nonzero(sizes)), correction.generation_time
    span = f"The records span {seasons} season{'s' * (seasons != 1)}"
    if seasons < GENERATIONS[0] * time:
        reason = f"{span}, and a generation is {time:.1f} years"
        yield from _below(seasons / time, GENERATIONS, EITHER, reason, MORE)
    elif round(float(effective_seasons(sizes))) < FEWEST_SEASONS:
        yield Doubt(False, EITHER, f"{span}, too few to show how years differ", MORE)
    parents = int(tally.count[tally.recruits > 0].sum())
    reason = f"Only {parents} records have recruits, so the most successful parents may be missing"
    bounds = FEWEST_PARENTS, FEWEST_PARENTS / 3
    yield from _below(parents, bounds, HIGH, reason, MORE)
    if has_few_fathers(correction.fit):
        reason = (
            "The records have few fathers, who breed for years, so Ne is less sure than it seems"
        )
        yield Doubt(False, HIGH, reason, "Plan with the lower limit")


def _mostly_aged(correction: Correction) -> bool:
    counts = correction.population.counts
    return bool(np.average(counts["age"].isna(), weights=counts["count"]) <= MOST_LEFT_OUT)


def without_corrected(notices: list[Notice], correction: Correction) -> list[Notice]:
    """Turn the warnings that the correction has dealt with into notes on the papers' estimator."""
    moot = {code for code, steps in CORRECTED.items() if steps <= correction.steps}
    if correction.corrector is not None and correction.corrector.is_sample:
        moot.add("recruits_disagree")
    if correction.final is not None and correction.final.rates is None:
        moot.add("thin_classes")  # The corrected estimate chooses its own classes.
    if (
        correction.corrector is not None
        and correction.corrector.followed
        and _mostly_aged(correction)
    ):
        moot.add("many_left_out")  # Unsexed animals then count in part for each sex.
    return [
        replace(each, level="note", message=f"Of the papers' estimator only: {each.message}")
        if each.level == "warning" and each.code in moot
        else each
        for each in notices
    ]


class Verdict(NamedTuple):
    level: str
    reasons: str
    direction: str
    advice: str

    @staticmethod
    def of(correction: Correction, notices: list[Notice]) -> "Verdict":
        """Judge the estimate, and give the first `MOST_REASONS` doubts as the reasons.

        Grave doubts come first, then faults in the data, assumptions, fieldwork and sample size.
        """
        codes = {each.code for each in notices if each.level == "warning"}
        doubts = [Doubt(code in GRAVE_FAULTS, *FAULTS[code]) for code in FAULTS if code in codes]
        doubts += [
            *_of_assumptions(correction),
            *_of_fieldwork(correction),
            *_of_sample(correction),
        ]
        if not doubts:
            reason = "The records are long and full enough for the corrections that they need."
            return Verdict(SOUND, reason, "", "Keep following the same animals.")
        doubts = sorted(doubts, key=lambda doubt: not doubt.grave)[:MOST_REASONS]
        directions = {doubt.direction for doubt in doubts} - {EITHER}
        return Verdict(
            level=UNRELIABLE if doubts[0].grave else CAUTION,
            reasons=" ".join(f"{doubt.reason}." for doubt in doubts),
            direction=directions.pop() if len(directions) == 1 else EITHER,
            advice=" ".join(dict.fromkeys(f"{doubt.advice}." for doubt in doubts)),
        )

    def columns(self) -> dict[str, str]:
        names = ("verdict", "verdict_reasons", "verdict_direction", "verdict_advice")
        return dict(zip(names, self, strict=True))

    def notice(self) -> Notice:
        ways = {"": "", EITHER: "Ne may be off either way. "}
        way = ways.get(self.direction, f"Ne is more likely {self.direction}. ")
        message = f"The verdict is {self.level}. {self.reasons} {way}{self.advice}"
        return Notice("note" if self.level == SOUND else "warning", "verdict", message)
