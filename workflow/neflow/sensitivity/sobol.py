"""Jansen's estimators of first-order and total Sobol' indices, with bootstrap intervals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from neflow.arrays import Array
from neflow.intervals import interval_columns, percentile_limits

INTERACTION = 0.05
CHUNK = 200
WIDE = 400  # columns. A narrower product of matrices wastes most of its time.
Quantile = Callable[[Array], Array]


@dataclass(frozen=True)
class Outputs:
    """A model's outputs on the design's A and B, and on A with each input's column from B."""

    inputs: list[str]
    a: Array
    b: Array
    mixed: Array  # (samples, inputs)

    @property
    def varies(self) -> bool:
        return bool(np.ptp(self.a) > 1e-12 * np.abs(self.a).max())

    def summands(self) -> Array:
        """Columns whose means give the variance and both indices of every input.

        Where the output is the sum of two inputs' effects, each one's first-order column is the
        other's total one, and is left out.
        """
        both = np.concatenate([self.a, self.b])
        a, b, mixed = ((x - both.mean()) / both.std() for x in (self.a, self.b, self.mixed))
        first, total = (b[:, None] - mixed) ** 2 / 2, (a[:, None] - mixed) ** 2 / 2
        if len(self.inputs) == 2 and np.allclose(first[:, ::-1], total, rtol=0, atol=1e-10):
            first = first[:, :0]
        return np.column_stack([(a + b) / 2, (a**2 + b**2) / 2, first, total])


def run_design(
    design: Array, quantiles: dict[str, Quantile], model: Callable[[Array], Array]
) -> Outputs:
    """Run `model`, which takes (samples, inputs), on the inputs that `quantiles` describe.

    `design` is (2, samples, dimensions), in the unit cube.
    """
    a, b = (
        np.column_stack([quantile(unit[:, i]) for i, quantile in enumerate(quantiles.values())])
        for unit in design
    )
    mixed, swapped = np.empty_like(a), a.copy()
    for column in range(a.shape[1]):
        swapped[:, column] = b[:, column]
        mixed[:, column] = model(swapped)
        swapped[:, column] = a[:, column]
    return Outputs(list(quantiles), model(a), model(b), mixed)


def empirical_quantile(values: Array, counts: Array | None = None) -> Quantile:
    order = np.argsort(values)
    edges = np.cumsum(np.ones(len(values)) if counts is None else counts[order])
    ordered = values[order]
    return lambda unit: ordered[np.searchsorted(edges[:-1], unit * edges[-1], side="right")]


def _resampled_means(summands: Array, resamples: int, rng: np.random.Generator) -> Array:
    """The column means of `summands` in each bootstrap resample of its rows.

    A resample's means are its row counts times the matrix, so no resample is ever gathered. Counts
    are exchangeable over rows, so one chunk of them gives fresh resamples with each shuffle of the
    rows. That is far cheaper than drawing new counts.
    """
    samples = len(summands)
    picks = rng.integers(samples, size=(min(CHUNK, resamples), samples))
    counts = np.array([np.bincount(row, minlength=samples) for row in picks], dtype=np.float32)
    shares = (summands / samples).astype(np.float32)
    chunks, columns = -(-resamples // CHUNK), shares.shape[1]
    together, means = max(WIDE // columns, 1), []
    for done in range(0, chunks, together):
        shuffles = [rng.permutation(samples) for _ in range(min(together, chunks - done))]
        side_by_side = shares.take(np.transpose(shuffles), axis=0).reshape(samples, -1)
        means += np.hsplit(counts @ side_by_side, len(shuffles))
    return np.concatenate(means)[:resamples]


def _indices(means: Array, inputs: int) -> tuple[Array, Array]:
    """The first-order and total indices. If `first` has no columns, the total ones give them."""
    variance = means[..., 1:2] - means[..., 0:1] ** 2
    first, total = np.split(means[..., 2:] / variance, [-inputs], axis=-1)
    return 1 - (first if first.size else total[..., ::-1]), total


def sobol_indices(
    outputs: Sequence[Outputs], resamples: int, rng: np.random.Generator
) -> list[pd.DataFrame]:
    """A table for each of `outputs`, all from one design. They share their resamples."""
    blocks = [each.summands() for each in outputs]
    means = _resampled_means(np.hstack(blocks), resamples, rng)
    ends = np.cumsum([block.shape[1] for block in blocks])[:-1]
    tables = []
    for each, block, drawn in zip(outputs, blocks, np.split(means, ends, axis=1), strict=True):
        table = pd.DataFrame({"input": each.inputs})
        both = (_indices(x, len(each.inputs)) for x in (block.mean(axis=0), drawn.astype(float)))
        pairs = zip(*both, strict=True)
        for name, (point, replicates) in zip(("first_order", "total_order"), pairs, strict=True):
            table = table.assign(**interval_columns(name, point, percentile_limits(replicates)))
        table["interaction"] = table["total_order"] - table["first_order"] >= INTERACTION
        tables.append(table)
    return tables
