"""Flags as draws from one population, so that a flag with few trials or none leans on the spread between flags.

A flag's logit is logistic about the population's mean. Each trial counts as so many independent tags, whatever the
shape of the variation between trips. A flag's likelihood is held constant on each of a row of cells, which are narrow
near its estimate, and so needs no normal approximation. The population's mean and spread are summed over a grid, and
the terms' effects are sampled by importance.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit, logit, logsumexp, softmax

from tunaprep.models_py.libraries import numdiff, optimize, stats
from tunaprep.models_py.reporting.clustering import design_effect, trial_correlation, trial_totals
from tunaprep.models_py.reporting.regression import ABNORMAL_YEAR, refuse_one_fate

# Weak priors, which matter only where flags or trials are few. Both are on the logit scale.
_SPREAD_SHAPE, _SPREAD_SCALE = 2, 0.45  # gamma, of the standard deviation between flags: 95% within 0.1 to 2.5
EFFECT_SD = 1.0

_LARGEST_LOGIT = 9.0
_FLAG_CELLS, _MEAN_CELLS = 48, 36
_SPREAD_EDGES = np.geomspace(0.02, 6, 29)
_LOGISTIC_SD = np.pi / np.sqrt(3)
_IMPORTANCE_POINTS = 128
_PROPOSAL_DF = 6  # of Student's t
_DRAWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class PooledFlags:
    logits: pd.DataFrame  # (draws, flags with trials), where no term applies
    means: np.ndarray  # for each draw, the population's mean logit
    spreads: np.ndarray  # and its standard deviation
    effects: pd.DataFrame  # effect and standard_error, indexed by term
    sigma: float  # as the beta-binomial with the same variance has it
    dispersion: float  # of the average tag

    def untried(self, rng: np.random.Generator) -> np.ndarray:
        """Draws of the logit of another flag."""
        return _bounded(rng.logistic(self.means, self.spreads / _LOGISTIC_SD))


def pool_flags(
    trials: pd.DataFrame,
    terms: Mapping[str, pd.Series],
    count: int,
    rng: np.random.Generator,
    mean_prior_sd: float = 2.5,
    dispersion: float | None = None,
) -> PooledFlags:
    """A dispersion that is given applies to every row. Otherwise a trial's grows with its size."""
    refuse_one_fate(trials)
    applied = pd.DataFrame({term: applies for term, applies in terms.items() if applies.any()}, index=trials.index)
    correlation, dispersions = _trial_dispersions(trials, terms)
    tags = pd.DataFrame({"returned": trials["returned"], "missed": trials["seeded"] - trials["returned"]}, dtype=float)
    kinds = tags.div(dispersion or dispersions, axis=0).groupby([trials["flag"], *dict(applied).values()]).sum()
    flag_of_kind, flags = kinds.index.get_level_values(0).factorize()
    terms_of_kind, (returned, missed) = kinds.index.to_frame().iloc[:, 1:].to_numpy(float), kinds.to_numpy().T

    estimates, errors = _rough_logits(np.bincount(flag_of_kind, returned), np.bincount(flag_of_kind, missed))
    edges = np.array([_cell_edges(*flag, _FLAG_CELLS) for flag in zip(estimates, errors, strict=True)])
    middles, kinds_of_flag = _middles(edges)[flag_of_kind], np.eye(len(flags))[:, flag_of_kind]
    means, spreads, population_log_prior = _populations(estimates, errors, mean_prior_sd)
    edges[:, 0], edges[:, -1] = -np.inf, np.inf
    below = expit((edges[:, None] - means[:, None]) / spreads[:, None] * _LOGISTIC_SD)  # (flags, populations, edges)
    chances = np.diff(below)

    def evaluate(effects: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each population's log posterior, and the cells' scaled likelihoods."""
        predictor = middles + (terms_of_kind @ effects)[:, None]
        logs = kinds_of_flag @ (returned[:, None] * log_expit(predictor) + missed[:, None] * log_expit(-predictor))
        peaks = logs.max(axis=1, keepdims=True)
        scaled = np.exp(logs - peaks)
        by_flag = np.log(np.maximum(chances @ scaled[..., None], np.finfo(float).tiny))[..., 0] + peaks
        return by_flag.sum(axis=0) + population_log_prior - ((effects / EFFECT_SD) ** 2).sum() / 2, scaled

    points, log_proposal = _importance_points(lambda effects: -logsumexp(evaluate(effects)[0]), applied.shape[1], rng)
    log_posterior, likelihoods = map(np.array, zip(*map(evaluate, points), strict=True))
    weights = softmax(log_posterior - log_proposal[:, None])
    point, population = np.divmod(rng.choice(weights.size, count, p=weights.ravel()), len(means))

    shares = np.empty((count, len(flags)))
    for flag in range(len(flags)):
        for first in range(0, count, _DRAWS_AT_ONCE):
            part = slice(first, first + _DRAWS_AT_ONCE)
            shares[part, flag] = _quantile_draws(below[flag, population[part]], likelihoods[point[part], flag], rng)
    logits = _bounded(means[population, None] + spreads[population, None] / _LOGISTIC_SD * logit(shares))

    by_point = weights.sum(axis=1)
    centre = by_point @ points
    effects = {"effect": centre, "standard_error": np.sqrt(by_point @ (points - centre) ** 2)}
    return PooledFlags(
        pd.DataFrame(logits, columns=flags),
        means[population],
        spreads[population],
        pd.DataFrame(effects, index=applied.columns),
        correlation / (1 - correlation),
        dispersion or float(np.average(dispersions, weights=trials["seeded"])),
    )


def _bounded(logits: np.ndarray) -> np.ndarray:
    return np.clip(logits, -_LARGEST_LOGIT, _LARGEST_LOGIT)


def _trial_dispersions(trials: pd.DataFrame, terms: Mapping[str, pd.Series]) -> tuple[float, np.ndarray]:
    """The correlation within trips, and each row's design effect. A trip may have a row for each tag type."""
    trips = trials.assign(is_abnormal=terms.get(ABNORMAL_YEAR, False)).groupby(["trial_id", "flag", "is_abnormal"])
    levels = trial_totals(trips[["seeded", "returned"]].sum().reset_index(), ["flag", "is_abnormal"])
    correlation, degrees_of_freedom = trial_correlation(levels)
    return correlation, design_effect(trips["seeded"].transform("sum").to_numpy(float), correlation, degrees_of_freedom)


def _rough_logits(returned: np.ndarray, missed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """With their errors. They are good enough to place the flags' cells."""
    returned, missed = returned + 0.5, missed + 0.5
    return _bounded(np.log(returned / missed)), np.minimum(np.sqrt(1 / returned + 1 / missed), 1)


def _cell_edges(centre: float, scale: float, cells: int) -> np.ndarray:
    """Cells that span all logits, and widen with their distance from the centre."""
    ends = np.arcsinh((np.array([-_LARGEST_LOGIT, _LARGEST_LOGIT]) - centre) / scale)
    return centre + scale * np.sinh(np.linspace(ends[0], ends[1], cells + 1))


def _middles(edges: np.ndarray) -> np.ndarray:
    return (edges[..., 1:] + edges[..., :-1]) / 2


def _populations(estimates: np.ndarray, errors: np.ndarray, mean_prior_sd: float) -> tuple[np.ndarray, ...]:
    """A grid of means and spreads, with the log of each pair's prior chance."""
    precisions = errors**-2
    edges = _cell_edges(np.average(estimates, weights=precisions), precisions.sum() ** -0.5, _MEAN_CELLS)
    means, spreads = _middles(edges), _middles(_SPREAD_EDGES)
    by_mean = np.log(np.diff(edges)) - (means / mean_prior_sd) ** 2 / 2
    by_spread = np.log(np.diff(_SPREAD_EDGES)) + stats.gamma.logpdf(spreads, _SPREAD_SHAPE, scale=_SPREAD_SCALE)
    return np.repeat(means, len(spreads)), np.tile(spreads, len(means)), np.add.outer(by_mean, by_spread).ravel()


def _importance_points(
    misfit: Callable[[np.ndarray], float], terms: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Effects spread evenly over a heavy-tailed copy of their posterior, with the log of its density."""
    if not terms:
        return np.zeros((1, 0)), np.zeros(1)
    mode = optimize.minimize(misfit, np.zeros(terms), method="L-BFGS-B", options={"eps": 1e-5, "ftol": 1e-9}).x
    curvatures, directions = np.linalg.eigh(numdiff.approx_hess2(mode, misfit, epsilon=0.02))
    root = directions / np.sqrt(np.maximum(curvatures, EFFECT_SD**-2))  # no wider than the prior
    standard = stats.t.ppf(stats.qmc.Sobol(terms, rng=rng).random(_IMPORTANCE_POINTS), _PROPOSAL_DF)
    return mode + standard @ root.T, stats.t.logpdf(standard, _PROPOSAL_DF).sum(axis=1)


def _quantile_draws(below: np.ndarray, likelihoods: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """For each row, a flag's quantile in its population: a cell by its posterior chance, then a place in the cell."""
    cumulative = (np.diff(below) * likelihoods).cumsum(axis=1)
    rows = np.arange(len(below))
    cell = (cumulative < rng.random((len(rows), 1)) * cumulative[:, -1:]).sum(axis=1)
    return rng.uniform(below[rows, cell], below[rows, cell + 1])
