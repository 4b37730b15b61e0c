"""The variances of random intercepts, by the Laplace approximation to maximum likelihood."""

from dataclasses import replace

import numpy as np

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import optimize
from tunaprep.models_py.tagger.design import Counts, Design
from tunaprep.models_py.tagger.event_logit import Fit, Structure, fit_event_logit

MIN_SD = 0.002  # on the logit scale: as good as none
_MAX_SD = 10.0
_FIRST_SD = 0.3


def fit_random_intercepts(design: Design, counts: Counts, structure: Structure, start: Fit | None = None) -> Fit:
    """Estimate one standard deviation for the events, and one for the structure's random columns if it has any."""
    is_random = structure.precision > 0

    def fit_at(log_sds: np.ndarray) -> Fit:
        nonlocal start
        precisions = np.exp(-2 * log_sds)
        given = replace(structure, event_precision=float(precisions[0]), precision=is_random * precisions[-1])
        start = fit_event_logit(design, counts, given, start)
        return start

    count = 1 + int(is_random.any())
    found = optimize.minimize(
        lambda log_sds: fit_at(log_sds).marginal_deviance,
        np.full(count, np.log(_FIRST_SD)),
        method="COBYQA",
        bounds=[(np.log(MIN_SD), np.log(_MAX_SD))] * count,
        options={"initial_tr_radius": 0.5, "final_tr_radius": 1e-4},
    )
    if not found.success:
        raise CannotFitError("the variances of the random intercepts did not converge")
    return fit_at(found.x)


def standard_deviations(fit: Fit) -> dict[str, float | None]:
    precisions = {"event": fit.structure.event_precision, "tagger": fit.structure.precision.max()}
    return {term: float(precision**-0.5) if precision else None for term, precision in precisions.items()}
