"""Simulated populations and hand-made moments for the tests of the decision analyses."""

import numpy as np

from neflow.config.settings import resolve
from neflow.demography.moments import Moments
from neflow.population import Population
from neflow.simulation import LifeHistory, Rates

# λ is 1: a female leaves 0.5 x (0.8 + 1.2) daughters.
SPARROW = LifeHistory(
    female=Rates(survival=0.5, fecundity=[0.8, 1.2], dispersion=0.5),
    male=Rates(survival=[0.5, 0.6], fecundity=[1, 3], dispersion=1.0),
)


def population_of(records, name="simulated", replicates=1000, **settings):
    if records is not None and "age_is_minimum" not in records:
        records = records.assign(age_is_minimum=False)
    return Population(
        name,
        name,
        "study",
        resolve({"bootstrap": {"replicates": replicates}}, settings),
        records=records,
        sources={"records": "simulated"},
    )


def moments_of(survival, recruits, variance, correlation=0.0):
    """A batch of one, from values by group."""
    s, b, v = np.broadcast_arrays(*np.atleast_2d(survival, recruits, variance))
    s, b, v = s.astype(float), b.astype(float), v.astype(float)
    covariance = correlation * np.sqrt(s * (1 - s) * v)
    product = s * (v + (1 - s) * b**2) * (1 + correlation / 2)
    return Moments(s, b, s * (1 - s), covariance, v, b, product, np.array([2.0]))
