"""The model matrix, never formed: one intercept per event, sparse columns per group, and a curve per length.

A group is the fish of one event that were tagged alike. A cell is a group's fish of one length. Only the chance of
recovery has to be worked out cell by cell; every product with the matrix is then a sum over groups or lengths.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse


@dataclass(frozen=True)
class Counts:
    released: np.ndarray  # (cells,)
    recovered: np.ndarray  # (cells,)


@dataclass(frozen=True)
class Information:
    """The blocks of the score and the information matrix. The events' own block is diagonal."""

    event_score: np.ndarray  # (events,)
    score: np.ndarray  # (columns,)
    event_diagonal: np.ndarray  # (events,)
    cross: np.ndarray  # (events, columns)
    square: np.ndarray  # (columns, columns)


@dataclass(frozen=True)
class Design:
    """The length curve's columns come last."""

    group_event: np.ndarray  # (groups,) codes from 0
    group_columns: sparse.csr_array  # (groups, columns before the curve's)
    cell_group: np.ndarray  # (cells,) sorted; every group has a cell
    cell_length: np.ndarray  # (cells,) codes from 0
    length_basis: np.ndarray  # (lengths, the curve's columns)
    event_columns: sparse.csr_array | None = None  # (events, columns) entries that all of an event's fish share

    @property
    def column_count(self) -> int:
        return self.group_columns.shape[1] + self.length_basis.shape[1]

    @cached_property
    def _group_starts(self) -> np.ndarray:
        return np.concatenate([[0], np.bincount(self.cell_group).cumsum()])

    @cached_property
    def _to_events(self) -> sparse.csr_array:
        groups = len(self.group_event)
        return sparse.csr_array((np.ones(groups), (self.group_event, np.arange(groups))))

    def event_totals(self, of_cells: np.ndarray) -> np.ndarray:
        return self._to_events @ np.add.reduceat(of_cells, self._group_starts[:-1])

    def predictor(self, event_effects: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        """(cells,) logit of recovery."""
        if self.event_columns is not None:
            event_effects = event_effects + self.event_columns @ coefficients
        of_columns, of_curve = np.split(coefficients, [self.group_columns.shape[1]])
        of_groups = event_effects[self.group_event] + self.group_columns @ of_columns
        predictor = of_groups[self.cell_group]
        predictor += (self.length_basis @ of_curve)[self.cell_length]
        return predictor

    def information(self, counts: Counts, event_effects: np.ndarray, coefficients: np.ndarray) -> Information:
        # In place, because fresh arrays of this size cost more than the arithmetic.
        chance = self.predictor(-event_effects, -coefficients)
        with np.errstate(over="ignore"):
            np.exp(chance, out=chance)
        chance += 1
        np.reciprocal(chance, out=chance)
        expected = counts.released * chance
        weight = np.subtract(1, chance, out=chance)
        weight *= expected
        residual = np.subtract(counts.recovered, expected, out=expected)

        basis, columns, lengths = self.length_basis, self.group_columns, len(self.length_basis)
        weights = sparse.csr_array((weight, self.cell_length, self._group_starts), (len(self.group_event), lengths))
        summed = weights @ np.column_stack([np.ones(lengths), basis])
        group_weight, group_basis = summed[:, 0], summed[:, 1:]
        group_residual = np.add.reduceat(residual, self._group_starts[:-1])
        length_weight = np.bincount(self.cell_length, weight, lengths)
        length_residual = np.bincount(self.cell_length, residual, lengths)

        weighted = sparse.csr_array(
            (columns.data * np.repeat(group_weight, np.diff(columns.indptr)), columns.indices, columns.indptr),
            columns.shape,
        )
        mixed = columns.T @ group_basis
        blocks = Information(
            event_score=self._to_events @ group_residual,
            score=np.concatenate([columns.T @ group_residual, length_residual @ basis]),
            event_diagonal=self._to_events @ group_weight,
            cross=np.hstack([(self._to_events @ weighted).toarray(), self._to_events @ group_basis]),
            square=np.block(
                [[(columns.T @ weighted).toarray(), mixed], [mixed.T, basis.T @ (length_weight[:, None] * basis)]]
            ),
        )
        return blocks if self.event_columns is None else _with_event_columns(blocks, self.event_columns)


def _with_event_columns(blocks: Information, columns: sparse.csr_array) -> Information:
    """Entries that an event's fish share need only the event's sums, not each group's."""
    cross = columns.toarray()
    cross *= blocks.event_diagonal[:, None]
    cross += blocks.cross
    square = blocks.square + columns.T @ cross + (columns.T @ blocks.cross).T
    return replace(blocks, score=blocks.score + columns.T @ blocks.event_score, cross=cross, square=square)


def deviance(counts: Counts, predictor: np.ndarray) -> float:
    """Minus twice the log-likelihood of the single fish."""
    softplus = np.maximum(predictor, 0) + np.log1p(np.exp(-np.abs(predictor)))
    return 2 * float(counts.released @ softplus - counts.recovered @ predictor)
