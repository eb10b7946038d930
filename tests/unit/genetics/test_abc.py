from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from field_files import change_settings
from validation.abc_truth import coalescent_locus, plain_statistics, sample_of

from neflow.analyses.abc import run as abc
from neflow.analyses.abc.figures import draw
from neflow.analyses.abc.settings import AbcSettings
from neflow.config.settings import resolve
from neflow.errors import EstimationError, NeflowError
from neflow.genetics.abc import founders
from neflow.genetics.abc.observed import infer_repeat_length, observe
from neflow.genetics.abc.reference import Prior, Simulations, simulate_samples
from neflow.genetics.abc.regression import fit_posterior
from neflow.genetics.abc.statistics import summarise
from neflow.genetics.genotypes import Genotypes
from neflow.population import Population

PRIOR = Prior((2, 100), True, (2, 8), (0.2, 30))


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def genotypes_of(sample):
    animals, loci, _ = sample.shape
    names = [f"L{i}" for i in range(loci)]
    return Genotypes("", [f"a{i}" for i in range(animals)], names, sample.astype(np.int16))


def population_of(folder, sample, **options):
    path = folder / "simulated.gen"
    rows = [f"a{i}, " + " ".join(f"{a:03}{b:03}" for a, b in row) for i, row in enumerate(sample)]
    path.write_text("\n".join(["Simulated", *genotypes_of(sample).loci, "Pop", *rows]))
    settings = resolve(
        {"abc": {"prior": [2, 150], "simulations": 2000, "tolerance": 0.2} | options}
    )
    files, sources = {"genotypes": [path]}, {"genotypes": "simulated"}
    return Population("p", "P", "s", settings, files=files, sources=sources)


def run(population):
    jobs = population.settings.of(AbcSettings).jobs
    return abc.analyse(population, [abc.simulate(population, part) for part in range(jobs)])


def warnings_of(result):
    return {notice.code for notice in result.notices if notice.level == "warning"}


def test_statistics_match_their_definitions(rng):
    samples = np.array([sample_of(20, theta, rng, 30, 5) for theta in (0.5, 3, 20)])
    samples[0, :, 0] = [90, 93]  # every animal heterozygous: r² is undefined there
    expected = [plain_statistics(sample) for sample in samples]
    assert summarise(samples.transpose(0, 2, 3, 1)) == pytest.approx(np.array(expected), rel=1e-5)


def test_a_gap_is_not_an_allele(rng):
    sample = sample_of(20, 3, rng, 30, 5)
    padded = np.concatenate([sample, np.zeros_like(sample[:10])])
    found, expected = summarise(padded.transpose(1, 2, 0)[None])[0], plain_statistics(sample)
    expected[1] *= (40 / 39 * 29 / 30) ** 2
    assert found[:6] == pytest.approx(expected[:6], rel=1e-5)


@pytest.mark.parametrize("theta", [1, 8])
def test_founders_have_the_stepwise_models_diversity(rng, theta):
    trees = founders.Genealogies.draw(5000, 30, rng)
    sizes = founders.microsatellites(trees, np.full(20_000, theta), np.zeros(20_000), rng)
    difference = sizes[:, 0].astype(float) - sizes[:, 1]
    assert np.mean(difference == 0) == pytest.approx((1 + 2 * theta) ** -0.5, abs=0.012)
    assert np.mean(difference**2) == pytest.approx(theta, rel=0.06)
    plain = [len(set(coalescent_locus(30, theta, rng, long_steps=0))) for _ in range(1000)]
    assert np.mean([len(set(row)) for row in sizes.tolist()]) == pytest.approx(
        np.mean(plain), rel=0.03
    )


def test_heterozygosity_decays_at_the_rate_of_ne(rng):
    design = Simulations(PRIOR, np.ones((20, 50), bool), False, 0)
    kept = []
    for generations in (1, 6):
        alleles, _ = simulate_samples(
            design, np.full(400, 20), np.full(400, generations), np.full(400, 50.0), rng
        )
        kept.append(np.mean(alleles[:, :, 0] != alleles[:, :, 1]))
    assert 1 / (2 * (1 - (kept[1] / kept[0]) ** 0.2)) == pytest.approx(20.5, rel=0.05)


@pytest.mark.parametrize("snps", [False, True])
def test_simulated_samples_share_the_gaps_and_are_polymorphic(rng, snps):
    typed = rng.random((9, 15)) > 0.3
    sizes, generations, theta = rng.integers(2, 12, 100), np.full(100, 5), np.full(100, 0.3)
    alleles, complete = simulate_samples(
        Simulations(PRIOR, typed, snps, 0), sizes, generations, theta, rng
    )
    assert complete.mean() > 0.5
    assert ((alleles[complete] > 0) == typed[:, None]).all()
    assert all(
        len(set(locus.ravel()) - {0}) > 1 for sample in alleles[complete] for locus in sample
    )


def test_regression_recovers_a_normal_posterior(rng):
    z = rng.normal(2.5, 0.3, 40_000)  # Ne on the Box-Cox scale, seen with an error of SD 0.1
    table = np.ones((len(z), 9))
    table[:, 0], table[:, 1] = (1 - 0.2 * z) ** -5, z + rng.normal(0, 0.1, len(z))
    posterior = fit_posterior(table, np.array([2.9, *[1] * 7]), 0.2, (2, 10_000))
    expected = 2.5 + 0.9 * 0.4 + np.array([-1.96, 0, 1.96]) * np.sqrt(0.009)
    assert posterior.quantiles == pytest.approx((1 - 0.2 * expected) ** -5, rel=0.02)


@pytest.mark.parametrize(
    ("sizes", "counts", "length"),
    [
        ([150, 154, 162], [5, 9, 4], 4),
        ([150, 152, 158], [5, 9, 4], 2),
        ([150, 153, 154], [40, 40, 1], 3),
        ([150, 151, 152], [5, 5, 5], 1),
        ([150, 152, 154], [98, 1, 1], 2),
    ],
)
def test_repeat_length(sizes, counts, length):
    assert infer_repeat_length(np.array(sizes), np.array(counts)) == length


def test_sizes_are_read_in_repeats_and_codes_are_not_sizes(rng):
    sample = sample_of(30, 5, rng, 40, 6)
    in_pairs = observe(genotypes_of(3 * sample + 1), "auto", 200, rng)
    assert in_pairs.statistics == pytest.approx(plain_statistics(sample), rel=1e-5)
    codes = sample - sample.min((0, 2), keepdims=True) + 1
    for data, setting in ((codes, "auto"), (sample, "none")):
        assert np.isnan(observe(genotypes_of(data), setting, 200, rng).statistics[[0, 2]]).all()
    assert observe(genotypes_of(4 * sample), {"L1": 2}, 200, rng).repeat_lengths["L1"] == 2


def test_what_is_left_out_is_counted(rng):
    sample = sample_of(30, None, rng, 40, 30)
    sample[:, 0], sample[:30, 1], sample[0], sample[5, 2] = 1, 0, 0, 3
    observed = observe(genotypes_of(sample), "auto", 20, rng)
    assert observed.snps and observed.typed.shape == (20, 39)
    assert list(observed.left_out.values()) == [1, 1, 1, 1, 7]


def test_unusable_samples_are_refused(rng):
    sample = sample_of(30, 5, rng, 40, 4)
    cases = [
        (sample[:9], "auto", "10 to 2,000 animals"),
        (sample[:, :1], "auto", "at least 2 polymorphic"),
        (np.zeros_like(sample), "auto", "at least 2 polymorphic"),
        (np.broadcast_to([100, 102], sample.shape), "auto", "differ from each other"),
        (sample, {"L9": 2}, "not in use: L9"),
    ]
    for data, repeat_length, message in cases:
        with pytest.raises(EstimationError, match=message):
            observe(genotypes_of(data), repeat_length, 200, rng)


@pytest.mark.parametrize(
    "options", [{"prior": [100, 50]}, {"theta": [5, 1]}, {"simulations": 1000}]
)
def test_contradictory_settings_are_refused(options):
    with pytest.raises(NeflowError, match=next(iter(options))):
        resolve({"abc": options})


def test_results_do_not_depend_on_the_jobs(tmp_path, rng, root):
    sample = sample_of(25, 4, rng, 50, 10)
    one, many = (population_of(tmp_path, sample, jobs=jobs) for jobs in (1, 7))
    parts = [abc.simulate(many, part) for part in range(7)]
    result = abc.analyse(many, parts[::-1])
    pd.testing.assert_frame_equal(result.tables["abc"], run(one).tables["abc"], check_exact=True)
    assert result.provenance == "simulated" and not warnings_of(result)
    with pytest.raises(EstimationError, match="1,500 of 2,000"):
        abc.analyse(many, parts[1:])

    section = yaml.safe_load((root / "workflow/neflow/analyses/abc/words.yaml").read_text())
    assert draw(result).keys() == section["figures"].keys()
    for name, table in result.tables.items():
        columns = {c for c in table if not c.endswith(("_low", "_high"))}
        assert columns == section["tables"][name]["columns"].keys()


def test_null_alleles_lie_outside_the_simulations(tmp_path, rng):
    sample = sample_of(25, 4, rng, 50, 10)
    dropped = rng.random(sample.shape[:2]) < 0.3
    sample[dropped, 1] = sample[dropped, 0]
    result = run(population_of(tmp_path, sample))
    assert "abc_outside_simulations" in warnings_of(result)
    assert result.tables["abc_statistics"].set_index("statistic").at["fis", "outside"]


@pytest.mark.parametrize(
    ("breeders", "prior", "side"), [(150, [2, 30], "upper"), (10, [40, 150], "lower")]
)
def test_a_prior_that_misses_the_truth_is_flagged(tmp_path, rng, breeders, prior, side):
    result = run(population_of(tmp_path, sample_of(breeders, 4, rng, 50, 10), prior=prior))
    row = result.tables["abc"].iloc[0]
    assert f"abc_{side}_bound" in warnings_of(result) and row["presses_on_prior"]
    assert prior[0] <= row["ne_low"] <= row["ne"] <= row["ne_high"] <= prior[1]


def test_the_prior_has_the_shape_asked_for():
    assert PRIOR.ne_quantile(np.array([0, 0.5, 1])) == pytest.approx([2, 200**0.5, 100])
    assert replace(PRIOR, log_uniform=False).ne_quantile(np.array([0.5])) == pytest.approx([51])


def test_single_families_neither_drag_the_interval_nor_pass_for_large(tmp_path, rng):
    for breeders, low, high in ((2, 2, 6), (40, 10, 150)):
        population = population_of(tmp_path, sample_of(breeders, 0.9, rng, monogamy=True))
        change_settings(population, genetics={"mating": "monogamy"})
        row = run(population).tables["abc"].iloc[0]
        assert low <= row["ne_low"] <= row["ne"] <= high
