"""A logistic regression of a proportion on blocks of random effects, whose variances are estimated by REML.

It is fitted by penalised quasi-likelihood, with the updates of Fellner and Schall (Wood and Fasiolo 2017). A trip's
sets are correlated, but its effect is left out of the mean, so that predictions are for the average of all trips.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.mixed_columns import Columns
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import linalg

FIXED = 0  # the block whose variance is not estimated
_FIXED_SD = 10  # keeps a coefficient finite where a species is absent
_FIRST_VARIANCE, _SLIGHT_VARIANCE, _PRIOR_DISPERSION = 0.15**2, 0.015**2, 0.1
_PRIOR_WEIGHT = 0.1  # observations of each variance, which decide only those on which the data say little
_LEAST_DISPERSION = 1e-3  # or an absent species would seem to be measured without error
# Where a species is in few sets, unbounded spreads grow until the effects single out those sets.
_LARGEST_SD, _LARGEST_TRIP_SD = 1, 2
_LONGEST_STEP, _SETTLED_SHARE, _SETTLED_SD = 2, 1e-3, 2e-3
_MOST_STEPS, _UPDATES_PER_STEP = 200, 2
# Variances that have not settled by then swing or creep where the data say little. They are held, and steps shortened.
_MOST_VARIANCE_STEPS, _SHORT_STEP = 60, 0.25


@dataclass(frozen=True)
class Observations:
    columns: Columns
    blocks: Integers  # of each column; those of one block share a variance
    proportions: Floats
    weights: Floats
    trips: Integers  # numbered from 0
    kinds: Integers  # numbered from 0; each kind of observation has its own dispersion


@dataclass(frozen=True)
class Variances:
    blocks: Floats
    trip: float
    dispersions: Floats

    def sds(self) -> Floats:
        return np.sqrt([*self.blocks, self.trip, *self.dispersions])


class _Working:
    """The linear mixed model that approximates the regression about some coefficients, with the trips eliminated."""

    def __init__(self, data: Observations, coefficients: Floats, variances: Variances) -> None:
        self.data, self._variances = data, variances
        predictor = data.columns.times(coefficients)
        fitted = expit(predictor)
        slope = np.maximum(fitted * expit(-predictor), np.finfo(float).eps)
        self._response = predictor + (data.proportions - fitted) / slope
        self._weights = data.weights * slope / variances.dispersions[data.kinds]
        self._trip_variances = 1 / (np.bincount(data.trips, self._weights) + 1 / variances.trip)
        self._by_trip = data.columns.summed(data.trips, self._weights, len(self._trip_variances))
        self._information = data.columns.gram(self._weights) - self._by_trip.gram(self._trip_variances)
        self._score = self._score_of(self._response)
        self.solve(variances.blocks)

    def solve(self, block_variances: Floats) -> None:
        precision, prior_variances = self._information.copy(), block_variances[self.data.blocks]
        precision[np.diag_indices_from(precision)] += 1 / prior_variances
        factor, failed = linalg.lapack.dpotrf(precision.T, lower=True, overwrite_a=True)
        if failed:
            raise CannotFitError("the mixed model is singular")
        self._root, _ = linalg.lapack.dtrtri(factor, lower=True, overwrite_c=True)
        self.coefficients = self._root.T @ (self._root @ self._score)
        unresolved = np.einsum("ij,ij->j", self._root, self._root) / prior_variances
        self.parameters = np.bincount(self.data.blocks, 1 - unresolved)  # the effective number in each block

    def covariance(self) -> Floats:
        return self._root.T @ self._root

    def response_to(self, change: Floats) -> Floats:
        """How far the coefficients move if the observations' logits move by so much."""
        return self._root.T @ (self._root @ self._score_of(change))

    def _score_of(self, change: Floats) -> Floats:
        weighted = self._weights * change
        shared = self._by_trip.transposed_times(self._trip_variances * np.bincount(self.data.trips, weighted))
        return self.data.columns.transposed_times(weighted) - shared

    def block_variances(self, expected: Floats | float) -> Floats:
        """Each is its effects' sum of squares over their effective number."""
        blocks = _pooled(np.bincount(self.data.blocks, self.coefficients**2), self.parameters, expected)
        blocks = np.minimum(blocks, _LARGEST_SD**2)
        blocks[FIXED] = _FIXED_SD**2
        return blocks

    def trip_variance_and_dispersions(self) -> tuple[float, Floats]:
        data, trip_variances = self.data, self._trip_variances
        residuals = self._response - data.columns.times(self.coefficients)
        effects = trip_variances * np.bincount(data.trips, self._weights * residuals)
        unresolved = trip_variances.sum() + np.vdot(self.covariance(), self._by_trip.gram(trip_variances**2))
        trip_parameters = len(effects) - unresolved / self._variances.trip
        squares = np.bincount(data.kinds, self._weights * (residuals - effects[data.trips]) ** 2)
        counts = np.bincount(data.kinds, data.weights > 0)
        left = counts * max(1 - (self.parameters.sum() + trip_parameters) / max(counts.sum(), 1), 0)
        dispersions = _pooled(squares * self._variances.dispersions, left, _PRIOR_DISPERSION)
        trip = _pooled(effects @ effects, trip_parameters, _FIRST_VARIANCE)
        return min(float(trip), _LARGEST_TRIP_SD**2), np.maximum(dispersions, _LEAST_DISPERSION)


class MixedLogit:
    """The first column must be the intercept, and in the fixed block.

    `expected` are the blocks' variances where the data say little of them.
    """

    def __init__(self, data: Observations, expected: Floats | float = _SLIGHT_VARIANCE) -> None:
        mean = (data.weights @ data.proportions + _LEAST_DISPERSION) / (data.weights.sum() + 2 * _LEAST_DISPERSION)
        self.coefficients: Floats = np.append(np.log(mean / (1 - mean)), np.zeros(len(data.blocks) - 1))
        blocks = np.where(np.arange(data.blocks.max() + 1) == FIXED, _FIXED_SD**2, _FIRST_VARIANCE)
        self.variances = Variances(blocks, _FIRST_VARIANCE, np.full(data.kinds.max() + 1, _PRIOR_DISPERSION))
        for step in range(_MOST_STEPS):
            former, working = self.variances, _Working(data, self.coefficients, self.variances)
            is_held = step >= _MOST_VARIANCE_STEPS
            if not is_held:
                for _ in range(_UPDATES_PER_STEP):
                    working.solve(blocks := working.block_variances(expected))
                self.variances = Variances(blocks, *working.trip_variance_and_dispersions())
            before, after = data.columns.times(self.coefficients), data.columns.times(working.coefficients)
            damping = min(
                _LONGEST_STEP / max(np.abs(after - before).max(), _LONGEST_STEP), _SHORT_STEP if is_held else 1
            )
            self.coefficients = self.coefficients + damping * (working.coefficients - self.coefficients)
            drift = np.abs(self.variances.sds() - former.sds()).max()
            if np.abs(expit(after) - expit(before)).max() < _SETTLED_SHARE and drift < _SETTLED_SD:
                break
        else:
            raise CannotFitError("the mixed model did not converge")
        self._working, self.covariance, self.parameters = working, working.covariance(), working.parameters.sum()

    def response_to(self, change: Floats) -> Floats:
        return self._working.response_to(change)

    def refitted_to(self, is_kept: np.ndarray) -> Floats:
        """The coefficients from some of the observations: one Newton step, with the variances held."""
        data = self._working.data
        return _Working(replace(data, weights=data.weights * is_kept), self.coefficients, self.variances).coefficients


def _pooled(squares: np.ndarray, counts: np.ndarray, prior: Floats | float) -> Floats:
    return (squares + _PRIOR_WEIGHT * prior) / (counts + _PRIOR_WEIGHT)
