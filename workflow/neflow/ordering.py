"""Grouping and sorting that stay quick for millions of rows."""

import numpy as np
import pandas as pd

from neflow.arrays import Array

# Multiplying by an odd number keeps keys distinct. This one spreads similar ids over a hash table.
SPREAD = np.uint64(0x9E3779B97F4A7C15)


def _factorize(column: Array) -> tuple[Array, Array]:
    return pd.factorize(column * SPREAD if column.dtype == np.uint64 else column)


def _codes(column: Array) -> Array:
    """Small whole numbers of -1 or more that are equal wherever `column` is, NaN included."""
    if column.dtype == bool:
        return column
    if column.dtype.kind in "if" and not ((column < 0) | (column >= 2**31)).any():
        filled = np.fmax(column, -1)
        if ((whole := filled.astype(np.int32)) == filled).all():
            return whole
    return _factorize(column)[0]


def row_keys(*columns: Array) -> Array:
    """A whole number of 0 or more for each row of `columns`, which only equal rows share."""
    keys, size = np.zeros(len(columns[0]), dtype=np.int64), 1
    for codes in map(_codes, columns):
        span = int(codes.max(initial=0)) + 2
        if size * span >= 2**63:
            keys, size = pd.factorize(keys)[0], len(keys)
        keys *= span
        keys += codes
        size *= span
    return keys - keys.min(initial=0)


def number_alike(keys: Array) -> tuple[Array, Array]:
    """Number the distinct `keys` as they come, and give a row that has each number."""
    number, distinct = _factorize(keys)
    examples = np.empty(len(distinct), dtype=np.int64)
    examples[number] = np.arange(len(number))
    return number, examples


def stable_order(keys: Array) -> Array:
    """The indices that sort whole numbers of 0 or more, with ties left in their order.

    For keys that lie in a few rising runs, `np.argsort` is as quick.
    """
    # NumPy sorts 16-bit numbers by radix, in linear time, so the keys are cut into such digits.
    shifts = range(0, int(keys.max(initial=1)).bit_length(), 16)
    return np.lexsort([(keys >> shift).astype(np.uint16) for shift in shifts])
