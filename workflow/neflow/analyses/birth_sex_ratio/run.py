"""Whether sexed newborns agree with the sex ratio that the model assumes."""

import pandas as pd

from neflow.analyses.birth_sex_ratio.settings import BirthSexRatioSettings
from neflow.demography.sex_ratio import sex_ratio_test
from neflow.population import Population
from neflow.results import Notice, Result


def analyse(population: Population) -> Result:
    options, assumed = population.settings.of(BirthSexRatioSettings), population.settings.sex_ratio
    males, females = options.males, options.females
    assert males is not None and females is not None  # The settings were checked.
    test = sex_ratio_test(males, females, assumed)
    counted = (
        f"Of {males + females:,} sexed newborns, {test.proportion_female:.0%} were female (95% "
        f"interval {test.proportion_female_low:.0%} to {test.proportion_female_high:.0%})"
    )
    evidence = f"the assumed {assumed:.0%} (χ² = {test.chi_squared:.2f}, exact p "
    evidence += "< 0.001)" if test.exact_p_value < 0.001 else f"= {test.exact_p_value:.3f})"
    if test.exact_p_value < 0.05:
        message = (
            f"{counted}, which differs from {evidence}. `sex_ratio` is the share of females among "
            "recruits: change it, unless the sexes even out before their first census."
        )
        notice = Notice("warning", "sex_ratio_differs", message)
    else:
        notice = Notice("finding", "sex_ratio_agrees", f"{counted}, consistent with {evidence}.")
    row = {"males": males, "females": females, "sex_ratio": assumed} | test._asdict()
    provenance = options.provenance or population.provenance()
    return Result(provenance, {"birth_sex_ratio": pd.DataFrame([row])}, [notice])
