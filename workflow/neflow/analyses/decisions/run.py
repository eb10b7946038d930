"""What should we do? Elasticities, scenarios, the outlook and study design for one population."""

from dataclasses import dataclass

import pandas as pd

from neflow.analyses.decisions.design import add_study_design
from neflow.analyses.decisions.elasticities import add_elasticities
from neflow.analyses.decisions.outlook import add_outlook
from neflow.analyses.decisions.pairs import Pairs
from neflow.analyses.decisions.scenarios import add_scenarios
from neflow.analyses.shared.fitting import Fit
from neflow.analyses.shared.size import PopulationSize
from neflow.population import Population
from neflow.provenance import weakest
from neflow.results import Notice, Result


@dataclass
class DecisionResult(Result):
    yearly_risks: pd.DataFrame | None = None  # The table ne_risk has only its two ends.


def analyse(population: Population, fit: Fit, size: PopulationSize) -> DecisionResult:
    census = [population.provenance("census")] if size.source == "census" else []
    result = DecisionResult(weakest([fit.provenance, *census]))
    pairs = Pairs.of(fit)
    result.notices += _assumptions(pairs)
    add_elasticities(result, pairs)
    add_scenarios(result, pairs, population.settings, size.latest)
    result.yearly_risks = add_outlook(result, population, fit, size)
    add_study_design(result, population, fit, size)
    return result


def _assumptions(pairs: Pairs) -> list[Notice]:
    model = pairs.fit.model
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
    notices = [Notice("note", "decisions_sexes", sexes)]
    if model.generation_time != "matrix":
        moving = (
            f"In elasticities and scenarios the {model.generation_time} generation time moves in "
            "proportion to the matrix's, because holding it still would overstate what survival "
            "does for Ne/N."
        )
        notices.append(Notice("note", "decisions_generation_time", moving))
    if model.convention.name != "engen2010":
        convention = (
            f"These results follow the {model.convention.name} convention, which serves to "
            "reproduce a paper. Base decisions on engen2010, which predicts simulated drift."
        )
        notices.append(Notice("warning", "decisions_convention", convention))
    return notices
