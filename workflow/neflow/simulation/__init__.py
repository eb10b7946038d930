"""The individual-based simulator and the stand-in data made with it."""

from neflow.simulation.genedrop import Drift, drop_alleles, measure_drift
from neflow.simulation.individuals import Run, simulate, simulate_many
from neflow.simulation.life import Islands, LifeHistory, Rates

__all__ = [
    "Drift",
    "Islands",
    "LifeHistory",
    "Rates",
    "Run",
    "drop_alleles",
    "measure_drift",
    "simulate",
    "simulate_many",
]
