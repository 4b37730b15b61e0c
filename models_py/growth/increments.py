"""Von Bertalanffy growth, fitted to increments in length.

The increment (Linf - L)(1 - exp(-k t)) is written as (g - k (L - R)) (1 - exp(-k t)) / k, where g is the rate of growth
at a reference length R. That is the same curve, but it also passes through k = 0, so fish that show no sign of slowing
down still get a fit, without an Linf.

Each method makes the residuals orthogonal to two columns, its instruments:

- Fabens: the gradient, which is least squares. It treats the length at release as exact, and all fish as alike.
- After James (1991): 1 and the time at liberty. Neither error in the lengths nor each fish's own Linf then biases the
  fit, but it is less precise, since it learns k from the times alone.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import optimize
from tunaprep.schemas.tables.growth import Method

_K_GRID = np.linspace(-2, 6, 33)  # per year
_K_STEP = 1e-5
_LEAST_CM_PER_YEAR = 0.01
_MOST_YEARS = 100  # beyond any tuna, and within what exp can take
_MIN_SCHOOLS = 10  # with fewer, the spread among schools cannot be measured
_MAX_CONDITION = 1e10


@dataclass(frozen=True)
class Increments:
    release_cm: np.ndarray
    recapture_cm: np.ndarray
    years: np.ndarray
    school: np.ndarray  # integers from 0. Fish of one school share their growth and their measurer

    @property
    def growth_cm(self) -> np.ndarray:
        return np.asarray(self.recapture_cm - self.release_cm)


@dataclass(frozen=True)
class Curve:
    reference_cm: float
    rate_cm_per_year: float  # at the reference length
    k_per_year: float

    @property
    def linf_cm(self) -> float:
        return self.reference_cm + self.rate_cm_per_year / self.k_per_year if self.k_per_year > 0 else np.nan

    def growth_cm(self, release_cm: ArrayLike, years: np.ndarray) -> np.ndarray:
        rate = self.rate_cm_per_year - self.k_per_year * (np.asarray(release_cm) - self.reference_cm)
        return np.asarray(rate * _slowed_years(self.k_per_year, years))

    def gradient(self, release_cm: ArrayLike, years: np.ndarray) -> np.ndarray:
        """(fish, 2): of the growth, by the rate and by k."""
        above, below = (
            Curve(self.reference_cm, self.rate_cm_per_year, self.k_per_year + step).growth_cm(release_cm, years)
            for step in (_K_STEP, -_K_STEP)
        )
        return np.column_stack([_slowed_years(self.k_per_year, years), (above - below) / (2 * _K_STEP)])


@dataclass(frozen=True)
class GrowthFit:
    curve: Curve
    covariance: np.ndarray  # (2, 2): of the rate and k
    schools: int

    @property
    def _t_95(self) -> float:
        return float(special.stdtrit(self.schools - 1, 0.975))

    def interval(self, values: ArrayLike, gradient: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """95%, for functions of the rate and k that have these gradients, (..., 2)."""
        slopes = np.asarray(gradient)
        reach = self._t_95 * np.sqrt(np.sum(slopes @ self.covariance * slopes, axis=-1))
        return np.asarray(values) - reach, np.asarray(values) + reach

    def linf_interval(self) -> tuple[float, float]:
        """Fieller's, for the ratio of the rate to k. There is none unless k is clearly above 0."""
        estimates = np.array([self.curve.rate_cm_per_year, self.curve.k_per_year])
        (rate_rate, rate_k), (_, k_k) = np.outer(estimates, estimates) - self._t_95**2 * self.covariance
        if self.curve.k_per_year <= 0 or k_k <= 0:
            return np.nan, np.nan
        reach = np.sqrt(max(rate_k**2 - rate_rate * k_k, 0))
        return self.curve.reference_cm + (rate_k - reach) / k_k, self.curve.reference_cm + (rate_k + reach) / k_k


def fit_growth(fish: Increments, method: Method) -> GrowthFit:
    if not 0 < fish.years.max() <= _MOST_YEARS:
        raise CannotFitError(f"the longest time at liberty is not between a day and {_MOST_YEARS} years")
    curve = _least_squares(fish)
    gradient = instruments = curve.gradient(fish.release_cm, fish.years)
    if method == "james":
        curve = _james(fish, near_k=curve.k_per_year)
        gradient = curve.gradient(fish.release_cm, fish.years)
        instruments = np.column_stack([np.ones_like(fish.years), fish.years])
    if curve.rate_cm_per_year < _LEAST_CM_PER_YEAR:
        raise CannotFitError("the fish are no longer at recapture than at release")
    school = fish.school if fish.school.max() + 1 >= _MIN_SCHOOLS else np.arange(len(fish.school))
    residuals = fish.growth_cm - curve.growth_cm(fish.release_cm, fish.years)
    return GrowthFit(curve, _jackknife(instruments, gradient, residuals, school), int(school.max()) + 1)


def _slowed_years(k: float, years: np.ndarray) -> np.ndarray:
    return np.asarray(years * special.exprel(-k * years))


def _with_best_rate(fish: Increments, k: float, method: Method) -> tuple[Curve, np.ndarray]:
    """Given k, the rate solves a linear equation. Also gives the residuals."""
    reference_cm, slowed = float(np.median(fish.release_cm)), _slowed_years(k, fish.years)
    as_at_reference = fish.growth_cm + k * (fish.release_cm - reference_cm) * slowed
    weights = slowed if method == "fabens" else np.ones_like(slowed)
    rate = float(weights @ as_at_reference / (weights @ slowed))
    return Curve(reference_cm, rate, float(k)), as_at_reference - rate * slowed


def _least_squares(fish: Increments) -> Curve:
    def squares(k: float) -> float:
        return float(np.sum(_with_best_rate(fish, k, "fabens")[1] ** 2))

    best = int(np.argmin([squares(k) for k in _K_GRID]))
    if best in (0, len(_K_GRID) - 1):
        raise CannotFitError("the lengths follow no von Bertalanffy curve")
    found = optimize.minimize_scalar(squares, bounds=_K_GRID[[best - 1, best + 1]], options={"xatol": 1e-10})
    return _with_best_rate(fish, found.x, "fabens")[0]


def _james(fish: Increments, near_k: float) -> Curve:
    def trend(k: float) -> float:
        return float(fish.years @ _with_best_rate(fish, k, "james")[1])

    crossings = np.flatnonzero(np.diff(np.sign([trend(k) for k in _K_GRID])))
    if not len(crossings):
        raise CannotFitError("the times at liberty do not show how growth slows")
    nearest = crossings[np.argmin(np.abs(_K_GRID[crossings] - near_k))]
    return _with_best_rate(fish, optimize.brentq(trend, *_K_GRID[[nearest, nearest + 1]]), "james")[0]


def _jackknife(instruments: np.ndarray, gradient: np.ndarray, residuals: np.ndarray, school: np.ndarray) -> np.ndarray:
    """The covariance, from one Newton step with each school left out. It assumes no common variance."""
    schools = school.max() + 1
    scores, slopes = np.zeros((schools, 2)), np.zeros((schools, 2, 2))
    np.add.at(scores, school, instruments * residuals[:, None])
    np.add.at(slopes, school, instruments[:, :, None] * gradient[:, None, :])
    without = slopes.sum(axis=0) - slopes
    if not np.all(np.linalg.cond(without) < _MAX_CONDITION):
        raise CannotFitError("the fish are too alike in length and time at liberty")
    moves = np.linalg.solve(without, scores[:, :, None])[:, :, 0]
    return np.asarray(moves.T @ moves * (schools - 1) / schools)
