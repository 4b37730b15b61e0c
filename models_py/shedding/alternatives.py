"""Other models of shedding, and of how a pair of tags is reported, from the discussion of Hampton 1997."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from tunaprep.models_py.libraries import optimize, stats
from tunaprep.models_py.shedding.constant_rate import DoubleTags, SheddingFit, fit_shedding, neg_log_likelihood


def compare_models(tags: DoubleTags, reporting_rate: float | None, independence: Sequence[float]) -> pd.DataFrame:
    """Each model against the constant rate with pairs reported together."""
    constant = fit_shedding(tags)
    rows = [_row("constant", constant)]
    if tags.has_times:
        rows.append(_row("immediate only", fit_shedding(tags.without_times()), extra_parameters=-1))
        if not tags.one_tag[tags.months == 0].any():  # else this model is impossible
            rows.append(_row("continuous only", fit_shedding(tags, tags.exposure * [0, 1]), extra_parameters=-1))
        rows.append(_declining(tags, constant))
    if reporting_rate is not None:
        assumed = {
            "reporting_rate": reporting_rate,
            "max_independence": max_independence(constant.immediate_rate, reporting_rate),
        }
        for degree in sorted(set(independence)):
            fit = fit_shedding(tags, unreported=1 - reporting_rate / (degree * (1 - reporting_rate) + reporting_rate))
            name = "independent" if degree == 1 else "partly independent"
            rows.append(_row(name, fit) | assumed | {"independence": degree})

    models = pd.DataFrame(rows)
    extra_parameters = models.pop("extra_parameters")
    deviance = 2 * (models["neg_log_likelihood"] - constant.neg_log_likelihood)
    # Every comparison tests one parameter on its bound, where half of all data sets give a ratio of 0.
    p_value = np.where(deviance.abs() < 1e-7, 1, stats.chi2.sf(deviance.abs(), 1) / 2)
    return models.assign(
        delta_aic=deviance + 2 * extra_parameters, p_value=np.where(models["model"] == "constant", np.nan, p_value)
    )


def max_independence(immediate_rate: float, reporting_rate: float) -> float:
    """Independent reporting looks like immediate shedding. Beyond this, it would explain more loss than there is."""
    room, unreported = reporting_rate * immediate_rate, (1 - reporting_rate) * (1 - immediate_rate)
    return room / unreported if room < unreported else 1.0


def _row(model: str, fit: SheddingFit, extra_parameters: int = 0) -> dict[str, Any]:
    described = {"model": model, "independence": 0.0, "extra_parameters": extra_parameters}
    return described | asdict(fit) | {"retained_2yr": fit.retained_2yr}


def _declining(tags: DoubleTags, constant: SheddingFit) -> dict[str, Any]:
    """Q(t) = (1 - immediate) (1 + v L t)^(-1 / v): tags' rates are gamma with mean L, and the loosest go first."""

    def hazard(parameters: np.ndarray, months: np.ndarray | float) -> np.ndarray:
        rate, variation = np.exp(parameters[1:])
        return parameters[0] + np.log1p(variation * rate * months) / variation

    # The likelihood has a long ridge, along which a fast early rate stands in for immediate shedding.
    fits = [
        optimize.minimize(
            lambda parameters: neg_log_likelihood(hazard(parameters, tags.months), tags.both_tags, tags.one_tag),
            [constant.immediate_rate / 2 + 1e-3, np.log(rate), np.log(variation)],
            method="L-BFGS-B",
            bounds=[(0, 20), (-20, 5), (-12, 12)],
        )
        for rate, variation in ((0.01, 1), (0.05, 20), (1, 100))
    ]
    best = min(fits, key=lambda fit: fit.fun)
    if best.fun >= constant.neg_log_likelihood:
        return _row("declining", constant, extra_parameters=1) | {"rate_variation": 0.0}
    fit = SheddingFit(-np.expm1(-best.x[0]), np.exp(best.x[1]), best.fun)
    declining = {"rate_variation": np.exp(best.x[2]), "retained_2yr": np.exp(-hazard(best.x, 24))}
    return _row("declining", fit, extra_parameters=1) | declining
