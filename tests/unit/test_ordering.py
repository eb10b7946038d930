"""The quick grouping and sorting, against pandas and NumPy."""

import numpy as np
import pandas as pd
import pytest

from neflow.ordering import number_alike, row_keys, stable_order

VALUES = {
    "flags": [True, False],
    "years": [0, 2001, 2002],
    "negative": [-7, -1, 0, 3],
    "counts": [0.0, 1.0, np.nan, 2.0**31 - 1],
    "fractions": [-1.0, 0.25, 0.5, np.nan, np.inf, 1e300],
    "words": np.array([0, 1, 2**64 - 1], dtype=np.uint64),
    "texts": np.array(["a", "b", None], dtype=object),
}


@pytest.mark.parametrize("seed", range(20))
def test_rows_are_numbered_as_pandas_groups_them(seed):
    rng = np.random.default_rng(seed)
    # Three columns of counts are more than 64 bits can number.
    kinds = [*rng.choice(list(VALUES), 3), *["counts"] * 3 * (seed % 2)]
    columns = [rng.choice(VALUES[kind], 500) for kind in kinds]
    table = pd.DataFrame(dict(enumerate(columns)))
    number, examples = number_alike(row_keys(*columns))
    assert list(number) == list(table.groupby(list(table), sort=False, dropna=False).ngroup())
    assert list(number[examples]) == list(range(number.max() + 1))


@pytest.mark.parametrize("size", [0, 1000])
@pytest.mark.parametrize("top", [1, 2**16, 2**16 + 1, 2**62])
def test_the_order_is_numpys_stable_one(size, top):
    rng = np.random.default_rng(0)
    keys = rng.choice([top - 1, *rng.integers(top, size=50)], size)
    assert np.array_equal(stable_order(keys), np.argsort(keys, kind="stable"))
