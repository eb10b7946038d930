import itertools

import numpy as np
import pandas as pd
import pytest
import yaml
from field_files import change_settings
from validation.parentage_truth import marked, study

from neflow.analyses.parentage.figures import draw
from neflow.analyses.parentage.run import analyse
from neflow.errors import EstimationError
from neflow.genetics.parentage import likelihood
from neflow.genetics.parentage.assignment import SOUGHT, Cohort, critical_odds
from neflow.genetics.parentage.candidates import Eligibility, form_cohorts, list_animals
from neflow.genetics.parentage.likelihood import BLANK, Panel, rank
from neflow.simulation.standins.parentage import write as write_example

ERROR = 0.05


def small_study(folder, **changes):
    return study(folder, 3, **{"size": 60, "years": 5, "settings": {"simulations": 1000}} | changes)


def codes(result):
    return {notice.code: notice.message for notice in result.notices}


def edit_genotypes(population, edit):
    path = population.files["genotypes"][0]
    edit(pd.read_csv(path)).to_csv(path, index=False)


def enumerated(panel, young, mother, father):
    """P(typed offspring | typed parents), summed over the parents' true genotypes."""
    total = 1.0
    for p, locus in zip(panel.frequencies, panel.alleles.swapaxes(0, 1), strict=True):
        pairs = list(itertools.product(range(1, len(p)), repeat=2))

        def true_given(seen, p=p, pairs=pairs):
            error = ERROR if seen[0] else 1
            return [
                (g, (1 - error) * (g == tuple(seen)) + error * p[g[0]] * p[g[1]]) for g in pairs
            ]

        a, b = locus[young]
        if a:
            inherited = sum(
                u * v * np.mean([sorted(g) == sorted((a, b)) for g in itertools.product(m, f)])
                for m, u in true_given(locus[mother])
                for f, v in true_given(locus[father])
            )
            total *= (1 - ERROR) * inherited + ERROR * p[a] * p[b] * (1 + (a != b))
    return total


def test_odds_match_a_sum_over_true_genotypes():
    alleles = np.random.default_rng(1).choice([100, 104, 106], (6, 4, 2))
    alleles[0, 0] = alleles[1, 1] = alleles[4, 2] = 0
    panel = Panel.of(alleles, ERROR)
    known = np.array([[SOUGHT, SOUGHT]])
    cohort = Cohort(np.array([0]), known, (np.array([1, 2]), np.array([3, 4, 5])), (0.8, 0.6))
    joint = np.array(
        [[enumerated(panel, 0, m, f) for f in (3, 4, 5, BLANK)] for m in (1, 2, BLANK)]
    )
    assert panel.lod(np.array([0]), np.array([2])) == pytest.approx(
        np.log(joint[1, 3] / joint[2, 3]), abs=1e-5
    )

    def odds(weights, best):
        return pytest.approx(np.log(best / (weights.sum() - best)), abs=1e-5)

    weights = joint * np.outer([0.4, 0.4, 0.2], [0.2, 0.2, 0.2, 0.4])
    found = rank(panel, panel.alleles[:1], cohort.side(0, known[:, 0]), cohort.side(1, known[:, 1]))
    best = np.unravel_index(weights[:2, :3].argmax(), (2, 3))
    assert found.pair.tolist() == [[1 + best[0], 3 + best[1]]]
    assert found.pair_odds[0] == odds(weights, weights[best])
    assert found.single_odds[0, 0] == odds(weights, weights.sum(1)[:2].max())
    assert found.single_odds[0, 1] == odds(weights, weights.sum(0)[:3].max())
    given = rank(
        panel, panel.alleles[:1], cohort.side(0, np.array([2])), cohort.side(1, known[:, 1])
    )
    assert given.single_odds[0].tolist() == [-np.inf, odds(weights[1], weights[1, :3].max())]


def test_the_shortlist_changes_few_assignments(tmp_path, monkeypatch):
    population, _ = small_study(tmp_path, size=200, years=2)
    short = analyse(population).tables["parentage"]
    monkeypatch.setattr(likelihood, "SHORTLIST", 1000)
    assert (short["parent"] == analyse(population).tables["parentage"]["parent"]).mean() > 0.98


def test_simulated_failures_raise_the_threshold():
    odds = np.linspace(0, 10, 1001)
    assert critical_odds(odds, odds > 6, 0.9) == pytest.approx(6)
    assert critical_odds(odds, odds > -1, 0.9) == pytest.approx(np.log(9))
    assert critical_odds(odds, np.arange(1001) % 2 == 1, 0.9) == 10


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (Eligibility(1, 1, 0, 0.9), ["gap", "yearling"]),
        (Eligibility(1, 2, 0, 0.9), ["gap"]),
        (Eligibility(1, 1, 1, 0.9), ["gap", "gone", "yearling"]),
        (Eligibility(0, 1, 0, 0.9), ["dead", "gap", "gone", "yearling"]),
    ],
)
def test_candidates_by_year(rules, expected):
    rows = [
        ("gap", 2003, np.nan, False), ("gap", 2006, np.nan, False), ("gone", 2004, np.nan, False),
        ("dead", 2004, np.nan, True), ("late", 2006, np.nan, False), ("yearling", 2006, 2, False),
        ("young", 2006, 1, False),
        ("untyped", 2004, np.nan, False), ("untyped", 2005, np.nan, False),
    ]  # fmt: skip
    sightings = pd.DataFrame(rows, columns=["id", "year", "age", "dead"])
    animals = list_animals(sightings.assign(sex="F", birth_year=np.nan), None, None)
    places = np.where(animals.index == "untyped", BLANK, np.arange(len(animals)))
    animals = animals.assign(row=places, mother_row=SOUGHT, father_row=SOUGHT)
    cohorts, skipped = form_cohorts(animals, set(sightings["year"]), rules)
    assert animals.index[cohorts[2005].candidates[0]].tolist() == expected
    assert cohorts[2005].sampled == pytest.approx((0.9 * len(expected) / (len(expected) + 1), 0))
    assert skipped == {"no birth year": 5}


@pytest.mark.parametrize("first_age", [0.5, 1.0])
def test_the_pedigree_holds_the_assignments(tmp_path, root, first_age):
    population, truth = small_study(tmp_path, first_age=first_age)
    result = analyse(population)
    pedigree = result.pedigree.set_index("id")
    assert list(pedigree) == ["mother", "father", "sex", "birth_year"]
    assert set(pedigree.index) == set(population.sightings["id"])
    parents = pedigree[["mother", "father"]]
    assert (parents != "").sum().sum() == result.tables["parentage_years"]["assigned"].sum() > 120
    assert (
        (parents == truth.loc[parents.index, list(parents)]) | (parents == "")
    ).mean().min() > 0.98

    population.sightings = population.sightings[::-1]
    pd.testing.assert_frame_equal(
        analyse(population).tables["parentage"], result.tables["parentage"]
    )
    path = root / "workflow/neflow/analyses/parentage/words.yaml"
    section = yaml.safe_load(path.read_text())
    assert draw(result).keys() == section["figures"].keys()
    for name, table in result.tables.items():
        assert set(table) == section["tables"][name]["columns"].keys()


def test_known_parents_are_kept_even_if_contradicted(tmp_path):
    population, truth = small_study(tmp_path, genotyped=1, detection=1)
    known = truth.assign(father="")
    young = known.index[known["birth_year"] == 2002][0]
    mothers = known.loc[known["mother"] != "", "mother"]
    known.loc[young, "mother"] = mothers[mothers != known.at[young, "mother"]].iloc[0]
    population.pedigree = known.reset_index()
    result = analyse(population)
    pedigree = result.pedigree.set_index("id")
    assert pedigree["mother"].to_dict() == known["mother"].to_dict()
    assert f"of {young})" in codes(result)["parentage_contradicted"]
    assert pedigree.at[young, "father"] == truth.at[young, "father"]
    assert set(result.tables["parentage"]["assignment"]) <= {"second", "none"}


def test_one_sex_without_candidates_gives_single_parents(tmp_path):
    population, truth = small_study(tmp_path)
    population.sightings["sex"] = population.sightings["sex"].replace("M", "U")
    result = analyse(population)
    table = marked(result, truth).query("found")
    assert set(table["role"]) == {"mother"} and table["right"].mean() > 0.9
    assert {"parentage_unsexed", "parentage_incomplete"} <= codes(result).keys()


@pytest.mark.parametrize(
    "changes", [{"loci": 2, "alleles": 2}, {"size": 60, "years": 2, "loci": 1}]
)
def test_weak_markers_assign_next_to_nobody(tmp_path, changes):
    result = analyse(small_study(tmp_path, **changes)[0])
    assert (result.tables["parentage"]["parent"] != "").mean() < 0.05
    assert draw(result)


def test_a_large_snp_panel(tmp_path):
    population, truth = small_study(tmp_path, size=30, years=3, loci=500, alleles=2, mistyped=0)
    result = analyse(population)
    table = marked(result, truth)
    assert "300 most variable of 500" in codes(result)["parentage_loci"]
    assert table["found"].mean() > 0.8 and table.query("found")["right"].all()


def test_immigrants_raise_a_warning(tmp_path):
    population, _ = small_study(tmp_path)
    assert "parentage_shortfall" not in codes(analyse(population))
    rng = np.random.default_rng(1)

    def scramble(frame):
        rows = np.flatnonzero(rng.random(len(frame)) < 0.3)
        for column in range(1, frame.shape[1], 2):
            frame.iloc[rows, column : column + 2] = frame.iloc[
                rng.permutation(rows), column : column + 2
            ]
        return frame

    edit_genotypes(population, scramble)
    assert "parentage_shortfall" in codes(analyse(population))


def test_newcomers_as_recruits(tmp_path):
    population, truth = small_study(tmp_path, detection=1)
    population.sightings["birth_year"] = np.nan
    with pytest.raises(EstimationError, match="no birth year.*unknown_age"):
        analyse(population)
    change_settings(population, reading={"unknown_age": "first_class"})
    assert marked(analyse(population), truth)["right"].mean() > 0.8


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda frame: frame.assign(id="x" + frame["id"]), "Name the animals alike"),
        (
            lambda frame: pd.concat([frame, frame[1:2].assign(id=frame["id"].iloc[0])]),
            "repeats the ids",
        ),
        (lambda frame: frame.assign(**dict.fromkeys(frame.columns[1:], 100)), "polymorphic"),
    ],
)
def test_unusable_genotypes_are_refused(tmp_path, edit, message):
    population, _ = small_study(tmp_path)
    edit_genotypes(population, edit)
    with pytest.raises(EstimationError, match=message):
        analyse(population)


def test_the_example_is_what_its_generator_writes(tmp_path, root):
    folder = root / "resources/parentage"
    write_example(tmp_path)
    tmp_path = tmp_path / "parentage"
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert written == {path.name: path.read_text() for path in folder.glob("*simulated*")}
