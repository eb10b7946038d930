"""A figure as PNG, PDF and a small image for the page, stamped with its source."""

import io
import warnings

import pypdfium2
from matplotlib.figure import Figure
from PIL import Image

from neflow.drawing.png import as_png
from neflow.drawing.preview import Preview
from neflow.drawing.style import GREY, RED, shorten
from neflow.provenance import LABELS

DPI, PREVIEW_DPI, POINTS_PER_INCH = 200, 133, 72
PREVIEW_COLOURS = 128
LONGEST_TITLE = 44


def _stamp(figure: Figure, title: str, provenance: str | None) -> None:
    top = 1 - 0.1 / figure.get_figheight()
    figure.text(0.012, top, shorten(title, LONGEST_TITLE), va="top", size=10, weight="bold")
    if provenance:
        colour, weight = (RED, "bold") if provenance == "simulated" else (GREY, "normal")
        label = LABELS[provenance]
        figure.text(0.988, top, label, va="top", ha="right", color=colour, weight=weight)


def _as_pdf(figure: Figure) -> bytes:
    pdf = io.BytesIO()
    figure.savefig(pdf, format="pdf", dpi=DPI, metadata={"CreationDate": None})
    return pdf.getvalue()


def finish(figure: Figure, title: str, provenance: str | None) -> bytes:
    """Stamp the figure and make sure that it can be read. Returns the PDF, which that takes."""
    _stamp(figure, title, provenance)
    for axes in figure.axes:
        for axis in (axis for axis in (axes.xaxis, axes.yaxis) if not axis.get_label_text()):
            axis.set_label_coords(0, 0)  # This spares measuring the ticks to place an empty label.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pdf = _as_pdf(figure)
    if any("missing from" in str(each.message) for each in caught):
        from neflow.drawing.lettering import mend_letters

        mend_letters(figure)
        pdf = _as_pdf(figure)
    return pdf


def render(
    figure: Figure, title: str, provenance: str | None, file: str
) -> tuple[bytes, bytes, Preview]:
    """The PNG, the PDF and the preview."""
    pdf, preview = finish(figure, title, provenance), io.BytesIO()
    # Turning the PDF into pixels is several times quicker than drawing the figure again.
    page = pypdfium2.PdfDocument(pdf)[0]
    large, small = (
        page.render(scale=dpi / POINTS_PER_INCH, rev_byteorder=True) for dpi in (DPI, PREVIEW_DPI)
    )
    few_colours = small.to_pil().quantize(PREVIEW_COLOURS, Image.Quantize.FASTOCTREE)
    few_colours.save(preview, "webp", lossless=True, quality=0, method=1)
    return as_png(large.to_numpy(), DPI), pdf, Preview(preview.getvalue(), few_colours.size, file)
