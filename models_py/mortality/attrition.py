"""Hampton 1997, Equation 1: the returns that T releases give in a period, when F and M are constant.

    p (1 - immediate) T exp(-(Z + L) start) F / (Z + L) (1 - exp(-(Z + L) length)),  with Z = F + M

A fish with two tags keeps one with probability 2 Q - Q^2, which is the sum of two such terms. Returns are Poisson, up
to a dispersion. Their decline over time fixes Z; their total then fixes F.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import exprel, logsumexp, stdtr

from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import elementwise, optimize

DAYS_PER_YEAR = 365.25
_FITTED_RATES = 2
_UNMIXED_P_VALUE = 0.01
_LARGEST_SQUARED_CV = 100


@dataclass(frozen=True)
class TagLosses:
    """Each is one value, or one for each bootstrap replicate."""

    reporting_rate: np.ndarray
    immediate_shedding: np.ndarray
    shedding_per_year: np.ndarray
    releases_ratio: np.ndarray | float = 1  # of the true number of releases to that which is followed


@dataclass(frozen=True)
class MortalityFit:
    rates: pd.DataFrame  # one row per cause
    fitted: np.ndarray  # returns in each period
    is_unmixed: bool = False  # the first period is so unlike the rest that no interval would hold


def fit_mortality(
    periods: pd.DataFrame,
    period_days: int,
    best: TagLosses,
    drawn: TagLosses,
    rng: np.random.Generator,
    doubts_constancy: bool = False,
) -> MortalityFit:
    """Each replicate redraws the returns, and is fitted with its own draw of the losses and again with the best.

    With doubts_constancy, F may vary from period to period, and the first period is tested against the rest.
    """
    years, returned = period_days / DAYS_PER_YEAR, periods["returned"].to_numpy(float)
    [estimate], [fitted] = _fit(periods, years, returned[None], best)
    if np.isnan(estimate).any() or estimate[-1] <= 0:
        raise CannotFitError("the returns do not decline over time at a rate that can be measured")

    dispersion = _pearson_dispersion(returned, fitted)
    excess = _excess_dispersions(returned, fitted) if doubts_constancy else dispersion - 1
    means = np.broadcast_to(fitted, (len(drawn.reporting_rate), len(fitted)))
    redrawn = rng.poisson(rng.gamma(means / excess, excess) if np.all(excess > 0) else means)

    intervals: dict[str, np.ndarray] = {}
    for name, losses in (("rate", drawn), ("conditional", best)):
        replicates, _ = _fit(periods, years, redrawn, losses)
        failed = np.isnan(replicates).any(axis=1)
        if failed.mean() > 0.01:
            raise CannotFitError("too few returns come after the first period to give an interval")
        intervals |= percentile_interval(name, replicates[~failed])
    causes = {"cause": ["fishing", "natural", "total"], "rate_per_year": estimate, "dispersion": dispersion}
    is_unmixed = doubts_constancy and _first_period_p_value(periods, years, best) < _UNMIXED_P_VALUE
    return MortalityFit(
        pd.DataFrame(causes | (dict.fromkeys(intervals, np.nan) if is_unmixed else intervals)), fitted, is_unmixed
    )


def _informative(returned: np.ndarray, fitted: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Squared residuals, means and degrees of freedom. Where almost nothing is expected, one return would decide."""
    counts = fitted >= 1
    return (returned - fitted)[counts] ** 2, fitted[counts], max(counts.sum() - _FITTED_RATES, 1)


def _pearson_dispersion(returned: np.ndarray, fitted: np.ndarray) -> float:
    squares, means, spare = _informative(returned, fitted)
    return max((squares / means).sum() / spare, 1)


def _excess_dispersions(returned: np.ndarray, fitted: np.ndarray) -> np.ndarray:
    """Each period's variance over its mean, less 1.

    It is constant if returns come in clumps, and grows with the mean if F varies. The likelier of the two is taken.
    """
    constant = np.full(len(fitted), _pearson_dispersion(returned, fitted) - 1)
    squares, means, spare = _informative(returned, fitted)

    def surplus(squared_cv: float) -> float:
        return (squares / (means + squared_cv * means**2)).sum() - spare

    if not surplus(0) > 0 > surplus(_LARGEST_SQUARED_CV):
        return constant
    growing = optimize.brentq(surplus, 0, _LARGEST_SQUARED_CV) * fitted
    # Both make Pearson's statistic equal its degrees of freedom, so the smaller variances are the likelier.
    return min(constant, growing, key=lambda excess: np.log1p(excess[fitted >= 1]).sum())


def _first_period_p_value(periods: pd.DataFrame, years: float, best: TagLosses) -> float:
    """Of its returns, against what the later periods predict. Fish that have not mixed are caught at another rate."""
    returned = periods["returned"].to_numpy(float)
    [(_, _, z)], [later] = _fit(periods[1:], years, returned[None, 1:], best)
    if np.isnan(z) or (later >= 1).sum() <= _FITTED_RATES:
        return 1
    exposure = np.exp(_log_exposure_of(periods, years, best, 1)(np.array([z]), np.array([0])))[0]
    means = exposure * later.sum() / exposure[1:].sum()
    excess = _excess_dispersions(returned[1:], later)
    excess = np.append(excess[0] * (means[0] / means[1] if np.ptp(excess) else 1), excess)

    # On the log scale, the prediction is very nearly a line through the later periods, weighted by their means.
    design = np.column_stack([np.ones(len(means)), periods["period"].to_numpy(float)])
    weighted = design[1:].T * later
    leverage = design[0] @ np.linalg.solve(weighted @ design[1:], weighted)
    variance = np.append(1, leverage**2) @ ((1 + excess) / np.maximum(means, np.finfo(float).eps))
    difference = np.log((returned[0] + 0.5) / (means[0] + 0.5))
    return 2 * stdtr((later >= 1).sum() - _FITTED_RATES, -abs(difference) / np.sqrt(variance))


def _log_exposure_of(
    periods: pd.DataFrame, years: float, losses: TagLosses, sets: int
) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
    """From Z, and the sets that it is for, to the log of the years lived in each period by fish that carry a tag."""
    start = (periods["period"].to_numpy() - 1) * years
    releases, double = periods["followed_releases"].to_numpy(), periods["double_tagged_share"].to_numpy()
    kept = np.broadcast_to(1 - losses.immediate_shedding, sets)[:, None]
    shedding = np.broadcast_to(losses.shedding_per_year, sets)[:, None]

    def log_exposure(z: np.ndarray, rows: np.ndarray) -> np.ndarray:
        loss = z[..., None] + shedding[rows]
        both = kept[rows] * np.exp(-shedding[rows] * start) * exprel(-(loss + shedding[rows]) * years)
        within = (1 + double) * exprel(-loss * years) - double * both
        return np.log(releases * kept[rows] * years * within) - loss * start

    return log_exposure


def _fit(periods: pd.DataFrame, years: float, returned: np.ndarray, losses: TagLosses) -> tuple[np.ndarray, np.ndarray]:
    """F, M and Z (sets, 3), NaN where there is no optimum, and the fitted returns, from returns (sets, periods)."""
    sets, total = np.arange(len(returned)), returned.sum(axis=1)
    log_exposure = _log_exposure_of(periods, years, losses, len(sets))

    def misfit(z: np.ndarray, rows: np.ndarray) -> np.ndarray:
        logs = log_exposure(z, rows.astype(int))
        return -(returned[rows.astype(int)] * (logs - logsumexp(logs, axis=-1, keepdims=True))).sum(axis=-1)

    bracket = elementwise.bracket_minimum(
        misfit, np.ones(len(sets)), xmin=-10 / years, xmax=10 / years, args=(sets,), maxiter=30
    )
    best = elementwise.find_minimum(misfit, bracket.bracket, args=(sets,), tolerances={"xatol": 1e-6, "xrtol": 1e-6})
    z = np.where(bracket.success & best.success & (total > 0), best.x, np.nan)
    exposure = np.exp(log_exposure(z, sets))
    reported_f = total / exposure.sum(axis=1)
    f = reported_f / (losses.reporting_rate * losses.releases_ratio)
    return np.column_stack([f, z - f, z]), reported_f[:, None] * exposure
