"""Heterozygosity of each locus, and the LD estimate at each allele threshold."""

from matplotlib.figure import Figure

from neflow.analyses.genetics.run import GeneticsResult
from neflow.drawing.ne_axis import plot_estimates
from neflow.drawing.style import BLUE, GREY, RED, panels
from neflow.intervals import ENDS

MANY_POINTS = 200


def draw(result: GeneticsResult) -> dict[str, Figure]:
    if "markers" not in result.tables:
        return {}
    figure, axes = panels(columns=1 + ("ld" in result.tables), gap=0.9)
    markers = result.tables["markers"]
    failed = markers["p_bonferroni"] < result.alpha
    many = len(markers) > MANY_POINTS
    axes[0].plot([0, 1], [0, 1], color=GREY, linewidth=0.6)
    for loci, colour, shape, label in (
        (markers[~failed], BLUE, "o", None),
        (markers[failed], RED, "x", "Out of Hardy-Weinberg"),
    ):
        axes[0].plot(
            loci["he"],
            loci["ho"],
            shape,
            color=colour,
            markersize=2 if many else 4,
            rasterized=many,
            label=label,
        )
    if failed.any():
        axes[0].legend(loc="lower right")
    axes[0].set(title="Heterozygosity of each locus", xlabel="Expected", ylabel="Observed")
    if "ld" in result.tables:
        table = result.tables["ld"].sort_values("pcrit", ascending=False)
        labels = [f"{pcrit:g}" for pcrit in table["pcrit"]]
        corrected = table.assign(**{f"ne{end}": table[f"ne_corrected{end}"] for end in ENDS})
        plot_estimates(
            axes[1], corrected, labels, [BLUE if main else GREY for main in table["main"]]
        )
        axes[1].set(title="Ne from linkage disequilibrium", ylabel="Lowest allele frequency used")
    return {"genetics": figure}
