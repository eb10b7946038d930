"""Outside the checkout: from a wheel, from a git URL, and as a Snakemake module."""

import os
import re
import sys
import tomllib

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from studies import ROOT, copy_checkout, environment, run


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.long)])
def test_init_and_run_in_a_clean_environment(route, tmp_path):
    folder = tmp_path / "Mine dyr på øya"
    source = copy_checkout(tmp_path / "source")
    if route == "wheel":
        run(["uv", "build", "--wheel", "--quiet", "--out-dir", folder], source)
        package = next(folder.glob("*.whl"))
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
            run(["git", *identity, *step], source)
        package = f"git+{source.as_uri()}"
    venv = folder / ".venv"
    run(["uv", "venv", "--python", sys.executable, venv], tmp_path)
    run(
        ["uv", "pip", "install", "--python", venv, "-c", ROOT / "envs/requirements.txt", package],
        tmp_path,
    )
    env = environment(venv / "bin", PYTHONDONTWRITEBYTECODE="", PYTHONPATH="")
    source.rename(tmp_path / "gone")
    folder.mkdir(exist_ok=True)
    assert run(["neflow", "init", "my-study"], folder, env) == ""
    run(["snakemake", "--cores", "2", "core"], folder / "my-study", env)
    (row,) = pd.read_csv(folder / "my-study/results/tables/populations.csv").itertuples()
    assert row.provenance == "simulated" and row.ne_over_n_low < row.ne_over_n < row.ne_over_n_high
    assert "age_classes" in (folder / "my-study/config/README.md").read_text(encoding="utf-8")
    assert os.access(folder / "my-study/profiles/generic/status.sh", os.X_OK)
    assert "exists" in run(["neflow", "init", "my-study"], folder, env, status=1)
    run(["neflow", "init", "--example", "papers"], folder, env)
    assert "replicate_papers" in run(["snakemake", "--dry-run"], folder / "papers", env)


def test_as_a_module(tmp_path):
    manual = (ROOT / "docs/settings.md").read_text(encoding="utf-8")
    run(["neflow", "init", "."], tmp_path)
    with (tmp_path / "config/config.yaml").open("a", encoding="utf-8") as config:
        config.write("  sobol: {enabled: false}\n")
    (tmp_path / "Snakefile").write_text(re.search(r"```python\n(.*?)```", manual, re.S)[1])
    run(["snakemake", "--cores", "2", "neflow_core"], tmp_path)
    assert len(pd.read_csv(tmp_path / "results/tables/populations.csv")) == 1


def pins(name):
    return [Requirement(line) for line in (ROOT / "envs" / name).read_text().splitlines()]


def test_pins_and_the_conda_environment_are_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    base = {(pin.name, pin.specifier) for pin in pins("requirements.txt")}
    extras = {f"-{name}": lines for name, lines in project["optional-dependencies"].items()}
    for suffix, wanted in ({"": []} | extras).items():
        pinned = pins(f"requirements{suffix}.txt")
        assert base <= {(pin.name, pin.specifier) for pin in pinned}
        for need in map(Requirement, project["dependencies"] + wanted):
            own = [pin for pin in pinned if pin.name == canonicalize_name(need.name)]
            assert own and all(str(pin.specifier)[2:] in need.specifier for pin in own), need
    *conda, pip = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    renamed = {line.replace("matplotlib-base", "matplotlib") for line in conda + pip["pip"]}
    assert renamed == {f"python{project['requires-python']}", "pip", *project["dependencies"]}
