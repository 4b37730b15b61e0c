"""The model matrix of the mixed model, never formed.

Sets are many, but their cells, years and combinations of levels are few. So each row is held as a weighted sum of a few
shared parts, and a product with the matrix is first summed by part.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from tunaprep.models_py.arrays import Floats, Integers


@dataclass(frozen=True)
class Columns:
    """A few dense columns, `in_dense @ dense`, and then many indicators, `in_indicators @ indicators`."""

    in_dense: sparse.csr_array  # (rows, parts)
    dense: Floats  # (parts, columns)
    in_indicators: sparse.csr_array
    indicators: sparse.csr_array

    def to_array(self) -> Floats:
        return np.hstack([self.in_dense @ self.dense, (self.in_indicators @ self.indicators).toarray()])

    def times(self, coefficients: Floats) -> Floats:
        of_dense, of_indicators = np.split(coefficients, [self.dense.shape[1]])
        return self.in_dense @ (self.dense @ of_dense) + self.in_indicators @ (self.indicators @ of_indicators)

    def transposed_times(self, values: Floats) -> Floats:
        return np.concatenate([values @ self.in_dense @ self.dense, values @ self.in_indicators @ self.indicators])

    def gram(self, weights: Floats) -> Floats:
        by_dense, by_indicators = (own.T.multiply(weights).tocsr() for own in (self.in_dense, self.in_indicators))
        of_dense = self.dense.T @ (by_dense @ self.in_dense @ self.dense)
        cross = self.indicators.T @ (by_indicators @ self.in_dense @ self.dense)
        of_indicators = self.indicators.T @ (by_indicators @ self.in_indicators @ self.indicators)
        return np.block([[of_dense, cross.T], [cross, of_indicators.toarray()]])

    def summed(self, groups: Integers, weights: Floats, count: int) -> Self:
        """A row for each of so many groups: the weighted sum of its rows."""
        members = sparse.csr_array((weights, (groups, np.arange(len(groups)))), shape=(count, len(groups)))
        dense, indicators = members @ self.in_dense @ self.dense, members @ self.in_indicators @ self.indicators
        own_part = sparse.eye_array(count, format="csr")
        return type(self)(own_part, dense, own_part, indicators)
