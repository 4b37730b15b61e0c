"""Whether random intercepts look normal, as their model assumes (Peatman 2022, section 3.3)."""

from collections.abc import Iterator

import numpy as np

from tunaprep.models_py.libraries import stats
from tunaprep.models_py.tagger.cautions import Notice

_MIN_RELIABILITY = 0.25  # below this the estimate shows the discreteness of a few fish, not the intercept's shape
_MIN_INTERCEPTS, _MAX_INTERCEPTS = 5, 5000  # for the Shapiro-Wilk test
_SIGNIFICANCE = 0.01
_MIN_QQ_MISFIT = 0.02  # 1 - W; among thousands of events, a departure that is too slight to matter is significant


def standardise(intercepts: np.ndarray, error_variance: np.ndarray, sd: float) -> np.ndarray:
    """Shrunken intercepts over their own standard deviations, so that large and small levels are alike.

    Empty where the data say too little.
    """
    reliability = 1 - error_variance / sd**2
    return intercepts / sd / np.sqrt(np.where(reliability >= _MIN_RELIABILITY, reliability, np.nan))


def shapiro_wilk(standardised: np.ndarray) -> tuple[float, float]:
    """The statistic and its P value; empty with too few intercepts."""
    known = standardised[np.isfinite(standardised)]
    if len(known) < _MIN_INTERCEPTS or np.ptp(known) == 0:
        return np.nan, np.nan
    statistic, p_value = stats.shapiro(known[:: -(-len(known) // _MAX_INTERCEPTS)])
    return float(statistic), float(p_value)


def normality_summary(standardised: dict[str, np.ndarray]) -> dict[str, object]:
    return {f"{term}_normality_p": shapiro_wilk(own)[1] for term, own in standardised.items()}


def normality_cautions(standardised: dict[str, np.ndarray], is_pooled: bool) -> Iterator[Notice]:
    """The pooled model leans on normality only for occasional taggers, and hardly at all for events."""
    for term, own in standardised.items():
        statistic, p_value = shapiro_wilk(own)
        if p_value < _SIGNIFICANCE and statistic < 1 - _MIN_QQ_MISFIT:
            yield Notice(
                "note" if is_pooled or term == "event" else "warning",
                f"the {term}s' random intercepts do not look normal (Shapiro-Wilk P = {p_value:.1g}).",
                "tagger_intercepts_not_normal",
            )
