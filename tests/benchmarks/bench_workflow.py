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


def seconds(folder, *arguments):
    start = time.perf_counter()
    studies.run(["snakemake", *arguments, "--cores", "2"], folder)
    return time.perf_counter() - start


def in_start_ups(name, toy, work, at_most, repeats=1):
    """The median of `work()`, each against start-ups just before and after, as speed drifts."""
    times, ratios = [], []
    for _ in range(repeats):
        before = [seconds(toy), seconds(toy)]
        times.append(work())
        ratios.append(times[-1] / statistics.mean([*before, seconds(toy), seconds(toy)]))
    name = f"{name} ({statistics.median(times):.1f} s)"
    return Measure(name, statistics.median(ratios), "start-ups", at_most=at_most)


def from_nothing(folder, *targets):
    for made in ("results", ".snakemake"):
        shutil.rmtree(folder / made, ignore_errors=True)
    return seconds(folder, *targets)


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
        toy, folder = Path(scratch), Path(scratch) / "study"
        (toy / "Snakefile").write_text('rule toy:\n    output: touch("done")\n')
        seconds(toy)
        yield Measure("a start-up", seconds(toy), "s")
        neflow("init", "--example", folder)
        yield in_start_ups("core", toy, lambda: from_nothing(folder, "core"), 18, 3)
        assert len(pd.read_csv(folder / "results/tables/populations.csv")) == 19
        yield Measure("core, largest job", job_costs(folder)["megabytes"].max(), "MB", at_most=500)
        yield in_start_ups("everything", toy, lambda: from_nothing(folder), 60)
        yield in_start_ups("nothing to do", toy, lambda: seconds(folder), 1.5, 5)
        yield in_start_ups("one record edited", toy, lambda: after_an_edit(folder), 7, 5)
        for job, (cost, memory) in job_costs(folder).iterrows():
            yield Measure(f"job {job} ({cost:.1f} s)", memory, "MB", at_most=1000)
