"""Penalised logistic regression with one intercept per event, fitted by block elimination.

The events' block of the information matrix is diagonal, so each Newton step solves only the Schur complement, whose
size is the number of other coefficients. Nothing of size events x events is ever formed, in the draws either.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logit

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.design import Counts, Design, deviance
from tunaprep.models_py.tagger.smoothness import best_penalty

WEAK_PRIOR_SD = 2.5  # on the logit scale, for a level whose estimate would be infinite

_MAX_STEPS = 80
_SMOOTHING_STEPS = 30  # then the penalties stay put, lest they cycle between two minima
_TOLERANCE = 1e-6
_MAX_MOVE = 2.0  # Newton's method can cycle on a logistic likelihood if steps are longer
_RUNAWAY_LOGIT = 10.0


@dataclass(frozen=True)
class Structure:
    """Which columns are estimated, and how. Each array is (columns,)."""

    is_free: np.ndarray  # the others stay at 0: reference levels, and terms that are left out
    is_level: np.ndarray
    precision: np.ndarray  # of random intercepts; 0 for fixed effects
    smooths: tuple[np.ndarray, ...]  # a mask for each set of columns that shares an estimated penalty
    event_precision: float = 0.0


@dataclass(frozen=True)
class Fit:
    structure: Structure
    event_effects: np.ndarray  # (events,)
    coefficients: np.ndarray  # (columns,)
    has_effect: np.ndarray  # (events,) False for an event that says nothing of the other coefficients
    covariance_root: np.ndarray  # (columns, rank): times its transpose, the coefficients' covariance
    event_slopes: np.ndarray  # (events, columns): how far each event's effect falls as each coefficient rises
    event_variance: np.ndarray  # (events,) given the coefficients
    null_space: np.ndarray  # (columns, directions) in which the likelihood is flat
    is_separated: np.ndarray  # (columns,) finite only by the weak prior
    column_df: np.ndarray  # (columns,) effective degrees of freedom
    effective_df: float
    deviance: float
    marginal_deviance: float  # with every penalised coefficient integrated out, by Laplace's method

    @property
    def aic(self) -> float:
        return self.deviance + 2 * self.effective_df

    @property
    def is_confounded(self) -> np.ndarray:
        return np.count_nonzero(self.null_space, axis=1) > 0

    @property
    def event_std_errors(self) -> np.ndarray:
        return np.sqrt(self.event_variance + ((self.event_slopes @ self.covariance_root) ** 2).sum(axis=1))

    def draw(self, count: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """Joint normal draws, (events, count) and (columns, count). Given the coefficients, events are independent."""
        shifts = self.covariance_root @ rng.standard_normal((self.covariance_root.shape[1], count))
        events = rng.standard_normal((len(self.event_effects), count))
        events *= np.sqrt(self.event_variance)[:, None]
        events += self.event_effects[:, None] - self.event_slopes @ shifts
        return events, self.coefficients[:, None] + shifts


def fit_event_logit(design: Design, counts: Counts, structure: Structure, start: Fit | None = None) -> Fit:
    """Fit, starting from a fit to the same design if there is one. Levels separated there stay so here."""
    released, recovered = design.event_totals(counts.released), design.event_totals(counts.recovered)
    has_effect = released > 0 if structure.event_precision else (recovered > 0) & (recovered < released)
    if not has_effect.any():
        raise CannotFitError("no event has both recovered and unrecovered fish")
    if released[~has_effect].any():
        is_used = has_effect[design.group_event][design.cell_group]
        counts = Counts(counts.released * is_used, counts.recovered * is_used)

    if start is None:
        event_effects = logit((recovered + 0.5) / (released + 1)) * (structure.event_precision == 0)
        coefficients, is_separated = np.zeros(design.column_count), np.zeros(design.column_count, bool)
    else:
        event_effects, coefficients, is_separated = start.event_effects, start.coefficients, start.is_separated
    while True:
        try:
            newton = _Newton(design, counts, structure, has_effect, is_separated & structure.is_free)
            return newton.solve(event_effects, coefficients * structure.is_free)
        except _RunawayError as runaway:
            is_separated = is_separated | runaway.columns
        except linalg.LinAlgError:
            raise CannotFitError("the fit did not converge") from None


@dataclass
class _RunawayError(Exception):
    columns: np.ndarray


@dataclass(frozen=True)
class _Newton:
    design: Design
    counts: Counts
    structure: Structure
    has_effect: np.ndarray
    is_separated: np.ndarray

    def solve(self, event_effects: np.ndarray, coefficients: np.ndarray) -> Fit:
        structure, event_precision = self.structure, self.structure.event_precision
        smooths = [smooth for smooth in structure.smooths if (smooth & structure.is_free).any()]
        penalty = structure.precision + self.is_separated / WEAK_PRIOR_SD**2 + sum(smooths)
        is_fixed_effect = structure.is_free & (structure.precision + sum(smooths) == 0)
        can_run_away = is_fixed_effect & structure.is_level & ~self.is_separated

        for number in range(_MAX_STEPS):
            blocks = self.design.information(self.counts, event_effects, coefficients)
            with np.errstate(divide="ignore"):
                event_variance = np.where(self.has_effect, 1 / (blocks.event_diagonal + event_precision), 0)
            if not np.isfinite(event_variance).all():
                break
            event_score = blocks.event_score - event_precision * event_effects
            slopes = blocks.cross * event_variance[:, None]
            schur, score = blocks.square - blocks.cross.T @ slopes, blocks.score - event_score @ slopes
            if number == 0:
                null_space, is_aliased = _flat_directions(schur, blocks.square.diagonal(), is_fixed_effect)
                free = structure.is_free & ~is_aliased

            schur = schur[np.ix_(free, free)]
            for smooth in smooths if number < _SMOOTHING_STEPS else ():
                others = np.diag(np.where(smooth, 0, penalty)[free])
                penalty[smooth] = best_penalty(schur + others, schur @ coefficients[free] + score[free], smooth[free])
            penalised = schur + np.diag(penalty[free])
            cholesky = linalg.cholesky(penalised)
            step = np.zeros_like(coefficients)
            step[free] = linalg.cho_solve((cholesky, False), (score - penalty * coefficients)[free])
            event_step = event_variance * event_score - slopes @ step

            move = max(np.abs(step).max(initial=0), np.abs(event_step).max())
            damping = _MAX_MOVE / max(move, _MAX_MOVE)
            coefficients, event_effects = coefficients + damping * step, event_effects + damping * event_step
            if move < _TOLERANCE:
                root = np.zeros((len(free), free.sum()))
                root[free] = linalg.solve_triangular(cholesky, np.eye(free.sum()))
                column_df = free - penalty * (root**2).sum(axis=1)
                fit_deviance = deviance(self.counts, self.design.predictor(event_effects, coefficients))
                fit = Fit(
                    structure=structure,
                    event_effects=event_effects,
                    coefficients=coefficients,
                    has_effect=self.has_effect,
                    covariance_root=root,
                    event_slopes=slopes,
                    event_variance=event_variance,
                    null_space=null_space,
                    is_separated=self.is_separated,
                    column_df=column_df,
                    effective_df=float(column_df.sum() + self.has_effect.sum()),
                    deviance=fit_deviance,
                    marginal_deviance=fit_deviance + _laplace_terms(penalised, penalty[free], coefficients[free]),
                )
                return _with_event_prior(fit) if event_precision else fit
            if (np.abs(coefficients[can_run_away]) > _RUNAWAY_LOGIT).any():
                raise _RunawayError(can_run_away & (np.abs(coefficients) > _RUNAWAY_LOGIT / 2))
        raise CannotFitError("the fit did not converge")


def _flat_directions(schur: np.ndarray, diagonal: np.ndarray, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The null space within the columns `among`, and a mask of one column per direction, to be held still."""
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1)[among])
    strengths, vectors = linalg.eigh(schur[np.ix_(among, among)] * np.outer(scale, scale))
    flat = vectors[:, strengths < 1e-10]
    flat[np.abs(flat).max(axis=1, initial=0) < 1e-7] = 0
    null_space, is_aliased = np.zeros((len(among), flat.shape[1])), np.zeros(len(among), bool)
    null_space[among] = flat * scale[:, None]
    if flat.size:
        *_, pivots = linalg.qr(flat.T, pivoting=True)
        is_aliased[np.flatnonzero(among)[pivots[: flat.shape[1]]]] = True
    return null_space, is_aliased


def _laplace_terms(penalised: np.ndarray, penalty: np.ndarray, coefficients: np.ndarray) -> float:
    is_random = penalty > 0
    _, log_determinant = np.linalg.slogdet(penalised[np.ix_(is_random, is_random)])
    return float(penalty @ coefficients**2 + log_determinant - np.log(penalty[is_random]).sum())


def _with_event_prior(fit: Fit) -> Fit:
    """Random events spend less than a degree of freedom each, and are integrated out with the rest."""
    precision = fit.structure.event_precision
    effects, variance = fit.event_effects[fit.has_effect], fit.event_variance[fit.has_effect]
    laplace_terms = precision * effects @ effects - np.log(precision * variance).sum()
    return replace(
        fit,
        effective_df=fit.effective_df - precision * float((fit.event_std_errors**2).sum()),
        marginal_deviance=fit.marginal_deviance + float(laplace_terms),
    )
