"""Estimates of Ne with their intervals, on a log axis whose right edge stands for infinity."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator


def plot_estimates(axis: Axes, table: pd.DataFrame, labels: list[str], colours: list[str]) -> None:
    """A line per row of `ne`, `ne_low` and `ne_high`, from the top. An arrow marks infinity."""
    values = table[["ne", "ne_low", "ne_high"]].to_numpy(dtype=float)
    values = np.where(values < 0, np.inf, values)
    finite = values[np.isfinite(values) & (values > 0)]
    left, right = (finite.min() / 1.5, finite.max() * 1.5) if len(finite) else (1, 1000)
    for place, ((ne, low, high), colour) in enumerate(zip(values, colours, strict=True)):
        axis.plot(np.clip([low, high], left, right), [place, place], color=colour, linewidth=1.5)
        if np.isfinite(ne):
            axis.plot(ne, place, "o", color=colour)
        if np.isinf([ne, high]).any():
            axis.plot(right, place, ">", color=colour, clip_on=False)
    axis.set_xscale("log")
    steps = (1, 2, 3, 5) if right / left < 50 else (1, 3) if right / left < 500 else (1,)
    axis.xaxis.set_major_locator(LogLocator(subs=steps))
    axis.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axis.xaxis.set_minor_locator(NullLocator())
    axis.set_yticks(range(len(labels)), labels)
    axis.set(xlim=(left, right), ylim=(len(labels) - 0.5, -0.6), xlabel="Ne, with 95% interval")
