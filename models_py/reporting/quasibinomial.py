"""Quasibinomial regression as in Berger 2014: a binomial fit whose variances are scaled by a dispersion."""

import numpy as np

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import glm, glm_families, optimize
from tunaprep.models_py.reporting.logit_fit import LogitFit, covariance_at_optimum


def fit_quasibinomial(
    design: np.ndarray,
    seeded: np.ndarray,
    returned: np.ndarray,
    prior_precision: np.ndarray,
    dispersion: float | None = None,
) -> LogitFit:
    """Unless it is given, the dispersion is Pearson's, but at least 1: trials cannot vary less than chance."""
    trials, size = design.shape
    model = glm.GLM(np.column_stack([returned, seeded - returned]), design, family=glm_families.Binomial())

    def fit(scale: float) -> LogitFit:
        # GLM.fit takes no prior, so its likelihood is maximised here.
        best = optimize.minimize(
            lambda beta: prior_precision @ beta**2 / 2 - model.loglike(beta, scale=1) / scale,
            np.zeros(size),
            jac=lambda beta: prior_precision * beta - model.score(beta, scale=1) / scale,
            hess=lambda beta: np.diag(prior_precision) - model.hessian(beta, scale=1, observed=False) / scale,
            method="trust-exact",
            options={"gtol": 1e-6},
        )
        return LogitFit(best.x, covariance_at_optimum(best.hess, best.jac), scale, None)

    if dispersion is not None:
        return fit(dispersion)
    if trials <= size:
        raise CannotFitError(f"{trials} trials are too few to estimate the dispersion; give it in the settings")
    rate = np.clip(model.predict(fit(1).coefficients), 1e-12, 1 - 1e-12)
    pearson = ((returned - seeded * rate) ** 2 / (seeded * rate * (1 - rate))).sum()
    return fit(max(pearson / (trials - size), 1))
