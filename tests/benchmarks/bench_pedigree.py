"""Inbreeding against the pedigree-graph package, and the memory of the whole analysis."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import Measure, cpu_seconds, peak_megabytes

from neflow.pedigree.graph import Pedigree
from neflow.pedigree.kinship import inbreeding
from neflow.pedigree.parents import UNKNOWN

EACH, GENERATIONS = 2500, 20
PEER = """
import sys, time, numpy as np
from pedigree_graph import PedigreeGraph
mothers, fathers = np.load(sys.argv[1]).T.copy()
start = time.process_time()
ids = np.arange(len(mothers))
graph = PedigreeGraph.from_arrays(ids=ids, mother_ids=mothers, father_ids=fathers)
print(graph.inbreeding().sum(), time.process_time() - start)
"""


def random_mating():
    """Simulated. Females are even and males odd."""
    rng = np.random.default_rng(0)
    pairs = 2 * rng.integers(EACH // 2, size=(GENERATIONS - 1, EACH, 2)) + [0, 1]
    pairs += EACH * np.arange(GENERATIONS - 1)[:, None, None]
    return np.vstack([np.full((EACH, 2), UNKNOWN), *pairs])


def run(options):
    parents, found = random_mating(), []
    own = cpu_seconds(lambda: found.append(inbreeding(Pedigree.sorted(parents)[0])), 2)
    yield Measure(f"inbreeding of {len(parents):,} animals", own, "s")
    with tempfile.TemporaryDirectory() as folder:
        if options.pedigree_graph:
            np.save(path := Path(folder, "parents.npy"), parents)
            printed = subprocess.check_output([options.pedigree_graph, "-c", PEER, path])
            total, seconds = map(float, printed.split())
            yield Measure("the sums of F differ by", abs(total - found[0].sum()), "", at_most=1e-6)
            yield Measure("faster than pedigree-graph", seconds / own, "times", at_least=1)
        table = pd.DataFrame(
            parents + 1, columns=["mother", "father"], index=np.arange(len(parents)) + 1
        )
        table.to_csv(path := Path(folder, "pedigree.csv"), index_label="id")
        code = f"from neflow.cli import main; assert main(['pedigree', {str(path)!r}]) == 0"
        yield Measure(
            "all measures, by `neflow pedigree`", peak_megabytes(code), "MB", at_most=2000
        )
