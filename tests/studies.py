"""Small simulated studies, run through Snakemake."""

import copy
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import yaml
from field_files import neflow

ROOT = Path(__file__).parents[1]
QUICK = {"bootstrap": {"replicates": 200}, "sobol": {"base_sample": 256, "resamples": 100}}


def environment(bin_folder=Path(sys.executable).parent, **more):
    variables = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    return variables | {"PATH": f"{bin_folder}{os.pathsep}{os.environ['PATH']}"} | more


def run(command, cwd, env=None, status=0):
    """What a command printed."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env=env or environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert done.returncode == status, done.stdout[-4000:]
    return done.stdout


def copy_checkout(folder):
    """The files that a clone would have, as they are now."""
    listed = run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT)
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    return folder


class Study:
    """A folder from `neflow init`, with quick settings and no data yet."""

    def __init__(self, folder, **defaults):
        assert neflow("init", folder).status == 0
        self.folder, self.records, self.env = folder, folder / "data/records", environment()
        (self.records / "example_simulated.csv").unlink()
        self.configure(defaults=QUICK | defaults)

    def copy(self, folder):
        other = copy.copy(self)
        other.folder, other.records = shutil.copytree(self.folder, folder), folder / "data/records"
        return other

    def configure(self, **changes):
        path = self.folder / "config/config.yaml"
        path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | changes))

    def run(self, *arguments, cores=2, status=0):
        self.log = run(
            ["snakemake", *arguments, "--cores", str(cores)], self.folder, self.env, status
        )
        return self.log

    @property
    def jobs(self):
        """The jobs of the last run, each as its rule and its subject."""
        return set(re.findall(r"^\[\d+/\d+\] (.*)", self.log, re.MULTILINE))

    @property
    def recomputed(self):
        return {job.split()[1] for job in self.jobs if job.startswith("estimate_population")}

    def table(self, name):
        return pd.read_csv(self.folder / f"results/tables/{name}.csv")

    def tables(self):
        return {path.name: path.read_bytes() for path in (self.folder / "results/tables").iterdir()}
