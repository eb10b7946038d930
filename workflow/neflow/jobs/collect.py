"""The jobs that join all other jobs' tables, and clear away what earlier inputs left behind."""

from pathlib import Path

import pandas as pd

from neflow.io.tables.writing import to_csv
from neflow.jobs import released
from neflow.jobs.keeper import Keeper
from neflow.jobs.made import Made
from neflow.jobs.places import COLLECT, COLLECT_REST, OVERVIEW, READ, REPORT, SHEETS
from neflow.jobs.steps import Step, Steps, with_earlier
from neflow.jobs.store import Output, load, stored
from neflow.reporting.account import Account
from neflow.reporting.collection import Collection
from neflow.reporting.tables import blank_table


def _gather(step: Step, steps: Steps) -> Collection:
    collection = Collection.of(load(steps.places.stored(READ.rule), Account))
    for each in step.needs:
        output = load(steps.places.stored(each.key), Output)
        if each.job == OVERVIEW:
            collection.overview |= output.figures.get("overview", {})
        else:
            subject = collection.subject(each.analyses[0].scope, each.subject)
            subject.results |= output.results
            subject.figures |= output.figures
    return collection


def _as_files(step: Step, joined: dict[str, pd.DataFrame]) -> dict[Path, bytes]:
    return {
        path: to_csv(joined[name] if name in joined else blank_table(name)).encode()
        for name, path in step.products.tables.items()
    }


def _clear_away(step: Step, steps: Steps) -> None:
    places, keeper, rest = steps.places, Keeper(steps.places), steps.get(COLLECT_REST)
    kept = {READ.rule, REPORT.rule, SHEETS.rule, *(each.key for each in with_earlier([step]))}
    if keeper.receipts.read(rest.key).fingerprint == rest.fingerprint:
        kept.add(rest.key)
    keeper.remove_all_but(kept)
    keeper.remove_released(released.results(places) + released.cache(places), step.products.paths)


def collect(step: Step, steps: Steps) -> Made:
    collection = _gather(step, steps)
    joined = collection.joined_tables()
    files = _as_files(step, joined)
    files[steps.places.stored(step.key)] = stored(collection)
    files[steps.places.stored(step.key, "tables")] = stored(joined)
    _clear_away(step, steps)
    analysed = any(each.has_tables for each in collection.populations)
    return Made(files, list(joined) if analysed else [], collection.summary())


def collect_rest(step: Step, steps: Steps) -> Made:
    joined = load(steps.places.stored(COLLECT.rule, "tables"), dict)
    return Made(_as_files(step, joined))
