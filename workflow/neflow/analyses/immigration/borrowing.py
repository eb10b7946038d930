"""The sizes of the populations that send animals, which turn their rates into immigrants."""

from collections.abc import Sequence

import pandas as pd

from neflow.analyses.shared.size import population_size
from neflow.population import Population


def _usual_size(population: Population) -> float:
    size = population_size(population)
    share = population.settings.marked_share if size.source == "records" else None
    return size.mean / (share or 1)


def sizes_of_sources(populations: Sequence[Population]) -> dict[str, pd.DataFrame]:
    rated = {
        each.id: {each.id, *each.dispersal["source"]}
        for each in populations
        if each.dispersal is not None and each.dispersal["rate"].notna().any()
    }
    wanted = set().union(*rated.values())
    sizes = [(each.id, _usual_size(each)) for each in populations if each.id in wanted]
    table = pd.DataFrame(sizes, columns=["source", "n"])
    return {key: table[table["source"].isin(own)] for key, own in rated.items()}
