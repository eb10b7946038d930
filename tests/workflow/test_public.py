"""Studies of public data. Every address here is a server that the test starts on loopback."""

import contextlib
import hashlib
import http.server
import re
import threading
from functools import partial

import pandas as pd
import pytest
import yaml
from field_files import neflow, write
from studies import QUICK, environment, run
from table_shapes import Shapes

CHECK = "check", "--config", "config/config.yaml"


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        self.server.asked.append(self.path)


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    handler = partial(Quiet, directory=tmp_path / "served")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def redirected(folder, name, server, served=None):
    """The study of `init --public`, pointed at the server. `served` replaces its one file."""
    said = neflow("init", folder, "--public", name).out
    config = yaml.safe_load((path := folder / "config/config.yaml").read_text())
    for each in config["downloads"]["files"]:
        assert re.match(r"https://raw.githubusercontent.com/[^/]+/[^/]+/[0-9a-f]{40}/", each["url"])
        assert each["url"] in said and each["path"] in said
        each["url"] = f"http://127.0.0.1:{server.server_port}/{each['path'].split('/')[-1]}"
        if served:
            each["sha256"] = hashlib.sha256(served.read_bytes()).hexdigest()
    assert config["downloads"]["licence"] in said
    config["defaults"] |= QUICK
    path.write_text(yaml.safe_dump(config))
    return folder


@pytest.fixture
def study(tmp_path, server):
    """Simulated animals in the columns of the squirrels' file."""
    rows = Shapes(1, size=80, years=10).death_year()[0]["a.csv"]
    rows = rows.assign(BYEAR=rows["year"] - rows.pop("age"), ARS=2 * rows.pop("recruits"))
    rows = rows.rename(columns={"id": "animal", "death_year": "DYEAR"})
    served = write(tmp_path / "served/ARS_dryadcopy.csv", rows.assign(provenance="simulated"))
    with contextlib.chdir(redirected(tmp_path / "study", "squirrels", server, served)):
        yield tmp_path / "study"


def test_the_first_run_downloads_and_the_report_gives_the_credit(study, server):
    log = run(["snakemake", "--cores", "2"], study, environment() | {"no_proxy": "*"})
    assert "Kluane Red Squirrel Project" in log and "CC0" in log
    page = (study / "results/report.html").read_text(encoding="utf-8")
    assert "Kluane Red Squirrel Project" in page and "rests on assumed fathers" in page
    notices = pd.read_csv(study / "results/tables/notices.csv")
    assert "error" not in set(notices["level"]) and "births_thinned" in set(notices["code"])
    assert neflow(*CHECK).status == 0 and len(server.asked) == 1


def test_other_bytes_are_not_kept(study, tmp_path):
    (tmp_path / "served/ARS_dryadcopy.csv").write_text("a page that asks for a password")
    assert "wrong checksum" in neflow(*CHECK).err and not list((study / "data").iterdir())


def test_offline_it_says_where_to_save_the_file(study, server, tmp_path):
    server.shutdown(), server.server_close()
    place = re.search(r"save it unchanged as (.*)\.$", neflow(*CHECK).err)[1]
    (tmp_path / "served/ARS_dryadcopy.csv").rename(place)
    assert neflow(*CHECK).status == 0


def test_a_file_that_is_there_is_never_replaced(study, server):
    (study / "data").mkdir()
    (study / "data/ARS_dryadcopy.csv").write_text("mine")
    assert "its checksum differs" in neflow(*CHECK).err and not server.asked
    assert (study / "data/ARS_dryadcopy.csv").read_text() == "mine"


@pytest.mark.long
@pytest.mark.parametrize(("name", "populations"), [("helgeland", 11), ("squirrels", 1)])
def test_the_real_files_have_these_checksums_and_run(tmp_path, server, external, name, populations):
    (tmp_path / "served").symlink_to(external / name)
    study = redirected(tmp_path / "study", name, server)
    run(["snakemake", "core", "--cores", "2"], study, environment() | {"no_proxy": "*"})
    assert len(pd.read_csv(study / "results/tables/populations.csv")) == populations
