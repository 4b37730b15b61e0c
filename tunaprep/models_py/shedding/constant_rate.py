"""Hampton 1997, Equations 2 to 4: a tag is retained with probability Q(t) = (1 - immediate) exp(-continuous t)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from tunaprep.models_py.errors import CannotFitError

DAYS_PER_MONTH = 30.4375


@dataclass(frozen=True)
class SheddingFit:
    immediate_rate: float
    continuous_rate_per_month: float
    neg_log_likelihood: float

    @property
    def retained_2yr(self) -> float:
        return (1 - self.immediate_rate) * float(np.exp(-24 * self.continuous_rate_per_month))


def fit_shedding(months: np.ndarray, has_both_tags: np.ndarray) -> SheddingFit:
    if not has_both_tags.any():
        raise CannotFitError("no double-tagged fish came back with both tags")
    if has_both_tags.all():
        return SheddingFit(0, 0, 0)
    exposure = np.column_stack([np.ones_like(months), months / 12])  # years, so that both rates are of one size

    def objective(rates: np.ndarray) -> tuple[float, np.ndarray]:
        # Given at least one tag, P(both) = Q / (2 - Q) and P(one) = 2 (1 - Q) / (2 - Q).
        hazard = np.maximum(exposure @ rates, 1e-12)
        retained, shed = np.exp(-hazard), -np.expm1(-hazard)
        value = np.log1p(shed) + np.where(has_both_tags, hazard, -np.log(2 * shed))
        slope = retained / (1 + shed) + np.where(has_both_tags, 1, -retained / shed)
        return value.sum(), slope @ exposure

    best = minimize(objective, [0.05, 0.05], jac=True, method="SLSQP", bounds=[(0, 20)] * 2, tol=1e-12)
    if not best.success:
        raise CannotFitError("the fit did not converge")
    return SheddingFit(float(-np.expm1(-best.x[0])), float(best.x[1] / 12), float(best.fun))
