"""What should we do? Elasticities, scenarios, the outlook and study design for one population."""

from dataclasses import dataclass

import pandas as pd

from neflow.analyses.decisions.design import add_study_design
from neflow.analyses.decisions.elasticities import add_elasticities
from neflow.analyses.decisions.outlook import add_outlook
from neflow.analyses.decisions.pairs import Pairs
from neflow.analyses.decisions.scenarios import add_scenarios
from neflow.analyses.demography.corrected_fit import Headline
from neflow.population import Population
from neflow.provenance import weakest
from neflow.results import Notice, Result


@dataclass
class DecisionResult(Result):
    yearly_risks: pd.DataFrame | None = None  # The table ne_risk has only its two ends.


def analyse(population: Population, headline: Headline) -> DecisionResult:
    fit, size = headline.fit(), headline.size
    census = [population.provenance("census")] if size.source == "census" else []
    result = DecisionResult(weakest([fit.provenance, *census]))
    pairs = Pairs.of(fit)
    result.notices += _assumptions(pairs)
    add_elasticities(result, pairs)
    add_scenarios(result, pairs, population.settings, headline)
    result.yearly_risks = add_outlook(result, population, fit, headline)
    add_study_design(result, population, headline)
    return result


def _assumptions(pairs: Pairs) -> list[Notice]:
    if pairs.balanced:
        sexes = (
            "The sexes are balanced, so females set the number of recruits and males share them "
            "out. A change to males alters their number and the spread of paternity, but never λ. "
            "This holds while there are enough males for every female to breed."
        )
    else:
        sexes = (
            "The sexes are not balanced, so each animal keeps its own recruits and both sexes "
            "limit growth. If females alone do, a change to them moves λ about twice as much as "
            "shown, and a change to males not at all."
        )
    return [Notice("note", "decisions_sexes", sexes)]
