"""Temporal Ne for one population, with years turned into generations."""

from dataclasses import replace

import pandas as pd

from neflow.analyses.demography.run import DemographyResult
from neflow.analyses.shared.genotypes import alike_in_loci, pick, read_samples
from neflow.analyses.temporal.pairs import compare_samples
from neflow.analyses.temporal.settings import TemporalSettings
from neflow.errors import EstimationError
from neflow.population import Population
from neflow.provenance import weakest
from neflow.results import Notice, Result


def analyse(population: Population, demography: DemographyResult | None) -> Result:
    options = population.settings.of(TemporalSettings)
    if not population.files.get("genotypes"):
        raise EstimationError("Temporal Ne needs `genotypes` in the sample sheet.")
    time, sources = options.generation_time, [population.provenance("genotypes")]
    if time is None:
        if demography is None or demography.corrected is None:
            raise EstimationError(
                "Temporal Ne needs a generation time, and there is none from records. Set "
                "temporal.generation_time."
            )
        time = demography.corrected.generation_time
        sources.append(demography.provenance)
    path, samples, notices = read_samples(population.files, population.settings, by_year=True)
    chosen = [
        replace(pick(path, samples, name), name=str(year))
        for year, name in zip(options.years, options.samples or options.years, strict=True)
    ]
    chosen, filtered = alike_in_loci(path, chosen, population.settings)
    times = [year / time for year in options.years]
    rows, said = compare_samples(chosen, times, options.pcrit, options.census)
    message = f"A generation is taken to last {time:.3g} years, and Ne is in inverse proportion."
    notices = [*said, Notice("note", "temporal_generation", message), *notices, *filtered]
    return Result(weakest(sources), {"temporal": pd.DataFrame(rows)}, notices)
