"""The LD estimate, beside NeEstimator 2.1 if its executable is given, and relatedness."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from genotype_examples import drifted, unrelated
from harness import Measure, cpu_seconds, peak_megabytes, run_measured

from neflow.genetics.ld import estimate_ld
from neflow.io.genotypes.formats import read_genotypes
from neflow.io.genotypes.genepop import write_genepop

NEFLOW = Path(sys.executable).with_name("neflow")
# NeEstimator's batch mode adds threshold 0 to any other, so 0 is the only one it runs alone.
PCRIT = 0


def time_neestimator(executable, folder, jackknife):
    """Its processor seconds, and its r²."""
    # Method, thresholds and their values, table, intervals, mating, three limits, output, input.
    settings = [1, 1, PCRIT, 1, int(jackknife), 0, 0, 0, 0, "peer.txt", "simulated.gen"]
    (folder / "settings.txt").write_text("".join(f"{value}\n" for value in settings))
    seconds, _ = run_measured([executable.resolve(), "c:settings.txt"], cwd=folder)
    report = (folder / "peer.txt").read_text()
    return seconds, float(report.split("OverAll r^2 =")[1].split()[0])


def compare(options, path, jackknife, target):
    def work():
        return estimate_ld(read_genotypes(path)[0][0], PCRIT, jackknife=jackknife)

    label = f"200 x 2,000 SNPs {'with' if jackknife else 'without'} the jackknife"
    command = [
        NEFLOW,
        "ld",
        path,
        "--pcrit",
        str(PCRIT),
        *([] if jackknife else ["--no-jackknife"]),
    ]
    ours = {
        "reading and estimating": lambda: cpu_seconds(work, repeats=3),
        "whole command": lambda: min(run_measured(command)[0] for _ in range(3)),
    }
    # A machine's speed drifts, so the two programs take turns, and the median ratio is reported.
    own, peer = {name: [] for name in ours}, []
    for _ in range(1 if jackknife else 5):
        for name, timed in ours.items():
            own[name].append(timed())
        if options.neestimator:
            seconds, r2 = time_neestimator(options.neestimator, path.parent, jackknife)
            peer.append(seconds)
    for name, seconds in own.items():
        yield Measure(f"{label}, {name}", np.median(seconds), "s")
    if peer:
        yield Measure(f"{label}, NeEstimator", np.median(peer), "s")
        yield Measure(f"{label}, difference in r2", abs(work().r2 - r2), "", at_most=1e-5)
        for name, seconds in own.items():
            times = np.median(np.divide(peer, seconds))
            yield Measure(f"{label}, speed-up, {name}", times, "times", at_least=target)


def run(options):
    rng = np.random.default_rng(1)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.gen"
        write_genepop(path, "Simulated SNPs", drifted(rng, 200, 200, [2] * 2000))
        yield from compare(options, path, jackknife=False, target=20)
        yield from compare(options, path, jackknife=True, target=5)

        write_genepop(path, "Simulated microsatellites", drifted(rng, 100, 200, [8] * 15))
        seconds, _ = run_measured([NEFLOW, "relatedness", path])
        yield Measure("All pairs of 200 animals at 15 loci, triadic", seconds, "s", at_most=60)

        write_genepop(path, "Simulated SNPs", unrelated(rng, 200, [2] * 20_000, 0.05, evenness=5))
        label = "200 x 20,000 SNPs, 5% missing, with the jackknife"
        code = f"from neflow.cli import main; main(['ld', {str(path)!r}])"
        before = os.times()
        yield Measure(f"{label}, peak memory", peak_megabytes(code), "MB", at_most=2000)
        yield Measure(label, sum(os.times()[2:4]) - sum(before[2:4]), "s")
