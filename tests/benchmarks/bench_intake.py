"""Reading and estimating one and ten million simulated records, against read_csv and a studbook."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from harness import Measure, against, peak_megabytes

from neflow.api import estimate


def simulated(rows):
    from neflow.simulation import LifeHistory, Rates, simulate

    life = LifeHistory(
        Rates(0.5, 1.02, dispersion=0.8), Rates(0.5, dispersion=0.8), capacity=rows // 20
    )
    return simulate(life, rows // 20, 21, np.random.default_rng(1), first_year=2000)


def write_studbook(path, rows):
    """With dates. It expands to the records that `write_records` writes, and a season more."""
    run, rng = simulated(rows), np.random.default_rng(2)
    records, book = run.records(), run.pedigree()
    died = book["id"].map(records[records["survived"] == 0].set_index("id")["year"])

    def dates(years):
        days = pd.to_timedelta(rng.integers(365, size=len(years)), unit="D")
        return pd.to_datetime(years, format="%Y") + days

    book = book.assign(birth_date=dates(book.pop("birth_year")), death_date=dates(died))
    book["first_seen"] = pd.Series(2000, book.index, "Int64").where(book["mother"] == "")
    book.assign(population="Simulated").to_csv(path, index=False)


def studbook(folder):
    paths = Path(folder) / "book.csv", Path(folder) / f"{10**6}.csv"
    write_studbook(paths[0], 10**6)
    yield Measure("records from a studbook", read_and_estimate(paths[0])["n_records"][0], "records")
    _, times = against(*(partial(read_and_estimate, path) for path in paths), 5)
    yield Measure("that studbook against its records", times, "times", at_most=2)
    peak = peak_megabytes(f"import bench_intake as b; b.read_and_estimate({str(paths[0])!r})")
    yield Measure("that studbook, peak memory", peak, "MB", at_most=1000)


def write_records(path, rows):
    """With ids, and about two records an animal."""
    records = simulated(rows).records()
    records.head(rows).drop(columns="state").astype({"age": int}).assign(
        population="Simulated"
    ).to_csv(path, index=False)


def read_and_estimate(path):
    with warnings.catch_warnings(action="ignore"):
        return estimate(path)


def run(options):
    seconds, memory = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        for rows, repeats in ((10**6, 5), (10**7, 3)):
            path = Path(folder) / f"{rows}.csv"
            write_records(path, rows)
            work, peer = partial(read_and_estimate, path), partial(pd.read_csv, path)
            seconds[rows], times = against(work, peer, repeats)
            memory[rows] = peak_megabytes(
                f"import bench_intake as b; b.read_and_estimate({str(path)!r})"
            )
            yield Measure(f"{rows:,} records", seconds[rows], "s")
            yield Measure(f"{rows:,} records against read_csv", times, "times", at_most=5)
            yield Measure(f"{rows:,} records, peak memory", memory[rows], "MB", at_most=rows / 1000)
        yield from studbook(folder)
    yield Measure("time for ten times the records", seconds[10**7] / seconds[10**6], "times")
