import json
import math
import subprocess
import sys
from dataclasses import replace

import jinja2
import numpy as np
import pandas as pd
import pytest
import yaml
from genotype_examples import drifted

from neflow.analyses.comparison import figures as comparison_figure
from neflow.analyses.comparison import run as comparison
from neflow.analyses.genetics import figures as genetics_figure
from neflow.analyses.genetics import run as genetics
from neflow.analyses.shared.genotypes import load_genotypes
from neflow.config.settings import resolve
from neflow.errors import InputError
from neflow.genetics.ld import estimate_ld
from neflow.io.genotypes.formats import read_genotypes
from neflow.io.genotypes.genepop import write_genepop
from neflow.population import Population
from neflow.results import Notice, Result

TWO_POPULATIONS = "t\nA\nB\nPop North\na, 0101 0102\nb, 0102 0202\nPop Isle\nc, 0202 0101\n"


def population(path, **settings):
    files, sources = {"genotypes": [path]}, {"genotypes": "simulated"}
    return Population(
        "isle", "The isle", "s", resolve({"genetics": settings}), files=files, sources=sources
    )


def codes(result):
    return {notice.code: notice.level for notice in result.notices}


def one_row(name, provenance, ne, low, high):
    key = "ne_corrected" if name in ("populations", "ld") else "ne"
    return Result(
        provenance, {name: pd.DataFrame({key: [ne], f"{key}_low": low, f"{key}_high": high})}
    )


@pytest.fixture(scope="module")
def chough(root):
    return root / "resources/chough/genotypes_simulated.gen"


@pytest.fixture
def repeated(tmp_path):
    """Forty animals, and a second sample of the fourth."""
    genotypes = drifted(np.random.default_rng(1), 30, 40, [8] * 6)
    write_genepop(tmp_path / "simulated.gen", "t", genotypes.take_animals([*range(40), 3]))
    return tmp_path / "simulated.gen"


def test_the_chough_stand_in_has_the_published_diversity(chough, root):
    result = genetics.analyse(population(chough, mating="monogamy"))
    table = result.tables["markers"].set_index("locus")
    published = pd.read_csv(root / "resources/published/chough_loci_2017.csv", index_col="locus")
    published = published.drop("Ppy-005")  # The paper left this locus out of its estimates.
    assert table.index.tolist() == published.index.tolist() and set(table["typed"]) == {93}
    np.testing.assert_allclose(table[["alleles", "ho", "he"]], published, atol=0.01)
    assert result.provenance == "simulated"
    assert result.tables["ld"]["pcrit"].tolist() == [0.02, 0.05, 0.01, 0]
    assert len(genetics_figure.draw(result)["genetics"].axes) == 2


def test_duplicates_are_listed_and_removed_on_request(repeated):
    kept = genetics.analyse(population(repeated, pcrit=0.05, duplicates={"remove_certain": False}))
    asked = population(repeated, pcrit=0.05, duplicates={"remove": True}, exclude_loci=["L2"])
    removed = genetics.analyse(asked)
    assert kept.tables["duplicate_samples"]["position"].tolist() == [41]
    assert codes(kept)["duplicate_samples"] == "warning"
    assert [result.tables["ld"].loc[0, "animals"] for result in (kept, removed)] == [41, 40]
    loaded, _ = load_genotypes(asked)
    assert loaded.alleles.shape == (40, 5, 2) and "L2" not in loaded.loci
    assert removed.tables["ld"].loc[0, "ne"] == estimate_ld(loaded, 0.05).ne
    assert len(load_genotypes(asked, remove_duplicates=False)[0].ids) == 41


def compare(*results):
    return comparison.analyse(dict(zip(comparison.METHODS, results, strict=False)))


def test_the_sections_describe_every_column(repeated, root):
    study = population(repeated)
    result = genetics.analyse(study)
    compared = compare(Result("field"), result)
    for name, tables in (("genetics", result.tables), ("comparison", compared.tables)):
        path = root / f"workflow/neflow/analyses/{name}/words.yaml"
        section = yaml.safe_load(path.read_text(encoding="utf-8"))
        assert {key: set(value["columns"]) for key, value in section["tables"].items()} == {
            key: set(table) - {"ne_low", "ne_high", "ne_corrected_low", "ne_corrected_high"}
            for key, table in tables.items()
        }
        methods = jinja2.Template(section["methods"], undefined=jinja2.StrictUndefined)
        assert "95%" in methods.render(settings=study.settings.as_values())


def test_marker_checks_stand_when_there_is_no_estimate(repeated):
    result = genetics.analyse(population(repeated, between_chromosomes=True, pair_tests_up_to=5))
    assert set(result.tables) == {"markers", "duplicate_samples"}
    assert codes(result)["ld_failed"] == "error" and "pairs_not_tested" in codes(result)
    assert len(genetics_figure.draw(result)["genetics"].axes) == 1


def test_picking_a_sample(tmp_path):
    path = tmp_path / "two.gen"
    path.write_text(TWO_POPULATIONS)
    for sample, ids in ((None, "c"), ("north", "ab"), (2, "c"), (["Isle", 1, 2], "cab")):
        assert load_genotypes(population(path, sample=sample))[0].ids == list(ids)
    for study in (population(path, sample=3), replace(population(path), id="other")):
        with pytest.raises(InputError, match="one of 'North' and 'Isle'"):
            load_genotypes(study)
    with pytest.raises(InputError, match="no diploid locus C"):
        load_genotypes(population(path, exclude_loci=["C"]))


def test_comparison_says_which_intervals_are_apart(chough):
    result = compare(
        one_row("populations", "reconstructed", 30, 25, 35),
        one_row("ld", "field", -400, 90, math.inf),
        one_row("abc", "field", 60, 30, 100),
    )
    table = result.tables["ne_comparison"]
    assert table["ne"].tolist() == [30, math.inf, 60]
    assert table["provenance"].tolist() == ["reconstructed", "field", "field"]
    assert result.provenance == "reconstructed"
    assert "do not overlap for Demographic and LD." in result.notices[0].message
    labels = comparison_figure.draw(result)["ne_comparison"].axes[0].get_yticklabels()
    assert "infinite (90 to infinite)" in labels[1].get_text()


def test_comparison_draws_no_conclusion_from_a_stand_in(chough):
    real, stand_in = (
        one_row("populations", "field", 30, 25, 35),
        one_row("ld", "simulated", 31, 9, 50),
    )
    result = compare(real, stand_in)
    assert codes(result) == {"comparison_simulated": "warning"}


def test_comparison_keeps_a_row_for_a_missing_estimate(chough):
    no_census = one_row("populations", "field", math.nan, math.nan, math.nan)
    failed = Result("field", notices=[Notice("error", "ld_failed", "No loci.")])
    result = compare(no_census, failed)
    first, second = result.tables["ne_comparison"]["note"]
    assert "census" in first and "errors" in second
    assert comparison_figure.draw(result) == {}


def ld_command(*arguments):
    command = [sys.executable, "-c", "import sys; from neflow.cli import main; sys.exit(main())"]
    return subprocess.run([*command, "ld", *map(str, arguments)], capture_output=True, text=True)


def test_the_command_prints_the_estimate(chough):
    done = ld_command(chough, "--mating", "monogamy", "--pcrit", 0.05, "--format", "json")
    (row,) = json.loads(done.stdout)
    estimate = vars(estimate_ld(read_genotypes(chough)[0][0], 0.05, "monogamy"))
    assert done.returncode == 0 and row.pop("population") == "simulated"
    raw = {key: row[key] for key in list(row)[:7]}
    assert raw == pytest.approx({key: estimate[key] for key in raw}) and row["animals"] == 93


def test_the_command_explains_what_it_cannot_do(tmp_path):
    path = tmp_path / "two.gen"
    path.write_text(TWO_POPULATIONS)
    done = ld_command(path, "--format", "csv")
    assert done.stdout.splitlines()[2].startswith("Isle,") and "two animals" in done.stderr
    path.write_text(TWO_POPULATIONS.replace("0202 0101", "NA 0101"))
    done = ld_command(path)
    assert done.returncode and "row 8" in done.stderr and "Traceback" not in done.stderr
