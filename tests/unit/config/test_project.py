import pytest
from field_files import simulated_records, write

from neflow.config.files import read_config
from neflow.config.intake import read_project
from neflow.config.project import load_project
from neflow.errors import NeflowError


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("Nesøy", "Aldra"):
        write(tmp_path / f"data/{name}.csv", simulated_records(population=name))

    def load(sheet="population,study,records\n*,birds,data\n", **config):
        (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8")
        return load_project({"sample_sheet": "sheet.csv"} | config)

    return load


def test_a_population_overrides_its_study_which_overrides_the_defaults(project):
    loaded = project(
        defaults={"age_classes": 4, "sex_ratio": 0.4, "bootstrap": {"replicates": 100}},
        studies={"birds": {"age_classes": 3, "bootstrap": {"method": "within_year"}}},
        populations={"nesøy": {"age_classes": 1}},
    )
    aldra, nesoy = (population.settings for population in read_project(loaded).populations)
    assert (aldra.age_classes, nesoy.age_classes, nesoy.sex_ratio) == (3, 1, 0.4)
    assert vars(nesoy.bootstrap) == {"replicates": 100, "method": "within_year"}


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ({"default": {}}, "unknown key 'default'. Did you mean 'defaults'?"),
        (
            {"defaults": {"bootstrap": {"replicats": 1}}},
            "defaults.bootstrap: unknown key 'replicats'",
        ),
        ({"studies": {"birds": {"sex_ratio": 2}}}, "studies.birds.sex_ratio: 2 is greater"),
        ({"studies": {"brids": {"age_classes": 3}}}, "Did you mean 'birds'?"),
        (
            {"studies": {"birds": {"across_populations": {"familes": {}}}}},
            "Did you mean 'families'?",
        ),
        ({"populations": {"Aldar": {"age_classes": 3}}}, "Did you mean 'aldra'?"),
        ({"populations": {"Aldra": {"age_clases": 3}}}, "populations.Aldra: unknown key"),
        ({"defaults": {"age_classes": {"female": 3}}}, "'male' is a required property"),
        ({"defaults": {"tied_ages": {"male": [[1, 3]]}}}, "within the 2 male classes"),
        ({"defaults": {"generation_time": "fixed"}}, "needs a value"),
        ({"defaults": {"age_classes": 100, "bootstrap": {"replicates": 50_000}}}, "at most 10,000"),
    ],
)
def test_config_mistakes(project, config, words):
    with pytest.raises(NeflowError) as caught:
        read_project(project(**config))
    assert words in str(caught.value)


def test_a_key_given_twice(tmp_path):
    (tmp_path / "c.yaml").write_text("defaults:\n  seed: 1\n  seed: 2\n")
    with pytest.raises(NeflowError, match="row 3: the key 'seed' is given twice"):
        read_config(tmp_path / "c.yaml")


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("population,records\na,data\nA,data\n", "row 3, column 'population': row 2 has this name"),
        ("population,records,provenance\na,data,real\n", "row 2, column 'provenance'"),
        ("population,records,censsus\na,data,c.csv\n", "Did you mean 'census'?"),
        ("population,records\na,\n", "names no file"),
    ],
)
def test_sample_sheet_mistakes(project, sheet, words):
    with pytest.raises(NeflowError) as caught:
        project(sheet)
    assert words in str(caught.value)


def test_listed_populations_are_found_by_id_and_the_rest_are_counted(project):
    intake = read_project(project("My study\nPopulation;Records\nnesoy;data\nLeka;data\n"))
    assert len(intake.populations[0].records) == len(simulated_records())
    assert "no row is from 'Leka'" in intake.unread["leka"]
    assert [(row["rows"], "'Aldra'" in row["reason"]) for row in intake.left_out] == [
        (len(simulated_records()), True)
    ]


def test_a_row_of_its_own_takes_a_population_out_of_the_row_for_all(project):
    intake = read_project(project("population,study,records\n*,birds,data\nnesoy,special,data\n"))
    assert [(p.id, p.study) for p in intake.populations] == [
        ("aldra", "birds"),
        ("nesoy", "special"),
    ]


@pytest.mark.parametrize(
    "path", ["config", "config/examples/helgeland", "config/examples/genotypes"]
)
def test_the_bundled_configs_are_valid(path, root, monkeypatch):
    monkeypatch.chdir(root)
    assert load_project(read_config(f"{path}/config.yaml")).entries
