"""How many parents were assigned, and on what evidence."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from neflow.drawing import style
from neflow.results import Result


def draw(result: Result) -> dict[str, Figure]:
    figure, (rates, scores) = style.panels(1, 2)
    years = result.tables["parentage_years"]
    for role, sex, marker in (("mother", "F", "o"), ("father", "M", "s")):
        rows = years[years["role"] == role]
        line = {"color": style.SEX_COLOURS[sex], "marker": marker, "markersize": 4}
        rates.plot(rows["birth_year"], rows["assignment_rate"], label=f"{role.title()}s", **line)
    rates.set(title="Assignment rate", xlabel="Birth year", ylabel="Assigned", ylim=(-0.03, 1.03))
    rates.set_xlim(years["birth_year"].min() - 0.5, years["birth_year"].max() + 0.5)
    rates.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    rates.ticklabel_format(axis="x", useOffset=False)
    rates.yaxis.set_major_formatter(PercentFormatter(1))
    rates.legend()

    parents = result.tables["parentage"].query("likeliest != ''")
    assigned = parents["parent"] != ""
    scores.hist(
        [parents["lod"][assigned], parents["lod"][~assigned]],
        bins=30,
        histtype="stepfilled",
        stacked=True,
        color=[style.GREEN, style.GREY],
        label=["Assigned", "Not assigned"],
    )
    scores.set(title="Likeliest candidates", xlabel="LOD score", ylabel="Parents")
    scores.margins(y=0.2)
    scores.legend(loc="upper left", ncols=2)
    return {"parentage": figure}
