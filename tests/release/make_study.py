"""Write study.tar.xz: a study that the released commit made and ran, and what its commands gave.

Run it from a checkout that has that commit. No data in it are field data. Figures, the cache and
the report's images are cut short, because only their names matter to the test.
"""

import json
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import yaml

sys.path.append(str(Path(__file__).parents[1]))
from studies import QUICK, ROOT, environment, run  # noqa: E402

RELEASE = "cae3b02"
RECORDS = "resources/template/data/records/example_simulated.csv"
COMMANDS = [
    f"estimate {RECORDS} --bootstrap 200 --seed 3 --age-classes 3 --sex-ratio 0.45 --format csv",
    f"estimate {RECORDS} --bootstrap 0 --convention stubberud2017 --assigned-share yearlings "
    "--column id=id --missing -9 --sex-code 1=male --encoding utf-8 --format csv",
    "estimate resources/chough/chough_records.csv --rates resources/chough/chough_rates.csv "
    "--census resources/chough/chough_census.csv --unknown-sex pool --age-classes 5 "
    "--bootstrap 200 --format csv",
    "estimate resources/parentage/sightings_simulated.csv --bootstrap 0 --format csv "
    "--pedigree resources/parentage/true_pedigree_simulated.csv",
    "survival resources/chough/chough_histories_simulated.csv --phi age --p period "
    "--periods 2004 --starts 1 --format csv",
    "ld resources/chough/genotypes_simulated.gen --mating monogamy --pcrit 0.05 --format csv",
]
API = (
    "from neflow.api import estimate;"
    f"print(estimate({RECORDS!r}, settings={{'bootstrap': {{'replicates': 200}}}}).to_csv())"
)


def shrink(study):
    """Every analysis and every kind of input, with few populations and few replicates."""
    sheet = study / "config/populations.csv"
    header, *rows = sheet.read_text(encoding="utf-8").splitlines()
    kept = ("islay_chough", "vega_moose", "aldra", "gjeroy", "leka", "nesoy", "vega")
    rows = [f"{row}," for row in rows if row.split(",")[0] in kept]
    genotyped = "resources/parentage/{}_simulated.csv".format
    rows.append(f"isle,,genotyped,simulated,,,,,,,,{genotyped('genotypes')},,")
    rows[-1] += genotyped("sightings")
    sheet.write_text("\n".join([f"{header},sightings", *rows, ""]), encoding="utf-8")

    path = study / "config/config.yaml"
    config = yaml.safe_load(path.read_text(encoding="utf-8"))
    studies, off = config["studies"], {"enabled": False}
    config["defaults"] |= QUICK
    studies["chough"]["abc"]["simulations"] = 4000
    studies["chough"]["recapture"] |= {"phi": ["age"], "p": ["period"], "replicates": 20}
    studies["moose"]["states"]["draws"] = 500
    del studies["moose"]["sobol"]
    studies["sparrows"] |= {"decisions": off, "life_table": off, "repeatability": off}
    studies["sparrows"]["across_populations"].pop("without")
    studies["genotyped"] = {
        "assigned_share": "yearlings",
        "genetics": off,
        "decisions": off,
        "life_table": off,
        "parentage": {"enabled": True, "seen": 0.95, "simulations": 1000},
    }
    config["populations"] = {"Nesøy": {"age_classes": 2, "years": [1995, 2010]}}
    path.write_text(yaml.safe_dump(config, allow_unicode=True, sort_keys=False), encoding="utf-8")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        code, study = Path(scratch) / "code", Path(scratch) / "study"
        run(["git", "clone", "--quiet", "--no-checkout", ROOT, code], ROOT)
        run(["git", "checkout", "--quiet", RELEASE], code)
        env = environment(PYTHONPATH=str(code / "workflow"))
        run(["neflow", "init", "--example", study], scratch, env)
        shrink(study)
        run(["snakemake", "--cores", "2"], study, env)

        def printed(*command):
            return subprocess.check_output(command, cwd=study, env=env, text=True)

        commands = ("init", "check", "estimate", "survival", "ld")
        said = {
            "commands": {line: printed("neflow", *line.split()) for line in COMMANDS},
            "api": {API: printed("python", "-c", API)},
            "flags": {
                name: sorted(set(re.findall(r"--[a-z-]+[a-z]", printed("neflow", name, "--help"))))
                for name in commands
            },
            "rules": printed("snakemake", "--list-rules").splitlines(),
        }
        said["rules"] = sorted(line.split()[0] for line in said["rules"])
        (study / "released.json").write_text(json.dumps(said, indent=1), encoding="utf-8")

        results = study / "results"
        for path in [*results.glob("figures/*"), *results.glob("work/**/*.pickle")]:
            path.write_bytes(path.read_bytes()[:16])
        page = (results / "report.html").read_text(encoding="utf-8")
        page = re.sub(r"base64,[^\"]*", "base64,", page)
        (results / "report.html").write_text(page, encoding="utf-8")

        def anonymous(member):
            member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
            return None if member.name.endswith("/.snakemake") else member

        with tarfile.open(Path(__file__).with_name("study.tar.xz"), "w:xz") as archive:
            archive.add(study, "study", filter=anonymous)


if __name__ == "__main__":
    main()
