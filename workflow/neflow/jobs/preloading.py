"""What the process of `warm.py` imports, in the order in which the jobs need it."""

import gc
from collections.abc import Iterator

from neflow.analyses.registry import ANALYSES
from neflow.jobs.code import code_digest
from neflow.jobs.steps import code_of


def stages() -> Iterator[None]:
    import neflow.jobs.read

    gc.freeze()
    yield
    import neflow.analyses.demography.figures
    import neflow.analyses.sobol.figures
    import neflow.jobs.analyse
    from neflow.drawing import rendering, style
    from neflow.reporting.dictionary import table_words

    table_words()
    rendering.render(style.panels(height=1.5)[0], "", "simulated", "")  # This loads the fonts.
    gc.freeze()
    yield
    import neflow.analyses.decisions.figures
    import neflow.analyses.repeatability.run
    import neflow.analyses.study.figures
    import neflow.jobs.collect
    import neflow.jobs.report
    import neflow.jobs.workbook  # noqa: F401
    from neflow.reporting.page import template

    template()
    for analysis in ANALYSES:  # The last jobs check every other job's fingerprint.
        code_digest(*code_of(analysis))
    gc.freeze()
