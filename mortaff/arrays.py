"""Names for the array types, and faster forms of the numpy calls that the model makes most."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ints = NDArray[np.intp]
Codes = NDArray[np.int8]
# Rows whose arrays fit the processor's cache.
BATCH_SIZE = 2**16


def keys_under(keys: Floats, values: Floats) -> Ints:
    """How many of the rising keys lie under each value. All of them for a NaN."""
    if len(keys) > 12:
        return np.searchsorted(keys, values)
    # For a few keys, comparing with each is several times as fast as a search.
    count = np.full(np.shape(values), len(keys), np.int8)
    for key in keys:
        count -= (values <= key).view(np.int8)
    return count.astype(np.intp)


def either(test: Flags, one: Floats, other: Floats) -> Floats:
    """As `np.where`, and three times as fast where the test is yes and no by turns: it takes no branch."""
    if not one.shape == other.shape == test.shape != ():
        return np.where(test, one, other)
    bits = one.view(np.int64) ^ other.view(np.int64)
    bits *= test
    bits ^= other.view(np.int64)
    return bits.view(np.float64)


def rows_of(column: NDArray[Any], rows: Ints) -> NDArray[Any]:
    """Rows within the column. `take` is the faster, but first copies what is not one block of memory."""
    return column.take(rows, mode="clip") if column.flags.c_contiguous else column[rows]


def weighted_sum(weight: Floats, amount: Floats | Flags) -> float:
    return float(np.einsum("i,i", weight, amount.astype(np.float64, copy=False)))
