import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from field_files import change_settings

from neflow.analyses.recapture.figures import draw
from neflow.analyses.recapture.run import analyse
from neflow.analyses.shared.fitting import fit_population
from neflow.cli import main
from neflow.config.settings import resolve
from neflow.errors import EstimationError
from neflow.population import Population
from neflow.simulation.standins import chough_histories

STAND_IN = "chough/chough_histories_simulated.csv"


def chough(root, replicates=1000, **options):
    folder = root / "resources"
    defaults = {"phi": ["age"], "p": ["period"], "periods": [2004], "replicates": 0, "starts": 1}
    settings = {"age_classes": 5, "unknown_sex": "pool", "bootstrap": {"replicates": replicates}}
    return Population(
        "chough",
        "Chough",
        "chough",
        resolve(settings, {"recapture": defaults | options}),
        records=pd.read_csv(folder / "chough/chough_records.csv").assign(age_is_minimum=False),
        rates=pd.read_csv(folder / "chough/chough_rates.csv"),
        files={"histories": [folder / STAND_IN]},
        sources={"records": "reconstructed", "rates": "published", "histories": "field"},
    )


@pytest.fixture(scope="module")
def result(root):
    return analyse(chough(root, replicates=1000, phi=[1, "age"]))


def test_the_stand_in_is_the_generator_s_and_returns_its_rates(root, tmp_path, result):
    chough_histories.write(tmp_path)
    assert (tmp_path / STAND_IN).read_bytes() == (root / "resources" / STAND_IN).read_bytes()
    assert pd.read_csv(tmp_path / STAND_IN)["count"].sum() == 1695
    phi = result.tables["recapture_estimates"][:3]
    assert (abs(phi.estimate - [0.25, 0.75, 0.80]) < 3 * phi.se).all()
    assert result.provenance == result.rates.provenance == "simulated"


def test_the_ratio_is_that_of_a_rate_table_with_the_same_survival(root, result):
    first, second, adult = result.tables["recapture_estimates"].estimate[:3]
    population = chough(root, replicates=0)
    survival = np.where(population.rates.age == 1, second, adult)
    population.rates = population.rates.assign(survival=survival, first_year_survival=first)
    expected = fit_population(population).estimate.ne_over_n[0]
    assert result.tables["recapture_ratio"].ne_over_n[0] == pytest.approx(expected, rel=1e-9)


def test_uncertain_survival_widens_the_interval(root, result):
    tables = [each.tables["recapture_ratio"] for each in (result, analyse(chough(root, c_hat=25)))]
    narrow, wide = ((table.ne_over_n_high - table.ne_over_n_low)[0] for table in tables)
    assert wide > 1.3 * narrow


def test_without_a_rate_table_fecundity_comes_from_the_records(root):
    population = replace(chough(root, replicates=200), rates=None)
    rates = analyse(population).rates
    assert rates.recruits[0] == pytest.approx(
        fit_population(population).estimate.moments.recruits[0]
    )
    assert rates.recruits[1:, 4].std() > 0 and (rates.first_year_survival == 1).all()


def test_survival_that_mixes_nestlings_with_adults_is_flagged(root):
    result = analyse(chough(root, replicates=0, phi=[1]))
    assert (result.rates.first_year_survival == 0.25).all()
    assert any("share their survival" in notice.message for notice in result.notices)


def test_a_failed_feed_leaves_the_models(root):
    population = chough(root, phi=["period"])
    change_settings(population, years=[1950, 1960])
    result = analyse(population)
    assert "1950 to 1960" in result.errors[0]
    assert set(result.tables) == {"recapture_models", "recapture_estimates"}


def test_no_input(root):
    with pytest.raises(EstimationError, match="`histories` or `sightings`"):
        analyse(replace(chough(root), files={}))


def test_every_column_is_described_and_the_figure_has_its_panels(root):
    population = chough(root, replicates=100)
    change_settings(population, recapture={"replicates": 20})
    result = analyse(population)
    section = yaml.safe_load((root / "workflow/neflow/analyses/recapture/words.yaml").read_bytes())
    assert set(section["tables"]) == set(result.tables)
    for name, table in result.tables.items():
        columns = {column for column in table if not column.endswith(("_low", "_high"))}
        assert columns == set(section["tables"][name]["columns"])
    assert len(draw(result)["recapture"].axes) == 3


def test_the_command_prints_the_promised_columns(tmp_path, capsys):
    (tmp_path / "a.inp").write_text("AA 30;\nAB 10;\nA0 60;\nBB 45;\nBA 5;\nB0 50;\n")
    arguments = ["survival", str(tmp_path / "a.inp"), "--perfect-detection", "--format", "csv"]
    assert main(arguments) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert " ".join(table) == "parameter estimate se low high neg2_log_likelihood aicc"
    assert list(table.parameter) == ["phi", "psi[state=A to=B]", "psi[state=B to=A]"]
    assert table.estimate.values == pytest.approx([0.45, 0.25, 0.1])
    assert main([*arguments, "--phi", "open('x')"]) == 1
    assert "unknown name or sign 'open'" in capsys.readouterr().err
