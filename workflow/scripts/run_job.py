"""Run one job of the workflow. The rules call this; neflow.jobs.main does the work."""

import gc
import sys
from pathlib import Path

# Jobs are short and mostly import and draw, so collecting garbage only costs time.
gc.set_threshold(500_000)

# A conda environment lacks neflow, so the copy that Snakemake runs is offered to it.
WORKFLOW = Path(__file__).resolve().parents[1]
sys.path.append(str(WORKFLOW.parents[2] if WORKFLOW.parent.name == "bundle" else WORKFLOW))


def run(arguments: list[str]) -> int:
    from neflow.jobs import warm

    if arguments[0] == "--serve":
        from neflow.jobs.code import remember_sources

        # Jobs are checked against the code as it is imported now, whatever is edited later.
        remember_sources()
        from neflow.jobs.main import main
        from neflow.jobs.preloading import stages

        warm.serve(int(arguments[1]), stages(), main)
        return 0
    if (status := warm.hand_over(arguments)) is not None:
        return status
    from neflow.jobs.main import main

    return main(arguments)


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:]))
