"""The penalised fit, the normal approximation to the likelihood there, and the posterior of each spread."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from tunaprep.models_py.arrays import weighted_gram
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.design import Counts, Information, deviance
from tunaprep.models_py.tagger.pooled.layout import Layout
from tunaprep.models_py.tagger.pooled.priors import EVENT, Spread

_MAX_STEPS = 80
_SPREAD_STEPS = 15  # then the spreads stay put, lest they cycle
_SPREAD_TOLERANCE = 0.02
_MAX_SPREAD_SWING = 1.0  # in logits; spreads that stop in so wide a cycle are no estimates
_TOLERANCE = 1e-5
_MAX_MOVE = 2.0  # Newton's method can cycle on a logistic likelihood if steps are longer
_SD_EDGES = np.geomspace(0.001, 6, 121)
_SDS = np.sqrt(_SD_EDGES[1:] * _SD_EDGES[:-1])


@dataclass(frozen=True)
class Mode:
    """With the strata integrated out, the log-likelihood of parts x is near target @ x - x @ information @ x / 2."""

    information: np.ndarray  # (parts, parts)
    target: np.ndarray  # (parts,)
    parts: np.ndarray  # (parts,) at the mode
    covariance: np.ndarray  # (parts, parts) given the spreads
    sds: dict[Spread, float]  # posterior medians, for those that are estimated
    cumulative: dict[Spread, np.ndarray]  # their distribution functions, each given the others' medians
    strata: np.ndarray  # (strata,) intercepts at the mode
    stratum_variance: np.ndarray  # (strata,) given the parts
    stratum_slopes: np.ndarray  # (strata, columns): how far each intercept falls as each coefficient rises
    blocks: Information
    deviance: float

    def sd_quantiles(self, spread: Spread, shares: np.ndarray) -> np.ndarray:
        return np.interp(shares, self.cumulative[spread], _SD_EDGES)


def precisions(layout: Layout, sds: Mapping[Spread, float]) -> np.ndarray:
    return np.array([sds.get(spread, spread.scale) for spread in layout.spreads]) ** -2.0


def find_mode(layout: Layout, counts: Counts) -> Mode:
    design, loadings = layout.design, layout.loadings
    estimated = {spread: layout.parts_of(spread) for spread in dict.fromkeys(layout.spreads) if spread.is_estimated}
    sds = {spread: spread.scale / 2 for spread in (*estimated, EVENT)}
    strata = np.zeros(design.group_event.max() + 1)
    intercepts = np.zeros(design.column_count)
    intercepts[[own[0] for own in layout.curve_columns]] = logit(
        (counts.recovered.sum() + 0.5) / (counts.released.sum() + 1)
    )
    parts, is_settled = intercepts @ loadings, False

    for number in range(_MAX_STEPS):
        blocks = design.information(counts, strata, loadings @ parts)
        variance = 1 / (blocks.event_diagonal + sds[EVENT] ** -2)
        stratum_score = blocks.event_score - strata / sds[EVENT] ** 2
        information = loadings.T @ (blocks.square - weighted_gram(blocks.cross, variance)) @ loadings
        target = information @ parts + (blocks.score - (variance * stratum_score) @ blocks.cross) @ loadings
        try:
            cholesky = linalg.cho_factor(information + np.diag(precisions(layout, sds)))
        except linalg.LinAlgError:
            break
        step = linalg.cho_solve(cholesky, target) - parts
        stratum_step = variance * (stratum_score - blocks.cross @ (loadings @ step))
        move = max(np.abs(step).max(), np.abs(stratum_step).max())
        damping = _MAX_MOVE / max(move, _MAX_MOVE)
        # The spreads are read from the whole step, since only it solves the normal approximation.
        solved_parts, solved_strata = parts + step, strata + stratum_step
        parts, strata = parts + damping * step, strata + damping * stratum_step

        if not is_settled:
            covariance = linalg.cho_solve(cholesky, np.eye(len(parts)))
            cumulative = {EVENT: _cumulative(EVENT, blocks.event_diagonal, solved_strata / variance)}
            for spread, own in estimated.items():
                variances, rotation = linalg.eigh(covariance[np.ix_(own, own)])
                strengths = np.maximum(1 / variances - sds[spread] ** -2, 0)
                cumulative[spread] = _cumulative(spread, strengths, solved_parts[own] @ rotation / variances)
            before, sds = sds, {spread: float(np.interp(0.5, own, _SD_EDGES)) for spread, own in cumulative.items()}
            change = max(abs(np.log(sds[spread] / before[spread])) for spread in sds)
            is_settled = (change < _SPREAD_TOLERANCE and damping == 1) or number >= _SPREAD_STEPS
            if is_settled and any(abs(sds[spread] - before[spread]) > _MAX_SPREAD_SWING for spread in sds):
                break
        elif move < _TOLERANCE:
            covariance = linalg.cho_solve(cholesky, np.eye(len(parts)))
            at_mode = deviance(counts, design.predictor(strata, loadings @ parts))
            slopes = blocks.cross * variance[:, None]
            return Mode(
                information, target, parts, covariance, sds, cumulative, strata, variance, slopes, blocks, at_mode
            )
    raise CannotFitError("the fit did not converge")


def _cumulative(spread: Spread, strengths: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The posterior at _SD_EDGES, for independent parts each with log-likelihood target x - strength x^2 / 2."""
    variances = _SDS[:, None] ** 2
    inflation = 1 + strengths * variances
    log_density = (targets**2 * variances / inflation - np.log(inflation)).sum(axis=1) / 2
    log_density += (spread.shape - 1) * np.log(_SDS) - spread.shape * _SDS / spread.scale
    mass = np.exp(log_density - log_density.max()) * np.diff(_SD_EDGES)
    return np.concatenate([[0], mass.cumsum() / mass.sum()])
