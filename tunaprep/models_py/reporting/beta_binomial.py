"""Beta-binomial regression as in Peatman 2019: logit link, with shapes mu / sigma and (1 - mu) / sigma."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, stats
from scipy.optimize import minimize
from scipy.special import digamma, expit
from statsmodels.tools.numdiff import approx_fprime

from tunaprep.models_py.errors import CannotFitError

_MIN_LOG_SIGMA = -12.0


@dataclass(frozen=True)
class BetaBinomialFit:
    coefficients: np.ndarray
    covariance: np.ndarray
    sigma: float
    log_likelihood: float


def fit_beta_binomial(
    design: np.ndarray, seeded: np.ndarray, returned: np.ndarray, prior_precision: np.ndarray
) -> BetaBinomialFit:
    """prior_precision: for each coefficient, that of a normal prior centred on 0; 0 for none."""

    def shapes(parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        predictor, sigma = design @ parameters[:-1], np.exp(parameters[-1])
        return expit(predictor) / sigma, expit(-predictor) / sigma

    def log_likelihood(parameters: np.ndarray) -> float:
        return stats.betabinom.logpmf(returned, seeded, *shapes(parameters)).sum()

    def gradient(parameters: np.ndarray) -> np.ndarray:
        a, b = shapes(parameters)
        shared = digamma(a + b) - digamma(a + b + seeded)
        by_a = digamma(a + returned) - digamma(a) + shared
        by_b = digamma(b + (seeded - returned)) - digamma(b) + shared
        by_coefficient = design.T @ ((by_b - by_a) * a * b / (a + b)) + prior_precision * parameters[:-1]
        return np.append(by_coefficient, a @ by_a + b @ by_b)

    best = minimize(
        lambda parameters: prior_precision @ parameters[:-1] ** 2 / 2 - log_likelihood(parameters),
        np.append(np.zeros(design.shape[1]), -1),
        jac=gradient,
        method="L-BFGS-B",
        bounds=[(-15, 15)] * design.shape[1] + [(_MIN_LOG_SIGMA, 5)],
        options={"ftol": 1e-14, "gtol": 1e-8},
    )
    information = approx_fprime(best.x, gradient, epsilon=1e-4, centered=True)
    free = len(best.x) - int(information[-1, -1] < 1e-2)  # with no overdispersion, sigma is not estimable
    try:
        covariance = linalg.cho_solve(linalg.cho_factor(information[:free, :free]), np.eye(free))
    except linalg.LinAlgError:
        raise CannotFitError("the trials cannot tell the model's effects apart") from None
    size = design.shape[1]
    return BetaBinomialFit(best.x[:-1], covariance[:size, :size], float(np.exp(best.x[-1])), log_likelihood(best.x))
