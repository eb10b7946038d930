"""Run the benchmarks on one thread, and print each measure beside its target."""

import argparse
import importlib
import os
import sys
from pathlib import Path


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path.append(str(Path(__file__).parents[1]))
    known = sorted(path.stem[6:] for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(known)}; default: all")
    parser.add_argument("--neestimator", type=Path, help="NeEstimator 2.1's executable")
    parser.add_argument("--pedigree-graph", type=Path, help="a Python that has that package")
    options = parser.parse_args()
    missed = 0
    for topic in options.topics or known:
        for measure in importlib.import_module(f"bench_{topic}").run(options):
            bounds = {"at least": measure.at_least, "at most": measure.at_most}
            target = "".join(f"{word} {x:g}" for word, x in bounds.items() if x is not None)
            verdict = f" ({target}: {'met' if measure.met else 'MISSED'})" if target else ""
            print(
                f"{topic}: {measure.name}: {measure.value:.4g} {measure.unit}{verdict}", flush=True
            )
            missed += not measure.met
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
