"""Sobol' indices as the comparisons with the papers need them."""

import pandas as pd

from neflow.seeds import generator
from neflow.sensitivity.sobol import Outputs, sobol_indices

# A published index is itself a random estimate, with a printed standard error of up to 0.04.
INDEX_TOLERANCE = 0.05
PAPERS_BASE_SAMPLE = 5000
RESAMPLES = 2000


def _table(outputs: dict[str, Outputs], resamples: int) -> pd.DataFrame:
    tables = sobol_indices(list(outputs.values()), resamples, generator(0, "replication"))
    table = pd.concat(tables, keys=list(outputs), names=["output"]).reset_index(level=0)
    return table.set_index(["output", "input"]).sort_index()


def point_indices(outputs: dict[str, Outputs]) -> pd.DataFrame:
    """By output and input, from the whole design."""
    return _table(outputs, 1)[["first_order", "total_order", "interaction"]]


def index_intervals(outputs: dict[str, Outputs]) -> pd.DataFrame:
    """By output and input, at the sparrow papers' base sample, on which their width depends."""
    rows = slice(PAPERS_BASE_SAMPLE)
    first = {k: Outputs(o.inputs, o.a[rows], o.b[rows], o.mixed[rows]) for k, o in outputs.items()}
    return _table(first, RESAMPLES)
