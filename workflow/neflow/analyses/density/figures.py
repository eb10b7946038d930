"""The slope of the yearly change in N on N, for each population."""

import numpy as np
from matplotlib.figure import Figure

from neflow.drawing import style
from neflow.results import Result

MOST_ROWS = 150


def draw(result: Result) -> dict[str, Figure]:
    rows = result.tables["density_dependence"].head(MOST_ROWS)
    figure, (axes,) = style.panels(height=1.4 + 0.18 * len(rows), left=1.6)
    y = -np.arange(len(rows))
    axes.axvline(0, color=style.GREY, linestyle=":")
    axes.hlines(y, rows["slope_low"], rows["slope_high"], color=style.BLUE)
    axes.plot(rows["slope"], y, "o", color=style.BLUE, markersize=4)
    axes.set_yticks(y, [style.shorten(name, 24) for name in rows["name"]])
    axes.set(title="Regression of ΔN on N", xlabel="Slope", ylim=(y[-1] - 0.6, 0.6))
    return {"density_dependence": figure}
