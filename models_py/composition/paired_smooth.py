"""Availability from the odds that a fish of a paired set is in its grab sample and not its spill sample.

The log odds are the set's own offset plus a smooth of length. So only comparisons within a set shape the curve, and it
does not matter how hard each set was sampled.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri, stdtrit

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.availability import LENGTHS_CM
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import interpolate
from tunaprep.models_py.tagger.smoothness import best_penalty

_SEGMENTS, _CUBIC = 20, 3
_SLOPE_SD = 10  # a prior too wide to matter, unless every grabbed fish is longer than every spilled one
_LONGEST_STEP, _SETTLED, _MOST_STEPS = 2, 1e-7, 200
_UPPER_TAIL = 0.975


@dataclass(frozen=True)
class SmoothFit:
    curve: pd.DataFrame  # length_cm, availability, lower, upper
    errors: pd.DataFrame  # component, length_cm, log_change: independent errors of the curve's shape, of one sd each


def fit_smooth(paired: pd.DataFrame) -> SmoothFit:
    """paired has a row for each set_id and length_cm, with grab_fish, spill_fish and set_over_spill."""
    if paired.groupby("set_id")["length_cm"].nunique().max() < 2:
        raise CannotFitError("no paired set has fish of more than one length")
    sets, lengths = pd.factorize(paired["set_id"], sort=True)[0], paired["length_cm"].to_numpy()
    grab, spill = (paired[name].to_numpy(dtype=float) for name in ("grab_fish", "spill_fish"))
    basis = _basis(lengths)
    coefficients, shape_errors = _fit(basis, sets, grab, grab + spill)

    # The level is that at which the paired sets would give as many grabbed fish as they did.
    expected = spill * paired["set_over_spill"].to_numpy() * np.exp(basis @ coefficients)
    level, level_error = _ratio(*_by_set(sets, np.column_stack([grab, expected])).T)
    availability = level * np.exp(_basis(np.clip(LENGTHS_CM, lengths.min(), lengths.max())) @ coefficients)

    # The curve is held level beyond the paired fish, but its error goes on growing.
    heavy_tails = stdtrit(max(sets.max(), 1), _UPPER_TAIL) / ndtri(_UPPER_TAIL)
    errors = heavy_tails * (_basis(LENGTHS_CM) - np.average(basis, axis=0, weights=expected)) @ shape_errors
    reach = np.exp(ndtri(_UPPER_TAIL) * np.hypot(np.linalg.norm(errors, axis=1), heavy_tails * level_error))
    curve = pd.DataFrame({"length_cm": LENGTHS_CM, "availability": availability})
    labels = pd.MultiIndex.from_product([1 + np.arange(errors.shape[1]), LENGTHS_CM], names=["component", "length_cm"])
    return SmoothFit(
        curve.assign(lower=availability / reach, upper=np.minimum(availability * reach, np.maximum(availability, 1))),
        labels.to_frame(index=False).assign(log_change=errors.T.ravel()),
    )


def pooled_intervals(paired: pd.DataFrame) -> pd.DataFrame:
    """Each length interval's grabbed fish over its fish in all paired sets, with 95% limits from the spread of sets.

    A mean of the sets' own ratios would leave out those whose spill sample missed the interval, and be too low.
    """
    raised = paired["spill_fish"] * paired["set_over_spill"]
    sums = paired.assign(raised=raised, raised_cm=raised * paired["length_cm"]).pivot_table(
        ["grab_fish", "raised", "raised_cm"], "set_id", "interval_from_cm", "sum", fill_value=0
    )
    rows = []
    for edge, fish in sums["raised"].items():
        if fish.any():
            ratio, error = _ratio(sums["grab_fish", edge].to_numpy(), fish.to_numpy())
            reach = np.exp(stdtrit(len(fish) - 1, _UPPER_TAIL) * error)
            length_cm = sums["raised_cm", edge].sum() / fish.sum()
            rows.append((edge, np.count_nonzero(fish), length_cm, ratio, ratio / reach, ratio * reach))
    return pd.DataFrame(rows, columns=["interval_from_cm", "points", "length_cm", "availability", "lower", "upper"])


def _ratio(counts: Floats, exposures: Floats) -> tuple[float, float]:
    """The ratio of sums over sets, and the standard error of its log, which is at least that of a Poisson count."""
    ratio = counts.sum() / exposures.sum()
    if not ratio:
        return 0, np.nan
    spread = ((counts - ratio * exposures) ** 2).sum() * len(counts) / max(len(counts) - 1, 1)
    return ratio, np.sqrt(max(spread, counts.sum())) / counts.sum()


def _basis(lengths_cm: Floats) -> Floats:
    """A P-spline of log length (Eilers and Marx): its slope, then columns whose coefficients are second differences."""
    shortest, longest = np.log(LENGTHS_CM[[0, -1]])
    at = np.clip(np.log(lengths_cm), shortest, longest)
    knots = shortest + (longest - shortest) * np.arange(-_CUBIC, _SEGMENTS + _CUBIC + 1) / _SEGMENTS
    splines = interpolate.BSpline.design_matrix(at, knots, _CUBIC, extrapolate=True)
    return np.column_stack([at, splines @ np.linalg.pinv(np.diff(np.eye(splines.shape[1]), 2, axis=0))])


def _fit(basis: Floats, sets: Integers, grab: Floats, fish: Floats) -> tuple[Floats, Floats]:
    """The coefficients, and a square root of their covariance."""
    is_bend = np.arange(basis.shape[1]) > 0
    slope_penalty = np.diag(~is_bend / _SLOPE_SD**2)
    log_odds = np.log(np.bincount(sets, grab) / np.bincount(sets, fish - grab))[sets]
    coefficients = np.zeros(basis.shape[1])
    for _ in range(_MOST_STEPS):
        chance = expit(log_odds)
        weights, residuals = fish * chance * (1 - chance), grab - fish * chance
        set_weights = np.bincount(sets, weights)
        within = basis - (_by_set(sets, weights[:, None] * basis) / set_weights[:, None])[sets]
        information = within.T @ (weights[:, None] * within)
        target = information @ coefficients + within.T @ residuals
        penalty = slope_penalty + np.diag(is_bend * best_penalty(information + slope_penalty, target, is_bend))
        step = np.linalg.solve(information + penalty, target) - coefficients
        change = within @ step + (np.bincount(sets, residuals) / set_weights)[sets]
        damping = _LONGEST_STEP / max(np.abs(change).max(), _LONGEST_STEP)
        coefficients, log_odds = coefficients + damping * step, log_odds + damping * change
        if np.abs(change).max() < _SETTLED:
            return coefficients, _covariance_root(information, penalty, _by_set(sets, residuals[:, None] * within))
    raise CannotFitError("the smooth of length did not converge")


def _covariance_root(information: Floats, penalty: Floats, set_scores: Floats) -> Floats:
    """From the spread between sets, since layers in the net make one set's fish alike; never below the binomial's."""
    whitening = np.linalg.inv(np.linalg.cholesky(information + penalty))
    deviations = set_scores - set_scores.mean(axis=0)
    between_sets = deviations.T @ deviations * len(deviations) / max(len(deviations) - 1, 1)
    inflations, axes = np.linalg.eigh(whitening @ (between_sets + penalty) @ whitening.T)
    return whitening.T @ (axes * np.sqrt(np.maximum(inflations, 1))) @ axes.T


def _by_set(sets: Integers, values: Floats) -> Floats:
    return np.column_stack([np.bincount(sets, column) for column in values.T])
