"""Names for the types of arrays, and a product that several fits spend their time in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

_VALUES_AT_ONCE = 100_000  # few enough to stay in the processor's cache


def weighted_gram(matrix: np.ndarray, weights: np.ndarray) -> Floats:
    """matrix.T @ diag(weights) @ matrix, for weights that are not negative."""
    gram, rows = np.zeros((matrix.shape[1],) * 2), max(_VALUES_AT_ONCE // matrix.shape[1], matrix.shape[1])
    for start in range(0, len(matrix), rows):
        scaled = matrix[start : start + rows] * np.sqrt(weights[start : start + rows, None])
        gram += scaled.T @ scaled  # numpy sees the symmetry, and does half the work
    return gram
