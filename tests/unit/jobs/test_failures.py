"""A job or a command that cannot go on says why, without a traceback."""

import contextlib
import os

import pytest
from field_files import estimate, simulated_records, write
from in_process import QuickStudy

from neflow.analyses.declaring import Given
from neflow.analyses.demography import DEMOGRAPHY
from neflow.analyses.running import as_declared
from neflow.config.intake import read_project
from neflow.errors import InputError
from neflow.io.paths import existing
from neflow.jobs.main import main


@pytest.fixture
def study(tmp_path):
    study = QuickStudy(tmp_path / "study", sobol={"enabled": False})
    write(study.records / "a.csv", simulated_records(population="a"))
    with contextlib.chdir(study.folder):
        yield study


def first_job(study):
    run, (step, *_) = study.planned()
    return [run.steps.environment, step.fingerprint, step.key, "results"]


@pytest.mark.parametrize(
    ("error", "words"),
    [(MemoryError(), "ran out of memory"), (OSError(28, "No space left"), "disk has room")],
)
def test_the_machine_fails(study, monkeypatch, capsys, error, words):
    def fail(*_):
        raise error

    arguments = first_job(study)
    monkeypatch.setattr("neflow.analyses.demography.run.fit_population", fail)
    assert main(arguments) == 1
    said = capsys.readouterr().err
    assert words in said and "Traceback" not in said
    assert words in (study.folder / "results/work/logs/estimate_population/a.log").read_text()
    assert "estimate_population/a" in study.due()
    if isinstance(error, MemoryError):
        outcome = estimate(study.records)
        assert outcome.status == 1 and words in outcome.err


def test_a_disk_too_full_for_the_log(study, monkeypatch, capsys):
    def fail(*_):
        raise OSError(28, "No space left")

    arguments = first_job(study)
    monkeypatch.setattr("pathlib.Path.write_bytes", fail)
    assert main(arguments) == 1 and "disk has room" in capsys.readouterr().err


def test_a_tilde_that_names_no_user(study):
    study.configure(results="~no_such_user")
    (study.folder / "config/populations.csv").write_text(
        "population,records\n*,~no_such_user.csv\n"
    )
    assert str(study.start().places.root) == "~no_such_user"
    with pytest.raises(InputError, match="no such file"):
        existing("~no_such_user.csv")


@pytest.mark.parametrize("pattern", ["data/*/*.csv", "data/**/*.csv", "data/**"])
def test_a_glob_names_a_folder_that_it_cannot_enter(study, monkeypatch, pattern):
    def scandir(path, real=os.scandir):  # Permissions would not stop root.
        if str(path).rstrip("/").endswith("closed"):
            raise PermissionError(13, "Permission denied")
        return real(path)

    write(study.folder / "data/closed/b.csv", simulated_records(population="b"))
    monkeypatch.setattr(os, "scandir", scandir)
    with pytest.raises(InputError, match="closed: this folder cannot be read"):
        existing(pattern)


@pytest.mark.parametrize("name", ["jobs/read_inputs/a.pickle", "plan.json"])
def test_the_cache_is_cut_short_during_a_run(study, capsys, name):
    arguments = first_job(study)
    path = study.folder / "results/work" / name
    path.write_bytes(path.read_bytes()[:100])
    assert main(arguments) == 1 and "Start Snakemake again" in capsys.readouterr().err
    assert main(first_job(study)) == 0


def test_an_analysis_cannot_use_what_it_has_not_declared(study):
    (population,) = read_project(study.start().project).populations
    subject = as_declared(DEMOGRAPHY, population, {})
    assert DEMOGRAPHY.run(subject, Given(brief=True)).tables
    for use in (lambda: subject.settings.reading.sheet, lambda: subject.sightings["id"]):
        with pytest.raises(LookupError, match="does not declare"):
            use()
