"""The architecture page's example analysis works as it is printed."""

import re
import shutil

from field_files import simulated_records, write
from studies import ROOT, Study, environment


def test_one_folder_and_one_registry_line(tmp_path):
    for name in ("workflow", "envs"):
        shutil.copytree(ROOT / name, tmp_path / "code" / name)
    analyses = tmp_path / "code/workflow/neflow/analyses"
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    (analyses / "elders").mkdir()
    for name, text in re.findall(r"`elders/(\S+)`[^`]*?```\w+\n(.*?)```", page, re.S):
        (analyses / "elders" / name).write_text(text)
    registry = (analyses / "registry.py").read_text()
    registry = registry.replace("    STUDY,", "    ELDERS,\n    STUDY,")
    (analyses / "registry.py").write_text(f"from neflow.analyses.elders import ELDERS\n{registry}")

    off = {
        name: {"enabled": False} for name in ("sobol", "decisions", "life_table", "repeatability")
    }
    study = Study(tmp_path / "study", elders={"age": 2}, **off)
    records = simulated_records()
    write(study.records / "a.csv", records)
    study.env = environment(PYTHONPATH=str(tmp_path / "code/workflow"))
    study.run()
    expected = (records["age"] >= 2).groupby(records["year"]).sum()
    assert study.table("elders")["animals"].tolist() == expected.tolist()
    assert "Old animals" in (study.folder / "results/report.html").read_text(encoding="utf-8")
