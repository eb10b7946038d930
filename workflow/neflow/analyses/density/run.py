"""The regression of ΔN on N in each population of a study."""

import pandas as pd

from neflow.analyses.declaring import Study
from neflow.analyses.demography import DEMOGRAPHY
from neflow.provenance import weakest
from neflow.results import Result
from neflow.sensitivity.density import regress_change_on_size


def analyse(study: Study) -> Result:
    rows = []
    for member in study.members():
        if (main := member.given.result(DEMOGRAPHY)) is None:
            continue
        annual = main.tables["annual"]
        if fit := regress_change_on_size(annual["year"], annual["n"]):
            keys = {"population": member.id, "name": member.name}
            rows.append({**keys, "provenance": main.size_provenance, **fit})
    if not rows:
        return Result("field")
    table = pd.DataFrame(rows)
    return Result(weakest(table["provenance"]), {"density_dependence": table})
