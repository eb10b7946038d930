"""No file in an input folder is dropped without a word."""

import os

import pytest
from field_files import estimate, simulated_records, write

RECORDS = simulated_records()


@pytest.fixture
def data(tmp_path):
    write(tmp_path / "data/early.csv", RECORDS.query("year < 2005"))
    write(tmp_path / "drive/late.csv", RECORDS.query("year >= 2005"))
    return tmp_path / "data"


@pytest.mark.parametrize("pattern", ["", "**/*.csv"])
def test_a_linked_folder_is_read(data, pattern):
    (data / "more").symlink_to(data.parent / "drive")
    whole = estimate(write(data.parent / "all.csv", RECORDS))
    assert estimate(data / pattern).table["n_records"][0] == whole.table["n_records"][0]


def test_a_link_back_to_the_folder_is_harmless(data):
    before = estimate(data).out
    (data / "again").symlink_to(data)
    assert estimate(data).out == before


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("late.csv", ""),
        ("more", ""),
        ("late.csv", "*.csv"),
        ("more", "**/*.csv"),
        ("more", "*/*.csv"),
        ("St.Kilda", "*/*.csv"),
        ("more", "../d*/more/*.csv"),
    ],
)
def test_a_dangling_link_is_an_error(data, name, pattern):
    (data / name).symlink_to(data.parent / "unplugged")
    outcome = estimate(data / pattern)
    assert outcome.status == 1 and f"{name}: this link leads to" in outcome.err


def test_a_file_that_icloud_has_removed_is_an_error(data):
    (data / ".late.csv.icloud").touch()
    assert "Download it again" in estimate(data).err


def test_a_pipe_is_refused_without_waiting_for_it(data):
    os.mkfifo(data / "late.csv")
    assert "not a plain file" in estimate(data).err


def test_a_folder_that_a_glob_matches_is_named(data):
    (data.parent / "drive").rename(data / "more")
    assert "whose files were not read" in estimate(data / "*").err
