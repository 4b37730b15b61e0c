"""The weight of a smooth's penalty, by restricted maximum likelihood on the working linear model."""

import numpy as np

from tunaprep.models_py.libraries import linalg, optimize

_LOG_WEIGHTS = np.arange(-14, 23, 0.25)  # from no smoothing to a straight line, for curves.py's scaling


def best_penalty(information: np.ndarray, target: np.ndarray, in_smooth: np.ndarray) -> float:
    """information @ coefficients = target are the normal equations, with every penalty but this smooth's.

    Eliminate the other columns and diagonalise what is left, to eigenvalues d and rotated target z. Up to a
    constant, minus twice the restricted log-likelihood of a weight w is sum(log(1 + d / w) - z^2 / (d + w)).
    """
    rest = ~in_smooth
    cross = information[np.ix_(rest, in_smooth)]
    slopes = linalg.cho_solve(linalg.cho_factor(information[np.ix_(rest, rest)]), cross)
    strengths, rotation = linalg.eigh(information[np.ix_(in_smooth, in_smooth)] - cross.T @ slopes)
    is_informed = strengths > 1e-10 * information.diagonal()[in_smooth].max()
    d = strengths[is_informed]
    z_squared = (rotation.T @ (target[in_smooth] - slopes.T @ target[rest]))[is_informed] ** 2

    def slope(log_weight: float) -> float:
        weight = np.exp(log_weight)
        return np.sum(z_squared * weight / (d + weight) ** 2 - d / (d + weight))

    # The criterion can have several minima, so search all of the range before refining.
    weights = np.exp(_LOG_WEIGHTS)[:, None]
    criterion = (np.log1p(d / weights) - z_squared / (d + weights)).sum(axis=1)
    best = len(criterion) - 1 - int(criterion[::-1].argmin())  # the smoothest of equals
    low, high = _LOG_WEIGHTS[max(best - 1, 0)], _LOG_WEIGHTS[min(best + 1, len(criterion) - 1)]
    return np.exp(optimize.brentq(slope, low, high) if slope(low) < 0 < slope(high) else _LOG_WEIGHTS[best])
