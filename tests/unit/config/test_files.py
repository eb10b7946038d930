import pytest

from neflow.config.files import whole_config
from neflow.config.settings import resolve
from neflow.errors import NeflowError


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    text = "sample_sheet: s.csv\ndefaults: {seed: 4}\npopulations:\n  Nesøy: {seed: 5}\n"
    (tmp_path / "config/config.yaml").write_bytes(text.encode("latin-1"))


def test_a_latin_1_config():
    assert whole_config({}, [], {})["populations"] == {"Nesøy": {"seed": 5}}


def test_text_from_the_command_line_becomes_what_the_schema_wants():
    defaults = {
        "age_classes": {"female": "3", "male": "2"},
        "sex_ratio": "4e-1",
        "balance_sexes": "false",
        "years": ["2001", "2005"],
        "census_years": "null",
        "assigned_share": "yearlings",
        "reading": {"sheet": "2020", "census_date": "05-01", "columns": {"age": "1"}},
    }
    typed = {"replication": "true", "defaults": defaults}
    config = whole_config(typed, [], typed)
    settings = resolve(config["defaults"])
    assert config["replication"] is True and settings.seed == 4
    assert settings.class_counts == {"female": 3, "male": 2} and settings.sex_ratio == 0.4
    assert (settings.balance_sexes, settings.years, settings.census_years) == (
        False,
        [2001, 2005],
        None,
    )
    assert (settings.reading.sheet, settings.reading.columns) == ("2020", {"age": "1"})


def test_only_a_file_or_a_parent_workflow_makes_a_whole_study():
    other = {"sample_sheet": "other.csv"}
    assert whole_config(other, [], {}) == other
    assert whole_config(other, [], other)["defaults"] == {"seed": 4}


def test_a_day_that_does_not_exist(tmp_path):
    typed = {"defaults": {"seed": "2021-02-30"}}
    assert whole_config(typed, [], typed)["defaults"] == typed["defaults"]
    (tmp_path / "config/config.yaml").write_text("defaults:\n  reading: {study_end: 2021-02-30}\n")
    with pytest.raises(NeflowError, match="row 2: '2021-02-30' cannot be read"):
        whole_config({}, [], {})
