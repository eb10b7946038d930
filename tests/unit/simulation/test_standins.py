"""The bundled simulated moose and sparrows meet the targets that they were tuned to."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from neflow.demography.classes import Structure
from neflow.demography.conventions import CONVENTIONS
from neflow.demography.estimator import Model, evaluate
from neflow.demography.moments import observed_moments
from neflow.demography.tally import tally_records
from neflow.simulation.standins import moose, sparrows


@pytest.fixture(scope="module")
def read(root):
    return lambda name: pd.read_csv(root / "resources" / f"{name}.csv", keep_default_na=False)


def estimate(records, model):
    return evaluate(observed_moments(tally_records(records, model.structure)), model)


def test_sparrows_have_the_published_class_counts(read):
    records = read("sparrows/records_simulated")
    label = records.sex.str.lower() + records.age.clip(upper=2).astype(str)
    counts = pd.crosstab([records.population, records.year], label)
    census = read("published/sparrow_census").set_index(["population", "year"])
    assert counts.to_dict() == census[["f1", "f2", "m1", "m2"]].to_dict()
    assert len(records) == 6996 and set(records.provenance) == {"simulated"}


def test_sparrows_give_the_thesis_results_under_its_convention(read):
    thesis = read("published/sparrow_populations_2015").set_index("population")
    classes = read("published/sparrow_classes_2015").set_index("population")
    model = Model(balance=False, convention=CONVENTIONS["stubberud2017"])
    populations = read("sparrows/records_simulated").groupby("population")
    assert len(populations) == 13
    for name, records in populations:
        found, published = estimate(records, model), thesis.loc[name]
        assert found.eigen.growth[0] == pytest.approx(published["lambda"], abs=0.03), name
        assert found.sigma2_dg[0] == pytest.approx(published.sigma2_dg, rel=0.05), name
        assert found.class_variance[0] == pytest.approx(classes.sigma2[name].values, rel=0.25), name
        parent_age = records.age[records.recruits > 0].mean()
        assert parent_age == pytest.approx(published.generation_time, abs=0.1), name


def test_surviving_sparrows_come_back_a_year_older(read):
    records = read("sparrows/records_simulated")
    last = records.groupby("population").year.transform("max")
    keys = ["population", "year", "sex", "age"]
    survivors = records[(records.survived == 1) & (records.year < last)]
    due = survivors.assign(year=survivors.year + 1, age=survivors.age + 1).value_counts(keys)
    assert (records.value_counts(keys).reindex(due.index, fill_value=0) >= due).all()
    assert records.age.max() <= 9


def test_moose_resemble_the_paper(read):
    records = read("moose/records_simulated")
    found = estimate(records, Model(Structure(10, 4, female_ties=((3, 9),), first_age=0.5)))
    assert found.sigma2_dg[0] == pytest.approx(0.60, abs=0.02)
    assert found.contributions[0, 10:].sum() / found.sigma2_dg[0] == pytest.approx(0.75, abs=0.02)
    assert found.generation_time[0] == pytest.approx(5.5, abs=0.15)
    assert records.id.nunique() == pytest.approx(447, rel=0.1)
    assert records.year.unique().tolist() == list(range(1984, 2012))
    assert records.recruits[records.sex == "F"].max() == 2
    assert set(records.provenance) == {"simulated"}


def test_moose_pedigree_gives_the_recorded_recruits(read):
    records, pedigree = read("moose/records_simulated"), read("moose/pedigree_simulated")
    calves = pedigree.melt("birth_year", ["mother", "father"]).value_counts(["value", "birth_year"])
    keys = pd.MultiIndex.from_arrays([records.id, records.year + 1])
    assert calves.reindex(keys, fill_value=0).tolist() == records.recruits.tolist()
    born = pedigree.set_index("id").birth_year[records.id].to_numpy()
    assert (records.year - born + 0.5 == records.age).all()
    assert set(pedigree.provenance) == {"simulated"}


def test_successful_bulls_stay_successful(read):
    bulls = read("moose/records_simulated").query("sex == 'M' and age > 3")
    pairs = bulls.merge(bulls.assign(year=bulls.year - 1), on=["id", "year"])
    assert np.corrcoef(pairs.recruits_x, pairs.recruits_y)[0, 1] > 2 / np.sqrt(len(pairs))


def test_a_sparrow_island_is_generated_the_same_each_time(root):
    first, second = (sparrows.generate(root / "resources/published", "Røvass") for _ in range(2))
    assert len(first) == 61 and first.equals(second)


def test_an_unknown_generator_is_refused():
    command = [sys.executable, "-m", "neflow.simulation.standins", "elk"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "no generator is called elk" in done.stderr


@pytest.mark.long
@pytest.mark.parametrize("generator", [moose, sparrows])
def test_generators_write_the_bundled_files(generator, root, tmp_path):
    (tmp_path / "published").symlink_to(root / "resources/published")
    generator.write(tmp_path)
    written = list(tmp_path.glob("*/*_simulated.csv"))
    assert written
    for path in written:
        assert path.read_bytes() == (root / "resources" / path.relative_to(tmp_path)).read_bytes()
