"""95% intervals, as the pair of columns that result tables give them."""

from typing import Any

import numpy as np

from tunaprep.models_py.libraries import stats


def percentile_interval(name: str, draws: np.ndarray) -> dict[str, Any]:
    """draws: (draws, ...)."""
    lower, upper = np.quantile(draws, [0.025, 0.975], axis=0)
    return {f"{name}_lower": lower, f"{name}_upper": upper}


def wald_test(effect: float, standard_error: float) -> dict[str, float]:
    lower, upper = stats.norm.interval(0.95, effect, standard_error)
    p_value = 2 * stats.norm.sf(abs(effect) / standard_error)
    return {"effect": effect, "effect_lower": lower, "effect_upper": upper, "p_value": p_value}


def holm_rejects(p_values: np.ndarray) -> np.ndarray:
    """Which tests Holm's method rejects at 5%. statsmodels' own stops every thread to collect garbage."""
    order = np.argsort(p_values)
    is_kept = np.logical_or.accumulate(p_values[order] > 0.05 / np.arange(len(order), 0, -1))
    return ~is_kept[np.argsort(order)]
