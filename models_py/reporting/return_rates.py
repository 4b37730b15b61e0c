"""Return rates of seeded tags, with exact intervals and chi-square tests (Hampton 1997, Tables 3 to 5)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tunaprep.models_py.libraries import proportion, stats
from tunaprep.models_py.reporting.clustering import design_effect, trial_correlation

_GROUP = ["programme", "breakdown", "within_location"]


def return_rates(totals: pd.DataFrame, dispersions: pd.Series | None = None) -> pd.DataFrame:
    """Without dispersions, intervals are exact for independent tags. With them, Wilson's on the effective counts."""
    returned, seeded = totals["returned"].to_numpy(), totals["seeded"].to_numpy()
    if dispersions is None:
        lower, upper = proportion.proportion_confint(returned, seeded, method="beta")
    else:
        by = dispersions.to_numpy()
        lower, upper = np.clip(proportion.proportion_confint(returned / by, seeded / by, method="wilson"), 0, 1)
    return totals.assign(rate=returned / seeded, rate_lower=lower, rate_upper=upper)


def design_effects(totals: pd.DataFrame, given: float | None = None) -> pd.Series:
    """Unless it is given, NaN where no level of a breakdown has two trials, as when the rows are totals."""
    effects = pd.Series(given, totals.index, dtype=float)
    for _, levels in totals.groupby(_GROUP, dropna=False):
        if given is None and (levels["trials"] > 1).any():
            effects[levels.index] = design_effect(levels["tags_per_trial"].to_numpy(float), *trial_correlation(levels))
    return effects


def return_rate_tests(totals: pd.DataFrame, abnormal_years: Sequence[int]) -> pd.DataFrame:
    """Tests among the known levels of each breakdown; years are tested again without the abnormal ones."""
    rows = []
    for group, levels in totals[totals["level"].notna()].groupby(_GROUP, dropna=False):
        abnormal = (levels["breakdown"] == "year") & levels["level"].isin([str(year) for year in abnormal_years])
        for without, tested in [(False, levels), *([(True, levels[~abnormal])] if abnormal.any() else [])]:
            seeded, returned = tested["seeded"].to_numpy(), tested["returned"].to_numpy()
            if len(tested) > 1 and 0 < returned.sum() < seeded.sum():
                described = dict(zip(_GROUP, group, strict=True)) | {"without_abnormal_years": without}
                rows.append(described | _chi_square_tests(seeded, returned))
    return pd.DataFrame(rows)


def _chi_square_tests(seeded: np.ndarray, returned: np.ndarray) -> dict[str, float]:
    contingency = stats.chi2_contingency([returned, seeded - returned], correction=False)
    return {
        "chi_square": contingency.statistic,
        "degrees_of_freedom": contingency.dof,
        "p_value": contingency.pvalue,
        "p_value_returns_only": stats.chisquare(returned, contingency.expected_freq[0]).pvalue,
    }
