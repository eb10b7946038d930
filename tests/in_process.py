"""A study's jobs, run in this process as Snakemake would run them, which is far quicker."""

import contextlib

from studies import Study

from neflow.config.files import whole_config
from neflow.jobs.main import run_job
from neflow.jobs.places import COLLECT_REST, READ, REPORT, SHEETS
from neflow.jobs.run import Run


class QuickStudy(Study):
    def start(self):
        return Run(whole_config({}, [], {}))

    def do(self, run, step):
        run_job(run.places, step.key, run.steps.environment, step.fingerprint)

    def planned(self):
        """Read the inputs if need be. Returns the run, and its steps in an order that works."""
        run, steps = self.start(), {}
        if run.must_run(reading := run.step(READ)):
            run.keeper.keep_edits()
            self.do(run, reading)

        def ask(step):
            if step not in steps:
                run.must_run(step)
                for earlier in step.needs:
                    ask(earlier)
                steps[step] = None

        for job in (REPORT, SHEETS, COLLECT_REST):
            ask(run.step(job))
        return run, list(steps)

    def due(self):
        with contextlib.chdir(self.folder):
            run, steps = self.planned()
            return {step.key for step in steps if run.must_run(step)}

    def work(self):
        with contextlib.chdir(self.folder):
            run, steps = self.planned()
            for step in filter(run.must_run, steps):
                self.do(run, step)
