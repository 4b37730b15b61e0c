"""Model matrices that know what they can and cannot estimate.

Every level gets a column, and a column that earlier ones explain is dropped, as in R's lm. A new row is estimable only
if it obeys the same relations between columns as the replicates do. That one test catches a year with no samples, an
empty cell of an interaction, and terms that are confounded.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import prod
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.surface import Surface
from tunaprep.models_py.distinct import distinct_values

POSITION = "position"
COVARIATES = ("year", "quarter", "area", "association", "flag", "set_type")
# A level of these with no samples takes the set-weighted mean effect; any other leaves the row inestimable.
AVERAGED_IF_UNSAMPLED = ("flag", "set_type")
UNKNOWN, AVERAGE = -1, -2  # codes for a level outside the replicates, and for the mean over levels


def positions_of(frame: pd.DataFrame) -> Floats:
    return frame[["longitude", "latitude"]].to_numpy(dtype=float)


def places_in(levels: pd.Index, values: pd.Series) -> Integers:
    """Each value's place among the levels, or UNKNOWN. Only distinct values are looked up, as text is slow to match."""
    row, distinct = pd.factorize(values, use_na_sentinel=False)
    return levels.get_indexer(distinct)[row]


@dataclass(frozen=True)
class Rows:
    """Covariates as numbers: a code for each level, and the surface's basis."""

    codes: dict[str, Integers]
    basis: Floats

    def __len__(self) -> int:
        return len(self.basis)

    def take(self, index: Integers) -> Self:
        return type(self)({name: codes[index] for name, codes in self.codes.items()}, self.basis[index])


class Coding:
    """The levels that a set of replicates holds, the most sampled last so that it becomes the base."""

    def __init__(self, replicates: pd.DataFrame, surface: Surface | None = None) -> None:
        self.surface = surface
        self.levels = {
            name: replicates.groupby(name)["sets"].sum().sort_values(kind="stable").index
            for name in COVARIATES
            if name in replicates
        }

    def rows(self, frame: pd.DataFrame) -> Rows:
        """A covariate that the frame lacks is set to its mean."""
        codes = {
            name: places_in(levels, frame[name]) if name in frame else np.full(len(frame), AVERAGE)
            for name, levels in self.levels.items()
        }
        return Rows(codes, self.surface.basis(positions_of(frame)) if self.surface else np.empty((len(frame), 0)))


class Design:
    """An intercept and terms, each a covariate, two joined by a colon, or POSITION."""

    def __init__(self, terms: tuple[str, ...], coding: Coding, replicates: Rows, weights: Floats) -> None:
        self._terms, self._levels, self._surface_df = terms, coding.levels, replicates.basis.shape[1]
        self._level_shares = {
            name: np.bincount(codes, weights, len(self._levels[name])) / weights.sum()
            for name, codes in replicates.codes.items()
        }
        self._starts = np.cumsum([1, *map(self._width, terms)])
        every = self._every_column(replicates)
        gram = every.T @ every
        self.is_kept = _independent(gram)
        # For each column that is dropped, the combination of columns that is 0 in every replicate.
        self._relations = -np.eye(len(gram))[:, ~self.is_kept]
        of_kept = gram[self.is_kept]
        self._relations[self.is_kept] = np.linalg.solve(of_kept[:, self.is_kept], of_kept[:, ~self.is_kept])
        self.replicate_matrix = every[:, self.is_kept]

    def matrix(self, rows: Rows) -> Floats:
        return self._every_column(rows)[:, self.is_kept]

    def predictors(self, rows: Rows, coefficients: np.ndarray) -> tuple[Floats, NDArray[np.bool_]]:
        """`coefficients @ matrix.T`, and whether the replicates determine each row's prediction."""
        of_every = np.zeros((len(self.is_kept), len(coefficients)))
        of_every[self.is_kept] = coefficients.T
        predictors, misfits = np.hsplit(self._times(rows, np.hstack([of_every, self._relations])), [len(coefficients)])
        return predictors.T, np.abs(misfits).max(axis=1, initial=0) < 1e-5

    def columns(self) -> Iterator[tuple[str, str]]:
        """The term and level of every column, kept or not."""
        yield "intercept", ""
        for term in self._terms:
            if term == POSITION:
                yield from ((term, str(number + 1)) for number in range(self._surface_df))
            else:
                for levels in product(*(self._levels[name] for name in term.split(":"))):
                    yield term, ":".join(map(str, levels))

    def aliased(self) -> dict[str, int]:
        """By term, the parameters that replicates in every combination of its levels would have added."""
        lost, counted = {}, set[frozenset[str]]()
        for term, kept in zip(self._terms, np.add.reduceat(self.is_kept, self._starts[:-1], dtype=int), strict=True):
            names = term.split(":")
            effects = {frozenset(part) for size in (1, 2) for part in combinations(names, size)} - counted
            counted |= effects
            possible = sum(prod(self._contrasts(name) for name in effect) for effect in effects)
            if possible > kept:
                lost[term] = int(possible - kept)
        return lost

    def _contrasts(self, name: str) -> int:
        return self._surface_df if name == POSITION else int(np.count_nonzero(self._level_shares[name])) - 1

    def _width(self, term: str) -> int:
        return self._surface_df if term == POSITION else prod(len(self._levels[name]) for name in term.split(":"))

    def _times(self, rows: Rows, values: Floats) -> Floats:
        """`_every_column(rows) @ values`, with each combination of levels worked out once."""
        codes = [own - AVERAGE for own in rows.codes.values()]
        one_of_each, row = distinct_values(np.ravel_multi_index(codes, [own.max(initial=0) + 1 for own in codes]))
        levels = Rows(rows.take(one_of_each).codes, np.zeros((len(one_of_each), self._surface_df)))
        result = (self._every_column(levels) @ values)[row]
        if POSITION in self._terms:
            start = self._starts[self._terms.index(POSITION)]
            result += rows.basis @ values[start : start + self._surface_df]
        return result

    def _every_column(self, rows: Rows) -> Floats:
        every = np.zeros((len(rows), self._starts[-1]), order="F")  # so that columns are quick to pick
        every[:, 0] = 1
        for term, start in zip(self._terms, self._starts[:-1], strict=True):
            block = every[:, start : start + self._width(term)]
            if term == POSITION:
                block[:] = rows.basis
                continue
            names = term.split(":")
            codes = np.array([rows.codes[name] for name in names])
            known = np.flatnonzero((codes >= 0).all(axis=0))
            block[known, np.ravel_multi_index(tuple(codes[:, known]), [len(self._levels[name]) for name in names])] = 1
            if len(names) == 1:
                shares, code = self._level_shares[term], codes[0]
                unsampled = (code == UNKNOWN) | (shares[np.maximum(code, 0)] == 0)
                block[(code == AVERAGE) | (unsampled & (term in AVERAGED_IF_UNSAMPLED))] = shares
        return every


def _independent(gram: Floats) -> NDArray[np.bool_]:
    """The columns that earlier ones do not explain, by a Cholesky factorisation that skips the rest."""
    factor, is_kept = np.zeros_like(gram), np.zeros(len(gram), dtype=bool)
    for column in np.flatnonzero(np.diag(gram)):
        left = gram[column, column:] - factor[:column, column] @ factor[:column, column:]
        if left[0] > 1e-8 * gram[column, column]:
            factor[column, column:], is_kept[column] = left / np.sqrt(left[0]), True
    return is_kept
