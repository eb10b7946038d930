"""Every analysis, in the order of the report. docs/architecture.md shows how to add one."""

from typing import Any

from neflow.analyses.abc import ABC
from neflow.analyses.birth_sex_ratio import BIRTH_SEX_RATIO
from neflow.analyses.comparison import COMPARISON
from neflow.analyses.decisions import DECISIONS
from neflow.analyses.declaring import Analysis
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.density import DENSITY
from neflow.analyses.genetics import GENETICS
from neflow.analyses.immigration import IMMIGRATION
from neflow.analyses.indicator import INDICATOR
from neflow.analyses.life_table import LIFE_TABLE
from neflow.analyses.parentage import PARENTAGE
from neflow.analyses.pedigree import PEDIGREE
from neflow.analyses.recapture import RECAPTURE
from neflow.analyses.relatedness import RELATEDNESS
from neflow.analyses.repeatability import REPEATABILITY
from neflow.analyses.replication import REPLICATION
from neflow.analyses.sobol import SOBOL
from neflow.analyses.states import STATES
from neflow.analyses.study import STUDY
from neflow.analyses.system import SYSTEM
from neflow.analyses.temporal import TEMPORAL

ANALYSES: tuple[Analysis[Any, Any], ...] = (
    DEMOGRAPHY,
    SOBOL,
    DECISIONS,
    IMMIGRATION,
    STATES,
    REPEATABILITY,
    LIFE_TABLE,
    BIRTH_SEX_RATIO,
    RECAPTURE,
    COMPARISON,
    PEDIGREE,
    GENETICS,
    TEMPORAL,
    ABC,
    RELATEDNESS,
    PARENTAGE,
    SYSTEM,
    INDICATOR,
    STUDY,
    DENSITY,
    REPLICATION,
)
