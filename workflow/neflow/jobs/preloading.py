"""What the warm process imports, with what the first jobs need first."""

import gc
from collections.abc import Iterator


def stages() -> Iterator[None]:
    import neflow.analyses.demography.figures
    import neflow.analyses.sobol.figures
    import neflow.jobs.analyse
    from neflow.drawing import rendering, style
    from neflow.reporting.dictionary import table_words

    table_words()
    rendering.render(style.panels(height=1.5)[0], "", "simulated", "")  # This loads the fonts.
    gc.freeze()
    yield
    import neflow.analyses.study.figures

    yield
    import neflow.analyses.decisions.figures
    import neflow.analyses.repeatability.run
    import neflow.jobs.collect
    import neflow.jobs.report
    import neflow.jobs.workbook  # noqa: F401

    gc.freeze()
