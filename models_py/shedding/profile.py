"""Profile-likelihood intervals for retention. A bootstrap's are too narrow where either rate is near its bound of 0."""

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from tunaprep.models_py.shedding.constant_rate import DoubleTags, SheddingFit, neg_log_likelihood

_ALLOWED_MISFIT = gammaincinv(1 / 2, 0.95)  # half the 95% point of chi-squared with one degree of freedom
_SPANS_OF_TIME = 32
_DIRECTIONS = 360
_NEAREST_HAZARD, _FARTHEST_HAZARD = 1e-6, 20
_HALVINGS = 16


def likelihood_edge(tags: DoubleTags, fit: SheddingFit) -> pd.DataFrame:
    """The pairs of rates all round the fit that a 5% likelihood-ratio test only just accepts.

    The least and greatest of any function of the rates on this edge are that function's 95% profile interval.
    """
    grouped = tags.grouped(_SPANS_OF_TIME)
    best = np.array([-np.log(max(1 - fit.immediate_rate, np.exp(-_FARTHEST_HAZARD))), fit.continuous_rate_per_month])

    def misfit(hazards: np.ndarray) -> np.ndarray:
        return neg_log_likelihood(hazards @ grouped.exposure.T, grouped.both_tags, grouped.one_tag)

    # A step in either rate is scaled to change the hazard alike at the mean time. Without times, only one rate moves.
    mean_exposure = np.average(grouped.exposure, axis=0, weights=grouped.fish)
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    steps = np.column_stack([np.cos(angles), np.sin(angles)]) / np.where(mean_exposure > 0, mean_exposure, np.inf)
    inside, outside = np.full((_DIRECTIONS, 1), _NEAREST_HAZARD), np.full((_DIRECTIONS, 1), _FARTHEST_HAZARD)
    for _ in range(_HALVINGS):
        middle = np.sqrt(inside * outside)
        is_accepted = (misfit(np.maximum(best + middle * steps, 0)) <= misfit(best) + _ALLOWED_MISFIT)[:, None]
        inside, outside = np.where(is_accepted, middle, inside), np.where(is_accepted, outside, middle)
    immediate, continuous = np.maximum(best + inside * steps, 0).T
    return pd.DataFrame({"immediate_rate": -np.expm1(-immediate), "continuous_rate_per_month": continuous})


def range_interval(name: str, values: np.ndarray) -> dict[str, np.ndarray]:
    """values: (points of the edge, ...)."""
    return {f"{name}_lower": values.min(axis=0), f"{name}_upper": values.max(axis=0)}
