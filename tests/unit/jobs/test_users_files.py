"""neflow replaces and deletes only what it wrote."""

import contextlib
import shutil

import pytest
from field_files import simulated_records, write
from in_process import QuickStudy

from neflow.config.intake import read_project
from neflow.errors import NeflowError
from neflow.jobs.known_ids import known_ids

OFF = {"enabled": False}
LIGHT = {"bootstrap": {"replicates": 0}, "sobol": OFF, "decisions": OFF, "repeatability": OFF}
A, B = (simulated_records(seed, population=name) for seed, name in enumerate("ab"))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    study = QuickStudy(tmp_path_factory.mktemp("first") / "study", **LIGHT)
    write(study.records / "a.csv", A), write(study.records / "b.csv", B)
    study.work()
    return study


@pytest.fixture
def study(finished, tmp_path):
    return finished.copy(tmp_path / "study")


def save(study, name):
    (study.folder / name).parent.mkdir(parents=True, exist_ok=True)
    (study.folder / name).write_text("mine")
    return study.folder / name


def set_aside(study):
    return [path.read_bytes() for path in (study.folder / "results/set_aside").rglob("*.*")]


def test_a_removed_population_takes_only_neflows_files_with_it(study):
    names = ["figures/map.png", "figures/b-mine.png", "tables/parentage.csv", "work/notes.txt"]
    mine = [save(study, f"results/{name}") for name in [*names, "populations/b/notes.txt"]]
    mine.append(save(study, "results/populations/b/annual.csv"))  # neflow's, but edited
    (study.records / "b.csv").unlink()
    study.configure(defaults=LIGHT | {"life_table": OFF})
    study.work()
    assert {path.read_text() for path in mine} == {"mine"}
    results = study.folder / "results"
    left = {path for path in results.glob("[fpt]*/**/*") if path.is_file()} - set(mine)
    assert not [
        p for p in left if "b" in (p.parent.name, p.name[:2].strip("-")) or "life_t" in p.name
    ]
    assert results / "figures/a-demography.png" in left


def test_an_edited_result_is_kept_aside_and_made_again(study, finished):
    save(study, "results/tables/populations.csv")
    study.work()
    assert study.tables() == finished.tables() and set_aside(study) == [b"mine"]


def test_a_file_saved_while_its_job_runs_is_kept_aside(study):
    study.configure(populations={"b": {"age_classes": 3}})
    with contextlib.chdir(study.folder):
        run, steps = study.planned()
        save(study, "results/populations/b/classes.csv")
        study.do(run, next(step for step in steps if step.key == "estimate_population/b"))
    assert set_aside(study) == [b"mine"]


@pytest.mark.parametrize("name", ["tables/repeatability.csv", "populations/a/repeatability.csv"])
def test_a_strangers_file_in_the_way_stops_the_run(study, name):
    path = save(study, f"results/{name}")
    study.configure(defaults=LIGHT | {"repeatability": {"enabled": True}})
    with pytest.raises(NeflowError, match=f"{name}, but did not write what is there"):
        study.work()
    assert path.read_text() == "mine"


@pytest.mark.parametrize("name", ["report.html", "run.json", "work/plan.json"])
def test_a_folder_that_neflow_has_never_used(study, name):
    shutil.rmtree(study.folder / "results")
    path = save(study, f"results/{name}")
    with pytest.raises(NeflowError, match="did not write what is there"):
        study.work()
    assert path.read_text() == "mine"


@pytest.mark.parametrize("lost", ["work", ".neflow"])
def test_results_are_still_known_without_the_cache_or_the_receipts(study, finished, lost):
    shutil.rmtree(study.folder / "results" / lost)
    study.work()
    assert study.tables() == finished.tables()
    assert bool(set_aside(study)) == (lost == ".neflow")


def start_with(study, results, records):
    study.configure(results=results)
    (study.folder / "config/populations.csv").write_text(f"population,records\n*,{records}\n")
    with contextlib.chdir(study.folder):
        return study.start()


@pytest.mark.parametrize(
    ("results", "records"),
    [
        (".", "tables/annual.csv"),
        (".", "tables"),
        (".", "tables/*.csv"),
        (".", "**/*.csv"),
        (".", "./"),
        ("data/records/out", "data/records"),
        ("data", "data/*.xlsx"),
        ("results", "results/tables/parentage.csv"),
        ("results", "data/link.csv"),
        ("elsewhere", "data/records"),
    ],
)
def test_an_overlap_of_results_and_inputs_is_refused(study, results, records):
    save(study, "tables/annual.csv"), save(study, "results/tables/parentage.csv")
    (study.folder / "data/link.csv").symlink_to(study.folder / "results/tables/annual.csv")
    (study.folder / "elsewhere").symlink_to(study.records)
    with pytest.raises(NeflowError, match="set `results` .* to a folder of its own"):
        start_with(study, results, records)


@pytest.mark.parametrize("records", ["data/records", "data/**/*.csv", "*.csv", "tables/mine.csv"])
def test_results_may_lie_beside_the_inputs(study, records):
    save(study, "tables/mine.csv")
    assert str(start_with(study, ".", records).places.root) == "."


def test_a_tilde_is_the_home_folder(study, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert start_with(study, "~/out", "data/records").places.root == tmp_path / "home/out"


def test_a_twin_keeps_its_id_when_the_other_comes_and_goes(study):
    def ids():
        study.work()
        return dict(study.table("populations")[["name", "population"]].to_numpy())

    write(study.records / "a.csv", A.assign(population="Nesøy")), (study.records / "b.csv").unlink()
    assert ids() == {"Nesøy": "nesoy"}
    write(study.records / "b.csv", B.assign(population="Nesoy"))
    both = ids()
    assert both["Nesøy"] == "nesoy" != both["Nesoy"]
    (study.records / "a.csv").unlink()
    assert ids() == {"Nesoy": both["Nesoy"]}


def test_settings_for_a_departed_twin_do_not_pass_to_the_other(study):
    write(study.records / "a.csv", A.assign(population="Nesøy"))
    write(study.records / "b.csv", B.assign(population="Nesoy"))
    study.configure(populations={"Nesoy": {"age_classes": 3}})
    study.due()
    (study.records / "b.csv").unlink()
    with contextlib.chdir(study.folder):
        run = study.start()
        intake = read_project(run.project, known_ids(run.places))
    assert intake.unmatched == ["Nesoy"] and intake.populations[0].settings.age_classes == 2


def test_namesakes_in_one_study_keep_their_ids(study):
    def ids(*files):
        rows = "".join(f"*,data/records/{name}.csv\n" for name in files)
        (study.folder / "config/populations.csv").write_text(f"population,records\n{rows}")
        with contextlib.chdir(study.folder):
            return list(study.planned()[0].steps.plan.populations)

    for name in "bc":
        write(study.records / f"{name}.csv", B.assign(population="a"))
    first, second = ids("a", "b")
    assert first != second and ids("b", "a") == [second, first] and ids("b") == [second]
    assert not {first, second} & set(ids("c", "b")[:1])


def test_an_edited_result_that_was_left_behind_does_not_block_its_return(study, finished):
    save(study, "results/populations/b/annual.csv")
    (study.records / "b.csv").rename(study.folder / "b.csv")
    study.work()
    (study.folder / "b.csv").rename(study.records / "b.csv")
    study.work()
    assert study.tables() == finished.tables() and set_aside(study) == [b"mine"]
