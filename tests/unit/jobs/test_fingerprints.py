"""A job is due only if its own rows, settings or code changed, or one of its files did."""

import contextlib
import hashlib
import shutil
from pathlib import Path

import pytest
from field_files import simulated_records, write
from in_process import QuickStudy
from studies import QUICK

from neflow.analyses.replication import REPLICATION
from neflow.analyses.replication.published import read_chough, read_sparrow_standins
from neflow.errors import ChangedError
from neflow.io.files import expecting
from neflow.jobs import code
from neflow.jobs.places import READ
from neflow.paths import LIBRARY, RESOURCES

SHEET = """\
population,study,provenance,records,genotypes,life_table
a,birds,simulated,data/records,data/a.gen,data/life.csv
b,birds,simulated,data/records,,
"""
LIFE = "age,survival,fecundity\n1,0.5,1\n2,0.5,2\n3,0,2\n"
PUBLISHING = {"collect_results", "collect_other_tables", "write_report", "write_workbook"}
ACROSS = {"draw_overview/ne_over_n", "regress_density/birds", "assess_study/birds"}
DEFAULTS = QUICK | {"decisions": {"enabled": False}, "genetics": {"pair_tests_up_to": 0}}
A, B = (simulated_records(seed, population=name) for seed, name in enumerate("ab"))


def jobs(rule, *populations):
    return {f"{rule}/{population}" for population in populations}


ALL_OF_B = jobs("estimate_population", "b") | jobs("advise_population", "b") | ACROSS


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    study = QuickStudy(tmp_path_factory.mktemp("first") / "study")
    study.configure(defaults=DEFAULTS)
    write(study.records / "a.csv", A), write(study.records / "b.csv", B)
    shutil.copy(RESOURCES / "chough/genotypes_simulated.gen", study.folder / "data/a.gen")
    (study.folder / "data/life.csv").write_text(LIFE)
    (study.folder / "config/populations.csv").write_text(SHEET)
    study.work()
    assert study.table("notices").query("level == 'error'").empty
    return study


@pytest.fixture
def study(finished, tmp_path):
    return finished.copy(tmp_path / "study")


def test_a_copied_study_has_nothing_to_do(study):
    assert study.due() == set()


def test_each_population_has_plain_tables_of_its_own(finished):
    own = (finished.folder / "results/populations/b/classes.csv").read_bytes().splitlines()
    header, *rows = finished.tables()["classes.csv"].splitlines()
    assert own == [header, *(row for row in rows if row.startswith(b"b,"))] and len(own) == 5


def test_an_edited_record(study):
    write(study.records / "b.csv", B.assign(recruits=B["recruits"].replace(1, 2)))
    assert study.due() == ALL_OF_B | PUBLISHING


def test_a_new_population_changes_no_other_numbers(study, finished):
    write(study.records / "0.csv", simulated_records(5, population="0"))
    (study.folder / "config/populations.csv").write_text(SHEET + "0,birds,simulated,data/records\n")
    assert study.due() == {job.replace("n/b", "n/0") for job in ALL_OF_B} | PUBLISHING
    study.work()
    for name in ("populations.csv", "classes.csv", "cells.csv", "history.csv"):
        assert set(finished.tables()[name].splitlines()) < set(study.tables()[name].splitlines())


def test_rows_that_only_moved_to_another_file(study):
    (study.records / "b.csv").rename(study.records / "c.csv")
    assert study.due() == PUBLISHING


def test_an_edited_genotype_file(study):
    path = study.folder / "data/a.gen"
    path.write_text(path.read_text().replace("sim01", "sim00"))
    assert study.due() == {"check_markers/a", "compare_ne/a"} | PUBLISHING


@pytest.mark.parametrize(
    ("population", "change", "due"),
    [
        ("b", {"age_classes": 3}, ALL_OF_B),
        ("b", {"sobol": {"resamples": 101}}, {"estimate_population/b"}),
        ("b", {"life_table": {"cohort_size": 5}}, {"advise_population/b"}),
        ("a", {"genetics": {"mating": "monogamy"}}, {"check_markers/a", "compare_ne/a"}),
        ("a", {"abc": {"simulations": 9000}, "states": {"draws": 0}}, set()),
    ],
)
def test_a_changed_setting(study, population, change, due):
    study.configure(populations={population: change})
    assert study.due() == due | PUBLISHING


@pytest.fixture
def edit_code(monkeypatch):
    def forget():
        code.code_digest.cache_clear(), code.checksums_in.cache_clear()

    def edit(name):
        assert (LIBRARY / name).is_file()
        for function in ("_checksum", "checksum"):
            real = getattr(code, function)
            monkeypatch.setattr(
                code, function, lambda path, real=real: real(path) + "x" * (path == LIBRARY / name)
            )
        forget()

    yield edit
    monkeypatch.undo()
    forget()


@pytest.mark.parametrize(
    ("name", "due"),
    [
        ("reporting/templates/report.css", {"write_report"}),
        ("reporting/spreadsheet.py", {"write_workbook"}),
        ("analyses/demography/words.yaml", PUBLISHING),
        ("analyses/demography/figures.py", jobs("estimate_population", *"ab") | PUBLISHING),
        ("genetics/ld_pairs.py", {"check_markers/a", "compare_ne/a"} | PUBLISHING),
        ("demography/repeatability.py", jobs("advise_population", *"ab") | PUBLISHING),
        ("demography/states.py", set()),
        ("cli/estimate.py", set()),
    ],
)
def test_edited_code(study, edit_code, name, due):
    edit_code(name)
    assert study.due() == due


@pytest.mark.parametrize(
    ("name", "due"),
    [
        ("populations/b/classes.csv", "estimate_population/b"),
        ("figures/a-genetics.pdf", "check_markers/a"),
        ("tables/markers.csv", "collect_other_tables"),
        ("tables/history.csv", "collect_results"),
        ("work/jobs/estimate_population/a.demography.pickle", "estimate_population/a"),
    ],
)
@pytest.mark.parametrize("harm", ["deleted", "cut short"])
def test_a_harmed_file_is_made_again_by_its_own_job(study, finished, name, due, harm):
    path = study.folder / "results" / name
    path.unlink() if harm == "deleted" else path.write_bytes(path.read_bytes()[:40])
    assert study.due() == {due}
    if harm == "cut short" and "pickle" not in name:
        study.work()
        assert path.read_bytes() == (finished.folder / "results" / name).read_bytes()


@pytest.mark.parametrize("name", ["plan.json", "jobs/read_inputs/a.pickle"])
def test_a_damaged_cache_of_the_inputs_is_made_again(study, name):
    (study.folder / "results/work" / name).write_bytes(b"{")
    assert study.due() == set()


def test_a_file_edited_while_its_job_waits_leaves_no_result(study, finished):
    study.configure(populations={"a": {"life_table": {"cohort_size": 10}}})
    with contextlib.chdir(study.folder):
        run, steps = study.planned()
        (study.folder / "data/life.csv").write_text(LIFE.replace("0.5", "0.9"))
        with pytest.raises(ChangedError, match="data/life.csv changed during the run"):
            study.do(run, next(step for step in steps if step.key == "advise_population/a"))
    (study.folder / "data/life.csv").write_text(LIFE)
    study.work()
    ratios = study.table("life_table")["ne_over_n"]
    assert ratios.tolist() == finished.table("life_table")["ne_over_n"].tolist()


@pytest.mark.parametrize("harm", ["edited", "absent", "added"])
def test_records_that_change_before_they_are_read_leave_no_plan(study, harm):
    study.configure(populations={"b": {"age_classes": 3}})
    with contextlib.chdir(study.folder):
        run = study.start()
        step = run.step(READ)
        if harm == "absent":
            (study.records / "b.csv").unlink()
        else:
            write(study.records / ("b.csv" if harm == "edited" else "c.csv"), B.head(50))
        with pytest.raises(ChangedError, match="data/records"):
            study.do(run, step)
        assert not run.receipts.is_current(step.key, step.fingerprint)


def test_a_huge_stray_file_is_refused_without_being_read(study, monkeypatch):
    with (study.records / "video.mov").open("wb") as file:
        file.truncate(60_000_000_000)
    real = hashlib.file_digest

    def digest_small_files(file, name):
        assert not file.name.endswith(".mov")
        return real(file, name)

    monkeypatch.setattr(hashlib, "file_digest", digest_small_files)
    study.work()
    assert study.table("notices")["message"].str.contains("video.mov: the file is over").sum() == 2


def test_the_replication_reads_no_file_of_the_bundled_studies():
    declared = code.checksums_in(*REPLICATION.files)
    with expecting(declared):
        assert len([read_chough(RESOURCES), *read_sparrow_standins(RESOURCES)]) == 14
    assert {Path(path).parent.name for path in declared} == {"published", "replication", "schemas"}


def test_the_replications_records_are_the_bundled_studies_own():
    for path in (RESOURCES / "replication").iterdir():
        original = f"chough/{path.name}".replace("chough/sparrow_", "sparrows/")
        assert path.read_bytes() == (RESOURCES / original).read_bytes()
