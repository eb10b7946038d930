"""Histories that are not one live survey a year, and a table's own columns."""

import numpy as np
import pytest
from recapture_truth import enumerated_log_likelihood, read, run, simulate
from scipy.optimize import minimize
from scipy.special import expit

from neflow.config.settings import resolve
from neflow.errors import EstimationError, InputError, NeflowError


@pytest.fixture
def cases(root):
    return root / "tests/cases/histories"


def fitted(path, **options):
    data, notices = read([path], resolve({"recapture": options}))
    selection = run(data, **options)
    words = " ".join(each.message for each in notices + selection.notices)
    return data, selection, words


def as_mark(path, codes):
    path.write_text("".join("".join(map(str, row)) + " 1;\n" for row in codes if row.any()))
    return path


@pytest.mark.parametrize(
    ("name", "animals", "right"),
    [
        ("live_dead.inp", 400, [0.5438, 0.6715]),
        ("twice_a_year.inp", 400, [0.6124, 0.6062]),
        ("mass.inp", 119, [0.6349]),
        ("no_header.csv", 4, [1, 5 / 7]),
    ],
)
def test_cases_give_the_values_of_other_code(cases, name, animals, right):
    data, selection, _ = fitted(cases / name)
    assert data.animals == animals
    assert selection.estimates["estimate"][: len(right)].tolist() == pytest.approx(right, abs=1e-4)


def test_a_cycle_of_intervals_replaces_the_comment(cases, tmp_path):
    (path := tmp_path / "a.inp").write_text((cases / "twice_a_year.inp").read_text().split("*/")[1])
    estimates = fitted(path, intervals=[0.25, 0.75])[1].estimates
    assert estimates["estimate"][0] == pytest.approx(0.6124, abs=1e-4)
    with pytest.raises(InputError, match="needs 5 numbers"):
        fitted(path, intervals=[1, 1, 1, 1])
    with pytest.raises(EstimationError, match="whole years apart"):
        fitted(path, intervals=[0.5], phi=["age"])


def test_whole_intervals_are_years_without_a_survey(tmp_path):
    path = as_mark(tmp_path / "a.inp", simulate(np.random.default_rng(1), 80, 5, 0.5, 0.7))
    yearly, spaced = (fitted(path, intervals=[n])[1].estimates["estimate"] for n in (1, 2))
    assert [spaced[0] ** 2, spaced[1]] == pytest.approx(yearly.tolist(), abs=1e-4)


def test_a_robust_design_is_refused_until_it_is_pooled(tmp_path):
    rng = np.random.default_rng(1)
    alive = simulate(rng, 150, 5, 0.6, 1.0).repeat(3, axis=1)
    path = as_mark(tmp_path / "a.inp", alive * (rng.random(alive.shape) < 0.4))
    with pytest.raises(InputError, match="robust design.*0,0,1"):
        fitted(path)
    estimates = fitted(path, intervals=[0, 0, 1])[1].estimates["estimate"]
    assert estimates.tolist() == pytest.approx([0.6, 1 - 0.6**3], abs=0.05)


def test_unequal_sessions_get_a_warning(tmp_path):
    rng = np.random.default_rng(1)
    alive = simulate(rng, 150, 5, 0.6, 1.0).repeat([2, 2, 4, 5, 2], axis=1)
    assert (
        "robust design"
        in fitted(as_mark(tmp_path / "a.inp", alive * (rng.random(alive.shape) < 0.4)))[2]
    )


def test_what_a_mark_file_leaves_unclear_is_said(cases, tmp_path):
    path, live_dead = tmp_path / "a.inp", (cases / "live_dead.inp").read_text()
    path.write_text(live_dead + "1110000000 1;")
    with pytest.raises(InputError, match="Correct 1110000000"):
        fitted(path)
    path.write_text("/* Trapping interval: 6 months */" + live_dead)
    data, _, words = fitted(path)
    assert len(data.years) == 5 and "not as a list of years" in words
    path.write_text("111 9 7 1;\n110 8 0 1;\n111 6 5 2;\n101 0 4 2;\n")
    assert "If that is wrong" in fitted(path)[2]
    path.write_text("111 1 70;\n110 0 9;\n101 3 40;\n110 -1 -2;\n")
    assert fitted(path)[0].animals == 126


def test_known_fates_are_refused(tmp_path):
    alive = simulate(np.random.default_rng(1), 40, 5, 0.7, 1.0)
    pairs = np.dstack([alive[:, :-1], alive[:, :-1] > alive[:, 1:]]).reshape(len(alive), -1)
    with pytest.raises(InputError, match="known-fate"):
        fitted(as_mark(tmp_path / "a.inp", pairs))
    assert fitted(tmp_path / "a.inp", layout="live_dead")[0].codes.shape[1] == 4


@pytest.mark.parametrize(("phi", "p"), [(0.3, 0.4), (0.6, 0.6), (0.97, 0.3), (0.95, 0.95)])
def test_yearly_live_histories_are_taken_for_no_other_layout(tmp_path, phi, p):
    rng = np.random.default_rng(1)
    for years in [4, 6, 8, 12] * 10:
        path = as_mark(tmp_path / "a.inp", simulate(rng, 25, years, phi, p))
        data, notices = read([path], resolve({}))
        assert data.codes.shape[1] == years and len(notices) == 1


@pytest.fixture
def birds(tmp_path):
    rng = np.random.default_rng(1)
    mass = rng.normal(25, 3, 240).round(2)
    codes = np.vstack([simulate(rng, 1, 3, expit((each - 25) / 4), 0.7)[0] for each in mass])
    rows = [
        ",".join(map(str, [*row, each, "AB"[n % 2]]))
        for n, (row, each) in enumerate(zip(codes, mass, strict=True))
    ]
    (tmp_path / "a.csv").write_text("\n".join(["2001,2002,2003,Body mass,wood", *rows]))
    return tmp_path / "a.csv"


def test_own_columns_give_the_fit_of_other_code(birds):
    options = {
        "covariates": ["body_mass"],
        "classes": ["wood"],
        "phi": ["body_mass"],
        "p": ["wood"],
    }
    data, selection, words = fitted(birds, **options)
    mass, wood = data.own["body_mass"] - 25, (data.own["wood"] == "b").astype(int)

    def loss(b):
        return -enumerated_log_likelihood(
            data,
            lambda row, *_: expit(b[0] + b[1] * mass[row]),
            lambda row, *_: expit(b[2 + wood[row]]),
            lambda *_: 1,
        )

    data.age[:] = 0
    best = minimize(loss, [0, 0.2, 1, 1], tol=1e-3).x
    slope = float(words.split("the logit of phi changes by ")[1].split()[0])
    assert slope == pytest.approx(best[1], rel=0.02)
    shown = selection.shown
    assert shown["kind"].tolist() == ["phi"] * 3 + ["p"] * 2
    assert shown["estimate"][3:].tolist() == pytest.approx(expit(best[2:]), abs=0.002)


def test_own_columns_must_be_named_and_whole(birds):
    with pytest.raises(NeflowError, match="--covariates"):
        fitted(birds, phi=["wood"])
    with pytest.raises(InputError, match="row 2, column 'wood'"):
        fitted(birds, covariates=["wood"], phi=["wood"])
    with pytest.raises(NeflowError, match="already has a meaning"):
        fitted(birds, covariates=["age"])
