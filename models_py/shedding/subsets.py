"""Shedding by subset of the fish, with intervals, curves and tests (Hampton 1997, Tables 1 and 2)."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import proportion, stats
from tunaprep.models_py.shedding.constant_rate import DoubleTags, SheddingFit, fit_shedding, retained

Interval = Callable[[str, np.ndarray], dict[str, Any]]  # from a quantity's values at some pairs of rates

_OBSERVED_SPANS = 8


def require_enough(counts: pd.DataFrame, min_returns: int) -> None:
    both_tags, one_tag = counts["both_tags"].sum(), counts["one_tag"].sum()
    if not both_tags + one_tag:
        raise CannotFitError("no second tag is recorded at recovery")
    if not both_tags:
        raise CannotFitError("no double-tagged fish came back with both tags")
    if both_tags + one_tag < min_returns:
        raise CannotFitError(
            f"only {both_tags + one_tag} double-tagged fish came back, and shedding.min_returns is {min_returns}"
        )


def subsets_of(counts: pd.DataFrame) -> dict[str, DoubleTags]:
    """One breakdown's subsets. If any time is unknown none is used, so that all are fitted to one model."""
    subsets = {subset: DoubleTags.from_counts(rows) for subset, rows in counts.groupby("subset")}
    if counts["days_at_liberty"].hasnans:
        return {subset: tags.without_times() for subset, tags in subsets.items()}
    return subsets


def summary(
    tags: DoubleTags, fit: SheddingFit, draws: pd.DataFrame, interval: Interval = percentile_interval
) -> dict[str, Any]:
    return (
        asdict(fit)
        | {"both_tags": tags.both_tags.sum(), "one_tag": tags.one_tag.sum(), "has_times": tags.has_times}
        | {"retained_2yr": fit.retained_2yr}
        | interval("retained_2yr", _retention_draws(tags, draws, np.array([24]))[:, 0])
    )


def retention_curve(
    tags: DoubleTags, fit: SheddingFit, draws: pd.DataFrame, interval: Interval = percentile_interval
) -> pd.DataFrame:
    months = np.arange(np.clip(np.ceil(tags.months.max()), 24, 120) + 1)
    fitted = retained(fit.immediate_rate, fit.continuous_rate_per_month, months)
    limits = interval("retained", _retention_draws(tags, draws, months))
    return pd.DataFrame({"months_at_liberty": months, "retained": fitted} | limits)


def _retention_draws(tags: DoubleTags, draws: pd.DataFrame, months: np.ndarray) -> np.ndarray:
    immediate, continuous = (draws[[rate]].to_numpy() for rate in ("immediate_rate", "continuous_rate_per_month"))
    # If all fish share one fate then so do all replicates, which would claim certainty.
    return retained(immediate, continuous, months) * (1 if tags.one_tag.any() and tags.both_tags.any() else np.nan)


def observed_retention(tags: DoubleTags, method: str = "beta") -> pd.DataFrame:
    """If a share s of fish have both tags, Q = 2 s / (1 + s); the interval is that for s, by statsmodels' method."""
    spans = tags.grouped(_OBSERVED_SPANS)
    shares = (spans.both_tags / spans.fish, *proportion.proportion_confint(spans.both_tags, spans.fish, method=method))
    names = ("retained", "retained_lower", "retained_upper")
    return pd.DataFrame(
        {"months_at_liberty": spans.months, "both_tags": spans.both_tags, "one_tag": spans.one_tag}
        | {name: 2 * share / (1 + share) for name, share in zip(names, shares, strict=True)}
    )


def likelihood_ratio_test(pooled_misfit: float, split_misfit: float, extra_parameters: int) -> dict[str, float]:
    statistic = max(2 * (pooled_misfit - split_misfit), 0)
    p_value = stats.chi2.sf(statistic, extra_parameters)
    return {"statistic": statistic, "degrees_of_freedom": extra_parameters, "p_value": p_value}


def subsets_differ(counts: pd.DataFrame) -> dict[str, float] | None:
    """Test one breakdown's subsets against a single fit to the same fish. None if they add no parameter."""
    together, subsets = DoubleTags.from_counts(counts), subsets_of(counts).values()
    extra_parameters = sum(1 + tags.has_times for tags in subsets) - (1 + together.has_times)
    if extra_parameters < 1:
        return None
    split_misfit = sum(fit_shedding(tags).neg_log_likelihood for tags in subsets)
    return likelihood_ratio_test(fit_shedding(together).neg_log_likelihood, split_misfit, extra_parameters)


def first_against_second_tag(first_tag_only: int, one_tag: int) -> dict[str, float]:
    """If both tags hold equally well, a fish with one is as likely to have either."""
    return {"statistic": first_tag_only, "p_value": stats.binomtest(first_tag_only, one_tag).pvalue}
