import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the full-size validation")
    parser.addoption("--cluster", action="store_true", help="also run the tests on a real Slurm")


def pytest_collection_modifyitems(config, items):
    unwanted = [name for name in ("long", "cluster") if not config.getoption(name)]
    left = [item for item in items if any(item.get_closest_marker(name) for name in unwanted)]
    config.hook.pytest_deselected(items=left)
    items[:] = [item for item in items if item not in left]
    # The slow files start first, so that no worker is left with one at the end.
    items.sort(key=lambda item: item.path.parent.name not in ("workflow", "release"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def external():
    """Other people's data, which the project may not hold."""
    folder = Path(os.environ.get("NEFLOW_EXTERNAL_DATA", ROOT.parent / "shared/data/external"))
    if not folder.is_dir():
        pytest.skip("third-party data is absent: set NEFLOW_EXTERNAL_DATA (docs/validation.md)")
    return folder
