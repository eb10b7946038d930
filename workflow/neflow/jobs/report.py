"""The job that writes the report and the record of the run."""

import json
import platform
from importlib.metadata import version
from typing import Any

from neflow import __version__
from neflow.jobs.code import files_digest, versions
from neflow.jobs.made import Made
from neflow.jobs.places import COLLECT
from neflow.jobs.steps import Step, Steps
from neflow.jobs.store import load
from neflow.paths import LIBRARY
from neflow.reporting.account import Account
from neflow.reporting.collection import Collection
from neflow.reporting.page import report


def _record(account: Account) -> dict[str, Any]:
    """What it takes to repeat the run: versions, resolved settings, seeds and input checksums."""
    own = {"neflow": __version__, "python": platform.python_version()}
    settings = {each.labels["population"]: each.settings for each in account.populations}
    return {
        "format": 1,
        "versions": own | {"snakemake": version("snakemake")} | versions(),
        "code_digest": files_digest(sorted([*LIBRARY.rglob("*.py"), *LIBRARY.rglob("*.yaml")])),
        "inputs_sha256": account.checksums,
        "config": account.config,
        "seeds": {key: values["seed"] for key, values in settings.items()},
        "studies": account.across,
        "settings": settings,
    }


def write_report(step: Step, steps: Steps) -> Made:
    collection = load(steps.places.stored(COLLECT.rule), Collection)
    record, (page, record_file) = _record(collection.account), step.products.others
    files = {
        page: report(collection, record).encode(),
        record_file: json.dumps(record, indent=1, ensure_ascii=False).encode(),
    }
    return Made(files)
