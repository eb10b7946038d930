"""Small simulated field files, and the command line as a function."""

import contextlib
import io
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from neflow.cli import main
from neflow.config.settings import resolve
from neflow.simulation import simulate
from neflow.simulation.standins.examples import SONGBIRD


@cache
def _run(seed, years):
    return simulate(SONGBIRD, 60, years, np.random.default_rng(seed), first_year=2001)


def simulated_records(seed=1, years=8, **more):
    records = _run(seed, years).records().drop(columns="state").astype({"age": int})
    return records.assign(**more)


def simulated_pedigree(seed=1, years=8):
    return _run(seed, years).pedigree()


def write(path, frame, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    frame.to_csv(path, **({"index": False} | options))
    return path


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out))


def neflow(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return Outcome(status, out.getvalue(), err.getvalue())


def estimate(*arguments):
    return neflow("estimate", "--bootstrap", 0, "--format", "csv", *arguments)


def numbers(outcome):
    """The estimates alone, for comparing two readings of the same data."""
    columns = ["n_records", "lambda", "sigma2_dg", "ne_over_n", "ne", "generation_time_observed"]
    return outcome.table[columns].round(12).to_numpy().tolist()


def change_settings(population, **changes):
    population.settings = resolve(population.settings.as_values(), changes)
