"""Effects that the data cannot tell apart from the events, or from each other.

The likelihood is flat in some directions, so the fit's place along them is arbitrary. It is moved to where the
confounded levels are as near as they can be to a typical level. Whatever the data do determine stays as it was.
"""

from dataclasses import replace

import numpy as np

from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.event_logit import Fit
from tunaprep.models_py.tagger.sample import Sample
from tunaprep.schemas.tables.tagger import TERMS


def settle(sample: Sample, fit: Fit) -> Fit:
    """A typical tagger is the median one. A typical level of another term is the mean over fish. Curves go flat."""
    if not fit.null_space.size:
        return fit
    count = len(fit.coefficients)
    typical = np.zeros((count, count))  # times the coefficients, where each would like to be
    weight = sample.mask(*sample.curves).astype(float)
    for term in TERMS:
        levels, columns = sample.levels[term], sample.columns[term]
        weight[columns] = np.sqrt(levels.fish)
        for own in levels.by_vessel:
            known = own[~fit.is_confounded[columns[own]]]
            if term == "tagger":
                known = known[np.argsort(fit.coefficients[columns[known]])][(len(known) - 1) // 2 : len(known) // 2 + 1]
            shares = np.ones(len(known)) if term == "tagger" else levels.fish[known]
            typical[np.ix_(columns[own], columns[known])] = shares / shares.sum()

    nearest = linalg.pinv(weight[:, None] * fit.null_space) * weight
    move = fit.null_space @ nearest @ (typical - np.eye(count))
    return replace(
        fit,
        coefficients=fit.coefficients + move @ fit.coefficients,
        event_effects=fit.event_effects - fit.event_slopes @ (move @ fit.coefficients),
        covariance_root=fit.covariance_root + move @ fit.covariance_root,
    )
