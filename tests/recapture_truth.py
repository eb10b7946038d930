"""Simulated capture histories with known rates, and a likelihood that shares no code with ours."""

import itertools
import math

import numpy as np

from neflow.config.settings import resolve
from neflow.io.histories.formats import read_histories
from neflow.recapture.formulas import parse
from neflow.recapture.histories import Histories
from neflow.recapture.model import build
from neflow.recapture.selection import select
from neflow.recapture.settings import RecaptureSettings
from neflow.recapture.study import lay_out
from neflow.seeds import generator


def histories(codes, count=1, removed=False, sex="U", age=0.0, first_year=2001):
    """`codes` is an array, or strings such as "1021" in which a dot is a year with no survey."""
    if isinstance(codes[0], str):
        codes = [[-1 if mark == "." else int(mark) for mark in row] for row in codes]
    codes = np.array(codes, np.int8)
    columns = (np.broadcast_to(x, len(codes)).copy() for x in (count, removed, sex, "", age))
    return Histories(codes, *columns, first_year, tuple(map(str, range(1, codes.max() + 1))))


def simulate(rng, marked, years, phi, p, psi=((1.0,),), ages=None):
    """Mark `marked` animals a year. phi and p are by state, or phi is by age if `ages` is set."""
    psi = np.array(psi)
    first = np.repeat(np.arange(years - 1), marked)
    state = rng.integers(len(psi), size=len(first))
    alive, codes = np.ones(len(first), bool), np.zeros((len(first), years), int)
    phi, p = np.resize(phi, ages or len(psi)), np.resize(p, len(psi))
    for year in range(years):
        old = first < year
        chance = phi[np.clip(year - 1 - first, 0, ages - 1) if ages else state]
        alive &= ~old | (rng.random(len(first)) < chance)
        moved = (rng.random((len(first), 1)) > psi[state].cumsum(axis=1)).sum(axis=1)
        state = np.where(old, moved, state)
        seen = (first == year) | old & alive & (rng.random(len(first)) < p[state])
        codes[seen, year] = state[seen] + 1
    return codes


def model_of(data, ages=(0, 1, 2), periods=(), **texts):
    formulas = {name: parse(name, text) for name, text in texts.items()}
    used = set().union(*(formula.variables for formula in formulas.values()))
    return build(lay_out(data, used, ages, periods), formulas)


def read(paths, settings, names=()):
    return read_histories(paths, settings.reading, settings.of(RecaptureSettings), names)


def run(data, seed=1, **options):
    defaults = {"phi": [1], "p": [1], "replicates": 0}
    settings = resolve({"recapture": defaults | options}).of(RecaptureSettings)
    return select(data, settings, lambda *names: generator(seed, *names))


def enumerated_log_likelihood(data, phi, p, psi):
    """Sum over every hidden path. The rates are functions of (row, year, age, state[, to])."""
    total = 0.0
    for row, codes in enumerate(data.codes):
        seen = np.flatnonzero(codes > 0)
        first, end = seen[0], seen[-1] if data.removed[row] else len(codes) - 1
        hidden = [None, *range(len(data.states))]  # None is dead
        choices = [[code - 1] if code > 0 else hidden for code in codes[first : end + 1]]
        chance = 0.0
        for path in itertools.product(*choices):
            product = 1.0
            for step, (now, then) in enumerate(itertools.pairwise(path)):
                year, age = first + step, int(data.age[row]) + step
                if now is None:
                    product *= then is None
                elif then is None:
                    product *= 1 - phi(row, year, age, now)
                else:
                    found = 0 if codes[year + 1] < 0 else p(row, year + 1, age + 1, then)
                    product *= phi(row, year, age, now) * psi(row, year, age, now, then)
                    product *= found if codes[year + 1] > 0 else 1 - found
            chance += product
        total += data.count[row] * math.log(chance)
    return total
