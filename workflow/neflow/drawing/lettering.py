"""Names in scripts that the usual font lacks, such as Chinese, must not be drawn as boxes."""

import logging
import re
from collections.abc import Iterator
from functools import cache

from anyascii import anyascii
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from neflow.names import told_apart
from neflow.provenance import LABELS

USUAL = "DejaVu Sans"
# One of these has a box for every letter, and the others have pictures that a PDF cannot hold.
UNFIT = ("Last Resort", "LastResort", "Emoji")
PROVENANCE = re.compile(rf" \(({'|'.join(LABELS)})\)$")  # It may follow a name in a label.

# Matplotlib warns of each font that lacks the weight asked for, but the nearest will do here.
logging.getLogger(font_manager.__name__).addFilter(
    lambda record: "Failed to find font weight" not in str(record.msg)
)


def _has(family: str, letters: set[str]) -> set[str]:
    try:
        path = font_manager.findfont(
            font_manager.FontProperties(family=[family]), fallback_to_default=False
        )
        font = font_manager.get_font(path)
    except (OSError, RuntimeError, ValueError):  # It is damaged, or has been removed.
        return set()
    return {letter for letter in letters if font.scalable and font.get_char_index(ord(letter))}


@cache
def _installed() -> list[str]:
    names = {font.name for font in font_manager.fontManager.ttflist}
    fit = (name for name in names if not any(word in name for word in UNFIT))
    return sorted(fit, key=lambda name: ("Sans" not in name, name))


def _fonts_for(lacking: set[str]) -> Iterator[str]:
    """Each is the font with the most of the letters that are left, and takes them out."""
    found = {family: _has(family, lacking) for family in _installed()}
    while (
        found and found[best := max(found, key=lambda name: len(found[name] & lacking))] & lacking
    ):
        lacking -= found.pop(best)
        yield best


def mend_letters(figure: Figure) -> None:
    """Use other fonts of this computer, or else Latin letters. The figure has been drawn once."""
    texts = figure.findobj(Text)
    lacking = {letter for text in texts for letter in text.get_text()} - {"\n"}
    lacking -= _has(USUAL, lacking)
    families = [USUAL, *_fonts_for(lacking)]
    latin = {letter: anyascii(letter) for letter in lacking}
    names = (PROVENANCE.sub("", text.get_text()) for text in texts)
    table, apart = str.maketrans(latin), told_apart(names, latin)

    def spelt(text: str) -> str:
        name = PROVENANCE.sub("", text)
        return (apart.get(name, name) + text.removeprefix(name)).translate(table)

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        labels = axis.get_major_formatter().format_ticks(list(places := axis.get_majorticklocs()))
        if lacking.intersection("".join(labels)):
            axis.set_ticks(places, list(map(spelt, labels)))
    for text in texts:
        text.set(text=spelt(text.get_text()), fontfamily=families)
