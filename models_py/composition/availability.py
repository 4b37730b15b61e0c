"""The chance that a fish is taken in a grab sample, by length (Lawson 2012, Equations 3 and 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import stdtrit

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import interpolate, linear_model

LENGTHS_CM = np.arange(10.0, 201.0)
_CUBIC = 3


@dataclass(frozen=True)
class SplineFit:
    curve: pd.DataFrame  # length_cm, availability, lower, upper
    candidates: pd.DataFrame  # df, bic, deviance_explained, chosen


def interval_means(points: pd.DataFrame) -> pd.DataFrame:
    """The mean availability in each length interval, with 95% limits from the spread of its points."""
    means = points.groupby("interval_from_cm", as_index=False).agg(
        points=("availability", "size"),
        length_cm=("length_cm", "mean"),
        availability=("availability", "mean"),
        error=("availability", "sem"),
    )
    half_width = stdtrit(means["points"] - 1, 0.975) * means.pop("error")
    return means.assign(lower=means["availability"] - half_width, upper=means["availability"] + half_width)


def fit_spline(points: pd.DataFrame, dfs: range, intercept: bool) -> SplineFit:
    """R's lm(availability ~ -1 + bs(length_cm, df)) with the lowest BIC, level beyond the outer intervals' means."""
    lengths = points["length_cm"].to_numpy()
    fits: dict[int, Any] = {}
    for df in dfs:
        if len(np.unique(lengths)) > df + intercept:
            basis = _basis(lengths, lengths, df, intercept)
            if np.linalg.matrix_rank(basis) == basis.shape[1]:
                fits[df] = linear_model.OLS(points["availability"].to_numpy(), basis, hasconst=intercept).fit()
    fits = {df: fit for df, fit in fits.items() if fit.ssr > 0}
    if not fits:
        raise CannotFitError(f"the paired samples give {len(points)} points, too few or too alike for a spline")
    best = min(fits, key=lambda df: fits[df].bic)

    held = np.clip(LENGTHS_CM, *interval_means(points)["length_cm"].iloc[[0, -1]])
    prediction = fits[best].get_prediction(_basis(held, lengths, best, intercept))
    lower, upper = prediction.conf_int(alpha=0.05).T
    return SplineFit(
        pd.DataFrame(
            {"length_cm": LENGTHS_CM, "availability": prediction.predicted_mean, "lower": lower, "upper": upper}
        ),
        # statsmodels leaves the residual variance out of the count of parameters, and R does not.
        pd.DataFrame(
            [(df, fit.bic + np.log(len(points)), fit.rsquared, df == best) for df, fit in fits.items()],
            columns=["df", "bic", "deviance_explained", "chosen"],
        ),
    )


def step_curve(intervals: pd.DataFrame) -> pd.DataFrame:
    """Each interval's mean. An interval with no points takes the one below it, or else the first."""
    row = np.searchsorted(intervals["interval_from_cm"], LENGTHS_CM, side="right") - 1
    steps = intervals[["availability", "lower", "upper"]].iloc[np.maximum(row, 0)]
    return steps.reset_index(drop=True).assign(length_cm=LENGTHS_CM)


def joined_curve(pairs: Sequence[tuple[float, float]]) -> pd.DataFrame:
    """Straight lines between pairs of length and availability, level beyond the ends."""
    lengths, values = zip(*pairs, strict=True)
    return pd.DataFrame(
        {"length_cm": LENGTHS_CM, "availability": np.interp(LENGTHS_CM, lengths, values), "lower": None, "upper": None}
    )


def refuse_unless_positive(curve: pd.DataFrame) -> None:
    """Counts are divided by the curve, so a value lost in rounding beside the largest is as bad as zero."""
    lowest = curve.loc[curve["availability"].idxmin()]
    if lowest["availability"] <= 1e-9 * curve["availability"].max():
        raise CannotFitError(f"the fitted availability is not positive at {lowest['length_cm']:g} cm")


def misfits(curve: pd.DataFrame, intervals: pd.DataFrame, tolerance: float) -> pd.DataFrame:
    """The intervals whose mean the curve misses by more than the tolerance, with the curve's value as `fitted`."""
    compared = intervals.assign(fitted=np.interp(intervals["length_cm"], curve["length_cm"], curve["availability"]))
    return compared[(compared["fitted"] - compared["availability"]).abs() > tolerance * compared["availability"]]


def _basis(at: NDArray[np.float64], lengths: NDArray[np.float64], df: int, intercept: bool) -> NDArray[np.float64]:
    # All the B-splines together span the constant, so keeping the first is the same as adding an intercept.
    quantiles = np.quantile(lengths, np.linspace(0, 1, df - _CUBIC + 2))
    knots = np.pad(quantiles, _CUBIC, mode="edge")
    basis = interpolate.BSpline.design_matrix(np.clip(at, knots[0], knots[-1]), knots, _CUBIC).toarray()
    return basis if intercept else basis[:, 1:]
