"""The job that writes every table into one workbook."""

import pandas as pd

from neflow.jobs.made import Made
from neflow.jobs.places import COLLECT
from neflow.jobs.steps import Step, Steps
from neflow.jobs.store import load
from neflow.reporting.spreadsheet import workbook


def write_workbook(step: Step, steps: Steps) -> Made:
    tables: dict[str, pd.DataFrame] = load(steps.places.stored(COLLECT.rule, "tables"), dict)
    (path,) = step.products.others
    return Made({path: workbook(tables)})
