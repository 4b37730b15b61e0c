"""Logistic regression with one intercept per event, fitted by block elimination.

The events' block of the information matrix is diagonal, so each Newton step solves only the Schur complement,
whose size is the number of other coefficients.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.special import expit, logit

from tunaprep.models_py.errors import CannotFitError

_MAX_STEPS = 60


@dataclass(frozen=True)
class EventLogitFit:
    event_effects: np.ndarray  # (events,)
    coefficients: np.ndarray  # (columns,)
    log_likelihood: float

    @property
    def aic(self) -> float:
        return 2 * (len(self.event_effects) + len(self.coefficients) - self.log_likelihood)


def fit_event_logit(event: np.ndarray, design: sparse.csr_array, recovered: np.ndarray) -> EventLogitFit:
    """event: (fish,) codes from 0; design: (fish, columns), with no intercept; recovered: (fish,) 0 or 1."""
    event_effects = logit((np.bincount(event, recovered) + 0.5) / (np.bincount(event) + 1))
    coefficients = np.zeros(design.shape[1])
    for _ in range(_MAX_STEPS):
        predictor = event_effects[event] + design @ coefficients
        chance = expit(predictor)
        weight, residual = chance * (1 - chance), recovered - chance
        event_information, event_score = np.bincount(event, weight), np.bincount(event, residual)
        cross = (sparse.csr_array((weight, (event, np.arange(len(event))))) @ design).toarray()
        slopes = cross / event_information[:, None]
        schur = (design.T @ (design * weight[:, None])).toarray() - cross.T @ slopes
        score = design.T @ residual - slopes.T @ event_score
        try:
            step = linalg.cho_solve(linalg.cho_factor(schur), score)
        except linalg.LinAlgError:
            raise CannotFitError("some effects cannot be told apart from the events") from None
        event_step = event_score / event_information - slopes @ step
        if max(np.abs(step).max(initial=0), np.abs(event_step).max()) < 1e-9:
            log_likelihood = recovered @ predictor - np.logaddexp(0, predictor).sum()
            return EventLogitFit(event_effects, coefficients, float(log_likelihood))
        coefficients, event_effects = coefficients + step, event_effects + event_step
    raise CannotFitError("the fit did not converge")
