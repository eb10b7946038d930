"""Whole runs on 2 cores, in Snakemake start-ups: the time of a one-rule run with nothing to do."""

import re
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import pandas as pd
import studies
from field_files import neflow
from harness import Measure


def seconds(folder, *arguments, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        studies.run(["snakemake", *arguments, "--cores", "2"], folder)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def start_up(folder):
    folder.mkdir(exist_ok=True)
    (folder / "Snakefile").write_text('rule toy:\n    output: touch("done")\n')
    return seconds(folder, repeats=7)


def after_an_edit(folder):
    """One more recruit in the largest sparrow population, so the study is compared again too."""
    path = folder / "resources/sparrows/records_simulated.csv"
    records = pd.read_csv(path)
    records.loc[records["population"].eq("Hestmannøy").idxmax(), "recruits"] += 1
    records.to_csv(path, index=False)
    page = folder / "results/report.html"
    before, taken = page.read_bytes(), seconds(folder)
    assert page.read_bytes() != before
    return taken


def job_costs(folder):
    """Each kind of job's greatest processor time and memory, from the jobs' logs."""
    logs = folder / "results/work/logs"
    rows = [
        (log.relative_to(logs).parts[0].removesuffix(".log"), float(cost[1]), int(cost[2]))
        for log in logs.rglob("*.log")
        if (cost := re.search(r"([\d.]+) s of processor time, (\d+) MB", log.read_text()))
    ]
    return pd.DataFrame(rows, columns=["job", "seconds", "megabytes"]).groupby("job").max()


def run(options):
    with tempfile.TemporaryDirectory() as scratch:
        unit, folder = start_up(Path(scratch) / "toy"), Path(scratch) / "study"
        yield Measure("a start-up", unit, "s")
        neflow("init", "--example", folder)
        yield Measure("core", seconds(folder, "core") / unit, "start-ups", at_most=18)
        assert len(pd.read_csv(folder / "results/tables/populations.csv")) == 15
        yield Measure("core, largest job", job_costs(folder)["megabytes"].max(), "MB", at_most=500)
        shutil.rmtree(folder / "results")
        yield Measure("everything", seconds(folder) / unit, "start-ups", at_most=75)
        yield Measure("nothing to do", seconds(folder, repeats=5) / unit, "start-ups", at_most=1.5)
        edits = [after_an_edit(folder) / unit for _ in range(3)]
        yield Measure(
            "everything, one record edited", statistics.median(edits), "start-ups", at_most=7
        )
        for job, (cost, memory) in job_costs(folder).iterrows():
            yield Measure(f"job {job} ({cost:.1f} s)", memory, "MB", at_most=1000)
