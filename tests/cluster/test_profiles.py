"""A small study goes through each profile on a real Slurm, and gives a local run's tables."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from cluster.slurm_node import PATIENCE, wait_for

from neflow.paths import RESOURCES

pytestmark = pytest.mark.cluster

PROGRAMS = Path(sys.executable).parent
STUDY = "Studie på øya"
RECORDS = "data/records_simulated.csv"
# The profiles are used as they are shipped, but ask sooner and keep the logs.
OPTIONS = {
    "slurm": ["--slurm-init-seconds-before-status-checks=2", "--slurm-keep-successful-logs"],
    "generic": ["--seconds-between-status-checks=2"],
}
CONFIG = """\
sample_sheet: config/populations.csv
defaults:
  bootstrap: {replicates: 100}
  sobol: {base_sample: 256, resamples: 100}
"""
SHEET = f"""\
population,study,provenance,records,genotypes
Indre Kvarøy,Islands,simulated,{RECORDS},
Aldra,Islands,simulated,{RECORDS},
Nesøy,Islands,simulated,{RECORDS},data/genotypes_simulated.gen
"""


def snakemake(profile=None):
    how = ["--profile", f"profiles/{profile}", *OPTIONS[profile]] if profile else ["--cores=2"]
    return [PROGRAMS / "snakemake", *how]


def new_study(parent):
    study = parent / STUDY
    subprocess.run([PROGRAMS / "neflow", "init", study], check=True)
    (study / "config/config.yaml").write_text(CONFIG, encoding="utf-8")
    (study / "config/populations.csv").write_text(SHEET, encoding="utf-8")
    (study / "data").mkdir(exist_ok=True)
    shutil.copy(RESOURCES / "sparrows/records_simulated.csv", study / RECORDS)
    shutil.copy(RESOURCES / "chough/genotypes_simulated.gen", study / "data")
    return study


def changed_copy(study, parent):
    """The finished study, with one more recruit on Indre Kvarøy in the file that all share."""
    copy = shutil.copytree(study, parent / STUDY)
    records = pd.read_csv(copy / RECORDS)
    records.loc[records["population"].eq("Indre Kvarøy").idxmax(), "recruits"] += 1
    records.to_csv(copy / RECORDS, index=False)
    return copy


def tables(study):
    return {path.name: path.read_bytes() for path in (study / "results/tables").iterdir()}


def log_of(job, study):
    """The output that Slurm captured."""
    (log,) = (study / ".snakemake").rglob(f"{job.id}.log")
    return log.read_text(encoding="utf-8")


def made_by(job, study):
    """The populations' results that a job made."""
    pattern = r"output: results/work/jobs/(\w+)/(\w+)\.done"
    return set(re.findall(pattern, log_of(job, study)))


def main_steps(*populations):
    return {
        (step, population)
        for population in populations
        for step in ("estimate_population", "advise_population")
    }


@pytest.fixture(scope="module")
def local(node, tmp_path_factory):
    study = new_study(tmp_path_factory.mktemp("local"))
    node.run(*snakemake(), folder=study)
    assert node.jobs(study) == []
    estimates = pd.read_csv(study / "results/tables/populations.csv", index_col="name")
    assert estimates.loc[["Indre Kvarøy", "Aldra", "Nesøy"], "ne_over_n_low"].gt(0).all()
    assert "error" not in set(pd.read_csv(study / "results/tables/notices.csv")["level"])
    return study


@pytest.fixture(scope="module")
def local_changed(node, local, tmp_path_factory):
    study = changed_copy(local, tmp_path_factory.mktemp("local"))
    node.run(*snakemake(), folder=study)
    assert tables(study)["populations.csv"] != tables(local)["populations.csv"]
    return study


@pytest.fixture(scope="module", params=OPTIONS)
def profile(request):
    return request.param


@pytest.fixture(scope="module")
def finished(node, profile, tmp_path_factory):
    study = new_study(tmp_path_factory.mktemp(profile))
    node.run(*snakemake(profile), folder=study)
    return study


def test_tables_are_those_of_a_local_run(finished, local):
    assert tables(finished) == tables(local)


def test_small_steps_share_a_job_or_stay_local(node, finished):
    jobs = node.jobs(finished)
    assert [job.state for job in jobs] == ["COMPLETED"] * 2
    assert sorted((made_by(job, finished) for job in jobs), key=len) == [
        {("check_markers", "nesoy")},
        main_steps("indre_kvaroy", "aldra", "nesoy"),
    ]


def test_a_finished_study_submits_nothing(node, profile, finished):
    before = node.jobs(finished)
    node.run(*snakemake(profile), folder=finished)
    assert node.jobs(finished) == before


def test_only_a_changed_population_is_submitted(node, profile, finished, local_changed, tmp_path):
    study = changed_copy(finished, tmp_path)
    node.run(*snakemake(profile), folder=study)
    assert [made_by(job, study) for job in node.jobs(study)] == [main_steps("indre_kvaroy")]
    assert tables(study) == tables(local_changed)


def test_a_killed_job_is_retried_with_more(node, profile, finished, local_changed, tmp_path):
    study = changed_copy(finished, tmp_path)
    run = node.start(*snakemake(profile), folder=study)

    def running():
        assert run.poll() is None, "Snakemake ended before a job ran"
        return [job.id for job in node.jobs(study) if job.state == "RUNNING"]

    node.run("scancel", *wait_for(running, "a job to start"))
    assert run.wait(PATIENCE) == 0
    killed, retry = node.jobs(study)
    assert (killed.state, retry.state) == ("CANCELLED", "COMPLETED")
    assert (retry.megabytes, retry.minutes) == (2 * killed.megabytes, 4 * killed.minutes)
    assert tables(study) == tables(local_changed)


def test_a_job_refuses_settings_that_changed_while_it_waited(node, profile, finished, tmp_path):
    study = changed_copy(finished, tmp_path)
    node.run("scontrol", "update", "partition=main", "state=down")
    try:
        run = node.start(*snakemake(profile), "--retries=0", folder=study)
        wait_for(lambda: node.jobs(study) or run.poll() is not None, "a job to be submitted")
        before = set(study.glob("results/work/**/*.pickle"))
        (study / "config/config.yaml").write_text(CONFIG + "  sex_ratio: 0.4\n", encoding="utf-8")
    finally:
        node.run("scontrol", "update", "partition=main", "state=up")
    assert run.wait(PATIENCE) != 0
    (job,) = node.jobs(study)
    assert "changed during the run" in log_of(job, study)
    assert set(study.glob("results/work/**/*.pickle")) == before
