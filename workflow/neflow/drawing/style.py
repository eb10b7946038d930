"""The look that all figures share. Colours are Okabe and Ito's colour-blind-safe set."""

import textwrap
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#666666"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED)
SEX_COLOURS = {"F": ORANGE, "M": BLUE}
WIDTH = 7.2  # inches: a journal's full page width

matplotlib.rcParams.update(
    {
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 9,
        "axes.titleweight": "bold",
        "axes.titley": 1.0,  # a fixed place saves measuring every axis
        "font.size": 8,
        "legend.frameon": False,
        "text.parse_math": False,  # a name such as a$b_c$ stays text
    }
)


def panels(
    rows: int = 1,
    columns: int = 1,
    height: float = 3.0,
    left: float = 0.7,
    gap: float = 0.7,
    right: float = 0.15,
    bottom: float = 0.5,
) -> tuple[Figure, Any]:
    """A figure and its axes as a flat array.

    Margins are set in inches, because automatic layout doubles the drawing time. `left`, `gap`,
    `right` and `bottom` make room for long labels. The top strip has the name and provenance.
    """
    figure = Figure(figsize=(WIDTH, height))
    top, row_gap = 0.6, 0.75
    panel_width = (WIDTH - left - right - gap * (columns - 1)) / columns
    panel_height = (height - top - bottom - row_gap * (rows - 1)) / rows
    spacing = {
        "left": left / WIDTH,
        "right": 1 - right / WIDTH,
        "top": 1 - top / height,
        "bottom": bottom / height,
        "wspace": gap / panel_width,
        "hspace": row_gap / panel_height,
    }
    return figure, figure.subplots(rows, columns, squeeze=False, gridspec_kw=spacing).ravel()


def blank_figure(reason: str) -> Figure:
    """What stands in for a figure that could not be drawn."""
    figure = Figure(figsize=(WIDTH, 1.3))
    text = textwrap.fill(f"There is no figure. {reason}", 115, max_lines=5, placeholder=" …")
    figure.text(0.012, 0.68, text, va="top")
    return figure


def shorten(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def year_axis(axes: Any, most: int = 5) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="x", useOffset=False)


def class_axis(axes: Any, labels: list[str]) -> None:
    """Classes along x, thinned and turned when there are many."""
    step = -(-len(labels) // 20)
    turn = 90 if sum(map(len, labels)) > 26 else 0
    axes.set_xticks(range(0, len(labels), step), labels[::step], rotation=turn)


def headroom(axes: Any, share: float = 0.3) -> None:
    """Space above the data for a legend."""
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + share * (high - low))
