"""From each published Ne/N to the default estimate, a bar for each change."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from neflow.drawing.style import BLUE, GREY, ORANGE, panels
from neflow.results import Result

TITLES = {"chough": "Islay chough", "sparrows": "House sparrows, mean of the populations"}
COLOURS = {"published": GREY, "reconstructed": BLUE, "simulated": ORANGE}
BARS_END = 0.70  # as a share of the figure
NOTES_AT = 1.03  # the column of σ²dg, T and provenance, as a share of the axis


def draw(result: Result) -> dict[str, Figure]:
    steps = result.tables["convention_steps"]
    figure, axes = panels(rows=len(TITLES), height=5.0, left=2.6)
    for axis, (study, title) in zip(axes, TITLES.items(), strict=True):
        box = axis.get_position()
        axis.set_position((box.x0, box.y0, BARS_END - box.x0, box.height))
        _bars(axis, steps[steps["study"] == study])
        axis.set(title=title, xlabel="Ne/N", xlim=(0, 1.17 * steps["ne_over_n"].max()))
    return {"convention_steps": figure}


def _bars(axis: Axes, steps: pd.DataFrame) -> None:
    bars = axis.barh(
        steps["step"],
        steps["ne_over_n"],
        color=steps["provenance"].map(COLOURS),
        hatch=["///" if word == "simulated" else "" for word in steps["provenance"]],
        edgecolor="white",
        height=0.7,
    )
    values = axis.bar_label(bars, fmt="%.2f", padding=3)
    axis.set_yticks(steps["step"], steps["change"])
    axis.invert_yaxis()
    axis.tick_params(axis="y", length=0)
    for end in (0, -1):
        values[end].set_fontweight("bold")
        axis.get_yticklabels()[end].set_fontweight("bold")
    place = axis.get_yaxis_transform()
    for row in steps.to_dict("records"):
        source = "SIMULATED" if row["provenance"] == "simulated" else row["provenance"]
        text = f"σ²dg {row['sigma2_dg']:.2f}   T {row['generation_time']:.2f}   {source}"
        axis.text(NOTES_AT, row["step"], text, transform=place, va="center", fontsize=7)
