"""Inbreeding, kinship and founders against the tabular method and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from neflow.pedigree import realised
from neflow.pedigree.graph import Pedigree, loops
from neflow.pedigree.kinship import Kinship
from neflow.pedigree.parents import UNKNOWN, with_ancestors


def random_parents(seed, count, known=0.9):
    """Overlapping generations in which mothers are even and fathers odd."""
    rng, parents = np.random.default_rng(seed), np.full((count, 2), UNKNOWN)
    for young in range(6, count):
        older = 2 * rng.integers(max(young // 2 - 40, 0), young // 2, size=2) + [0, 1]
        parents[young] = np.where(rng.random(2) < known, older, UNKNOWN)
    return parents


def tabular(parents):
    """The last row and column are those of an unknown parent."""
    kinship = np.zeros((len(parents) + 1,) * 2)
    for young, (mother, father) in enumerate(parents):
        kinship[young] = kinship[:, young] = (kinship[mother] + kinship[father]) / 2
        kinship[young, young] = (1 + kinship[mother, father]) / 2
    return kinship[:-1, :-1]


@given(st.integers(0, 10**6), st.integers(7, 400), st.sampled_from([0.5, 0.9, 1]))
def test_kinship_is_that_of_the_tabular_method_in_any_order(seed, count, known):
    parents = random_parents(seed, count, known)
    shuffle = np.random.default_rng(seed).permutation(count)
    place = np.append(np.argsort(shuffle), UNKNOWN)
    pedigree, order = Pedigree.sorted(place[parents[shuffle]])
    expected, kinship = tabular(parents)[np.ix_(*[shuffle[order]] * 2)], Kinship.of(pedigree)
    everyone, some = np.arange(count), np.arange(0, count, 3)
    np.testing.assert_allclose(kinship.inbreeding, 2 * expected.diagonal() - 1, atol=1e-12)
    np.testing.assert_allclose(kinship.between(everyone, some), expected[:, some], atol=1e-12)
    np.testing.assert_allclose(kinship.mean_with(some), expected[:, some].mean(axis=1), atol=1e-12)
    assert realised.founder_shares(pedigree, some).sum() == pytest.approx(1)


def test_mating_of_full_siblings_gives_wrights_series():
    parents = np.repeat([[UNKNOWN] * 2, *np.arange(10).reshape(5, 2)], 2, axis=0)
    pedigree = Pedigree.sorted(parents)[0]
    assert Kinship.of(pedigree).inbreeding[::2].tolist() == [0, 0, 0.25, 0.375, 0.5, 0.59375]
    assert realised.equivalent_generations(pedigree)[::2].tolist() == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("known", [0.6, 0.8, 1])
def test_completeness_is_the_share_of_known_parents(known):
    pedigree, order = Pedigree.sorted(random_parents(1, 6000, known))
    generations = realised.equivalent_generations(pedigree)
    found = realised.completeness(pedigree, generations, order / 20, np.flatnonzero(order > 3000))
    assert found == pytest.approx(known, abs=0.06)


def test_a_sample_of_pairs_gives_the_ne_of_all(monkeypatch):
    pedigree, order = Pedigree.sorted(random_parents(2, 1500, 1))
    given = (
        Kinship.of(pedigree),
        realised.equivalent_generations(pedigree),
        np.flatnonzero(order > 900),
    )
    whole = realised.from_coancestry(*given, np.random.default_rng(1))
    monkeypatch.setattr(realised, "MOST_PAIRED", 200)
    assert realised.from_coancestry(*given, np.random.default_rng(1)) == pytest.approx(
        whole, rel=0.01
    )


def test_the_limits_from_a_few_animals_hold_an_ideal_populations_size():
    rng, size = np.random.default_rng(1), 200
    born = [size * g + rng.integers(size // 2, size=(size, 2)) + [0, size // 2] for g in range(6)]
    pedigree = Pedigree.sorted(np.vstack([np.full((size, 2), UNKNOWN), *born]))[0]
    given = Kinship.of(pedigree), realised.equivalent_generations(pedigree)
    groups = (6 * size + rng.permutation(size)[:10] for _ in range(40))
    found = [realised.from_coancestry(*given, group, rng) for group in groups]
    assert np.mean([low < size + 0.5 < high for _, low, high in found]) >= 0.9


def test_loops_are_found_and_stop_nothing():
    parents = np.array([[1, -1], [2, -1], [0, -1], [0, -1], [-1, 4], [-1, -1]])
    assert sorted(map(list, loops(parents))) == [[0, 1, 2], [4]]
    assert with_ancestors(parents, np.arange(6) == 3).tolist() == [True] * 4 + [False] * 2
