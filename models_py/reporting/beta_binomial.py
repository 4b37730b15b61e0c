"""Beta-binomial regression as in Peatman 2019: logit link, with shapes mu / sigma and (1 - mu) / sigma."""

import numpy as np
from scipy.special import betaln, digamma, expit

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import numdiff, optimize
from tunaprep.models_py.reporting.logit_fit import LogitFit, covariance_at_optimum

_LOG_SIGMA_BOUNDS = (-12.0, 5.0)


def fit_beta_binomial(
    design: np.ndarray, seeded: np.ndarray, returned: np.ndarray, prior_precision: np.ndarray
) -> LogitFit:
    trials, size = design.shape
    if trials <= size:
        raise CannotFitError(f"{trials} trials are too few to tell how much trials vary")
    missed = seeded - returned
    log_combinations = -np.log1p(seeded) - betaln(returned + 1, missed + 1)

    def shapes(parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        predictor, sigma = np.clip(design @ parameters[:-1], -100, 100), np.exp(parameters[-1])
        return expit(predictor) / sigma, expit(-predictor) / sigma

    def log_likelihood(parameters: np.ndarray) -> float:
        a, b = shapes(parameters)
        return (log_combinations + betaln(a + returned, b + missed) - betaln(a, b)).sum()

    def gradient(parameters: np.ndarray) -> np.ndarray:
        a, b = shapes(parameters)
        shared = digamma(a + b) - digamma(a + b + seeded)
        by_a = digamma(a + returned) - digamma(a) + shared
        by_b = digamma(b + missed) - digamma(b) + shared
        by_coefficient = design.T @ ((by_b - by_a) * a * b / (a + b)) + prior_precision * parameters[:-1]
        return np.append(by_coefficient, a @ by_a + b @ by_b)

    best = optimize.minimize(
        lambda parameters: prior_precision @ parameters[:-1] ** 2 / 2 - log_likelihood(parameters),
        np.append(np.zeros(size), -1),
        jac=gradient,
        method="L-BFGS-B",
        bounds=[(-25, 25)] * size + [_LOG_SIGMA_BOUNDS],
        options={"ftol": 1e-14, "gtol": 1e-8},
    ).x
    information = numdiff.approx_fprime(best, gradient, epsilon=1e-4, centered=True)
    # With no overdispersion, or nothing but, sigma runs to its limit and adds no uncertainty to the rates.
    free = size + int(information[-1, -1] > 1e-2 and best[-1] not in _LOG_SIGMA_BOUNDS)
    covariance = covariance_at_optimum(information[:free, :free], gradient(best)[:free])
    return LogitFit(best[:-1], covariance[:size, :size], float(np.exp(best[-1])), log_likelihood(best))
