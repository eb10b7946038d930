import pytest

from neflow.results import Result


@pytest.fixture(autouse=True)
def no_mixed_model(monkeypatch):
    """These tests are of reading, and fitting repeatability would take most of their time."""
    monkeypatch.setattr("neflow.analyses.repeatability.run.analyse", lambda _: Result("field"))
