import math
from dataclasses import asdict, replace
from itertools import combinations

import numpy as np
import pytest
from genotype_examples import as_genotypes, drifted, unrelated
from hypothesis import given
from hypothesis import strategies as st

from neflow.analyses.genetics.ld_words import cautions
from neflow.errors import EstimationError
from neflow.genetics import ld_pairs
from neflow.genetics.ld import estimate_ld
from neflow.genetics.ld_pairs import pair_totals


def kept_alleles(copies, pcrit, candidates=None):
    """Alleles that pass the threshold, and how many of them are independent."""
    codes, counts = np.unique(copies, return_counts=True)
    kept = [
        code
        for code, p in zip(codes, counts / max(copies.size, 1), strict=True)
        if pcrit - 1e-9 <= p <= 1 - pcrit + 1e-9 and p < 1
        if candidates is None or code in candidates
    ]
    return kept, max(len(kept) - (len(kept) == len(codes)), 0)


def one_pair(pair, pcrit, candidates=(None, None)):
    """S, m, r² and the kept alleles of (animals, 2 loci, 2) genotypes, from the definition."""
    pair = pair[(pair > 0).all(axis=(1, 2))]
    size = len(pair)
    (first, k1), (second, k2) = (kept_alleles(pair[:, i], pcrit, candidates[i]) for i in (0, 1))
    values = []
    for a in first:
        for b in second:
            x, y = (pair[:, 0] == a).sum(axis=1), (pair[:, 1] == b).sum(axis=1)
            varies = x.std() > 0 and y.std() > 0
            values.append(
                min(1, (np.corrcoef(x, y)[0, 1] * size / (size - 1)) ** 2) if varies else 0
            )
    return size, k1 * k2, np.mean(values) if values else 0, (first, second)


@given(
    seed=st.integers(0, 10**6),
    pcrit=st.sampled_from([0, 0.05, 0.1, 0.25]),
    missing=st.sampled_from([0, 0.1, 0.5]),
)
def test_totals_and_jackknife_follow_the_definition(seed, pcrit, missing):
    rng = np.random.default_rng(seed)
    genotypes = unrelated(rng, 10, [2, 2, 3, 4], missing)
    alleles, groups = genotypes.alleles, rng.integers(3, size=4)
    comparisons, r2, sums = np.zeros(11), np.zeros(11), np.zeros((2, 10))
    used = []
    for locus in range(4):
        counts = np.bincount(alleles[:, locus].ravel(), minlength=2)[1:]
        if (counts > 0).sum() > 1 and pcrit <= counts.max() / counts.sum() <= 1 - pcrit + 1e-9:
            used.append(locus)
    for loci in combinations(used, 2):
        if groups[loci[0]] != groups[loci[1]]:
            size, m, value, kept = one_pair(alleles[:, loci], pcrit)
            comparisons[size] += m
            r2[size] += m * value
            for k in range(10):
                size, m, value, _ = one_pair(np.delete(alleles[:, loci], k, 0), pcrit, kept)
                sums[:, k] += m * size**2, m * size**2 * value
    totals = pair_totals(genotypes, pcrit, True, groups)
    np.testing.assert_array_equal(totals.comparisons, comparisons)
    np.testing.assert_allclose(totals.r2, r2, atol=1e-12)
    if sums[0].all():
        np.testing.assert_allclose(totals.r2_without, sums[1] / sums[0], atol=1e-6)
    else:
        assert totals.r2_without is None


def test_blocks_order_and_allele_names_change_nothing(monkeypatch):
    rng = np.random.default_rng(1)
    genotypes = unrelated(rng, 40, [2] * 20 + [3, 3, 5, 5, 5], missing=0.02)
    expected = asdict(estimate_ld(genotypes, 0.05))
    monkeypatch.setattr(ld_pairs, "BLOCK_ALLELES", 6)
    monkeypatch.setattr(ld_pairs, "CHUNK_VALUES", 300)
    mixed = genotypes.take_animals(rng.permutation(40)).take_loci(rng.permutation(25))
    renamed = as_genotypes(np.where(mixed.alleles > 0, 300 - 7 * mixed.alleles, 0)[..., ::-1])
    assert asdict(estimate_ld(renamed, 0.05)) == pytest.approx(expected)


def test_two_copies_of_a_locus_give_the_closed_form():
    locus = [[1, 1]] * 10 + [[1, 2]] * 10 + [[2, 2]] * 10
    estimate = estimate_ld(as_genotypes(np.stack([locus, locus], axis=1)), 0)
    assert (estimate.r2, estimate.comparisons) == (1, 1)
    assert estimate.expected_r2 == pytest.approx(1 / 30 + 3.19 / 900)
    assert estimate.ne == pytest.approx(1 / 3 / (2 * (1 - estimate.expected_r2)))


def test_pairing_across_chromosomes_removes_the_bias_of_linkage():
    genotypes = drifted(np.random.default_rng(2), 50, 80, [2] * 60)
    doubled = as_genotypes(np.tile(genotypes.alleles, (1, 2, 1)), genotypes.loci * 2)
    truth = estimate_ld(genotypes, 0.05).ne
    assert estimate_ld(doubled, 0.05).ne < truth / 1.5
    assert estimate_ld(doubled, 0.05, between_chromosomes=True).ne == pytest.approx(truth)


def test_impossible_estimates_are_refused():
    genotypes = unrelated(np.random.default_rng(3), 20, [4, 4])
    with pytest.raises(EstimationError, match="two variable loci"):
        estimate_ld(genotypes.take_loci([0]), 0.02)
    with pytest.raises(EstimationError, match="two animals"):
        estimate_ld(genotypes.take_animals([0]), 0.02)
    with pytest.raises(EstimationError, match="each locus's chromosome"):
        estimate_ld(genotypes, 0.02, between_chromosomes=True)
    with pytest.raises(EstimationError, match="different chromosomes"):
        estimate_ld(replace(genotypes, chromosomes=["1", "1"]), 0.02, between_chromosomes=True)


def test_a_negative_estimate_is_explained():
    pairs = [[1, 1], [1, 2], [2, 2]]
    independent = as_genotypes([[first, second] for first in pairs for second in pairs] * 4)
    estimate = estimate_ld(independent, 0.02)
    assert estimate.ne < 0 and estimate.parametric_low == math.inf
    (notice,) = cautions(estimate, jackknife=True)
    assert "negative" in notice.message and "no drift" in notice.message
