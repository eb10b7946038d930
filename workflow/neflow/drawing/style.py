"""The look that all figures share. Colours are Okabe and Ito's colour-blind-safe set."""

import textwrap
from itertools import groupby
from typing import Any
from unicodedata import east_asian_width

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#666666"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED)
SEX_COLOURS = {"F": ORANGE, "M": BLUE}
WIDTH = 7.2  # inches: a journal's full page width
LETTERS_PER_INCH = 14

SETTINGS: dict[Any, Any] = {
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
matplotlib.rcParams.update(SETTINGS)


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
    """Cut out the middle, as long names often differ only at the end, such as North and South."""
    text, tail = " ".join(text.split()), most // 3
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def inches_for(names: list[str]) -> float:
    """The room for the longest name. A Chinese letter may be written as several Latin ones."""
    widths = (sum(1 + 3 * (east_asian_width(letter) == "W") for letter in name) for name in names)
    return min(max(widths) / LETTERS_PER_INCH, WIDTH / 3)


def year_axis(axes: Any, most: int = 5) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="x", useOffset=False)


def name_rows(axes: Any, places: Any, names: Any, shown: bool) -> None:
    """Panels side by side share the first one's names, but each needs them when it stands alone."""
    axes.set_yticks(places, names)
    axes.tick_params(labelleft=shown)


def class_axis(axes: Any, names: list[str], link: str = " aged") -> None:
    """Names such as "males aged 2+" along x: each age that has room, and the rest once below."""
    kinds, _, ages = zip(*(name.rpartition(" aged ") for name in names), strict=True)
    letters = LETTERS_PER_INCH * axes.get_position().width * WIDTH / len(names)  # for each class
    shown, edge = {}, -1.0
    for place, age in enumerate(age.replace(" to ", "–\n") for age in ages):
        if place - (half := (max(map(len, age.split())) + 0.4) / letters / 2) >= edge or not place:
            shown[place], edge = age, place + half
    axes.set_xticks(list(shown), list(shown.values()))
    drop = 25 if "\n" in "".join(shown.values()) else 18
    for kind, members in groupby(range(len(names)), kinds.__getitem__):
        places = list(members)
        text = textwrap.fill(kind + link, round(letters * len(places)), break_long_words=False)
        where = {"xycoords": ("data", "axes fraction"), "textcoords": "offset points"}
        axes.annotate(
            text, (sum(places) / len(places), 0), (0, -drop), ha="center", va="top", **where
        )


def headroom(axes: Any, share: float = 0.3) -> None:
    """Space above the data for a legend."""
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + share * (high - low))
