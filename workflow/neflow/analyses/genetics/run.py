"""Marker checks and the linkage-disequilibrium estimate of Ne for one population."""

from dataclasses import dataclass

import pandas as pd

from neflow.analyses.genetics.checks import check_sample
from neflow.analyses.genetics.sample import load_genotypes
from neflow.analyses.genetics.settings import GeneticsSettings
from neflow.population import Population
from neflow.results import Result


@dataclass(kw_only=True)
class GeneticsResult(Result):
    alpha: float  # the level at which a locus is out of Hardy-Weinberg proportions


def analyse(population: Population) -> GeneticsResult:
    settings = population.settings.of(GeneticsSettings)
    genotypes, notices = load_genotypes(population, remove_duplicates=False)
    checked = check_sample(genotypes, settings, population.rng)
    return GeneticsResult(
        population.provenance("genotypes"),
        {name: pd.DataFrame(rows) for name, rows in checked.tables.items()},
        notices + checked.notices,
        alpha=settings.alpha,
    )
