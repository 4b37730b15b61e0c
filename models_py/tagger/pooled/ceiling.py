"""The posterior of levels that compete to be the best, of which any number may be equally good.

Under a normal prior no two levels are equal, so the highest of many always stands above the rest, if only by noise.
Here each level is either at a ceiling, 0, or short of it by a loss from a normal distribution cut off at 0. The share
at the ceiling and the mean and spread of the losses are unknown. Many short Markov chains are run side by side.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit, gammaln, log_ndtr, ndtri_exp

ONE_BEST, ALL_EQUAL = 0.75, 0.08  # prior chances; the rest is shared evenly by the other numbers at the ceiling
MEAN_LOSS_SHAPE = 4.0  # of a gamma prior
LOSS_SD_LOG_SD = 1.0  # of a lognormal prior, whose median is half the typical loss

_BURN_IN_ROUNDS = 30
_ROUNDS_BETWEEN_STATES = 2
_STEP_RANGE = (0.01, 0.4)  # proposals take a size at random, so that nothing needs tuning
_TINY = np.finfo(float).tiny


def sample_effects(
    information: np.ndarray,
    target: np.ndarray,
    start: np.ndarray,
    families: Sequence[tuple[np.ndarray, float]],
    states: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """(states, chains, levels) effects, each at most 0.

    A chain's log-likelihood is target @ x - x @ information @ x / 2. information: (chains, levels, levels);
    target, start: (chains, levels). families: the positions of each set of levels that has a ceiling of its own,
    and its typical loss, which is the prior mean.
    """
    effects = start.copy()
    chains = [_Chains(information, target, effects, own, typical_loss, rng) for own, typical_loss in families]
    kept = []
    for rounds in (_BURN_IN_ROUNDS, *[_ROUNDS_BETWEEN_STATES] * (states - 1)):
        for _ in range(rounds):
            for family in chains:
                family.move()
        kept.append(effects.copy())
    return np.array(kept)


class _Chains:
    """One family's share of the chains. It changes its own columns of `effects` in place."""

    def __init__(
        self,
        information: np.ndarray,
        target: np.ndarray,
        effects: np.ndarray,
        own: np.ndarray,
        typical_loss: float,
        rng: np.random.Generator,
    ) -> None:
        self._information, self._target, self._effects, self._own, self._rng = information, target, effects, own, rng
        self._own_information, self._count = information[:, own], len(effects)
        self._square = np.ascontiguousarray(self._own_information[:, :, own])
        self._typical_loss, self._log_tie_prior = typical_loss, log_prior_of_ties(len(own))
        self._log_tie_odds = np.diff(self._log_tie_prior)
        self._jumps, self._jump_chances = _likely_ties(effects[:, own])
        effects[:, own] -= effects[:, own].max(axis=1, keepdims=True)
        self._mean = -effects[:, own].mean(axis=1)
        self._sd = np.maximum(effects[:, own].std(axis=1), _STEP_RANGE[0])

    def move(self) -> None:
        self._jump()
        for _ in range(2):
            self._draw_each_level()
            self._shift_losses()
            self._draw_distribution_of_losses()

    def _jump(self) -> None:
        """Propose a whole new state: single levels seldom get from "one is best" to "all are equal", or back."""
        effects = self._effects[:, self._own]
        target = self._target[:, self._own] - np.einsum("ckl,cl->ck", self._own_information, self._effects)
        target += np.einsum("ckl,cl->ck", self._square, effects)
        is_tied, (mean, sd) = self._rng.choice(self._jumps, self._count, p=self._jump_chances), self._from_prior()
        states = np.array([is_tied, effects == 0]), np.array([mean, self._mean]), np.array([sd, self._sd])
        (weight, current), (drawn, _) = self._weigh(target, *states)
        is_taken = self._accepts(weight - current) & ((drawn < 0) | is_tied).all(axis=1)
        self._effects[:, self._own] = np.where(is_taken[:, None], drawn, effects)
        self._mean, self._sd = np.where(is_taken, mean, self._mean), np.where(is_taken, sd, self._sd)

    def _weigh(
        self, target: np.ndarray, is_tied: np.ndarray, mean: np.ndarray, sd: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The log of posterior over proposal, with the losses integrated out; and a draw of the effects.

        is_tied: (states, chains, levels); mean, sd: (states, chains).
        """
        has_loss, levels = ~is_tied, np.arange(len(self._own))
        precision = self._square * (has_loss[..., None] & has_loss[..., None, :])
        precision[..., levels, levels] += np.where(has_loss, sd[..., None] ** -2, 1)
        root = np.linalg.cholesky(precision)
        pull = _solve_lower(root, has_loss * (target - (mean / sd**2)[..., None]))
        weight = (pull**2 / 2 - np.log(root[..., levels, levels])).sum(axis=-1)
        weight += self._log_tie_prior[is_tied.sum(axis=-1)] - has_loss.sum(axis=-1) * _log_normaliser(mean, sd)
        is_same_set = np.where(is_tied, 1.0, -1.0) @ np.where(self._jumps.T, 1.0, -1.0) == len(levels)
        with np.errstate(divide="ignore"):  # from a state that cannot be proposed there is no jump
            weight -= np.log(is_same_set @ self._jump_chances)
        return weight, np.where(has_loss, _solve_upper(root.mT, pull + self._rng.standard_normal(pull.shape)), 0)

    def _draw_each_level(self) -> None:
        effects, precision = self._effects, self._sd**-2
        roots = np.sqrt(self._square.diagonal(axis1=1, axis2=2).T + precision)
        pulls = self._target[:, self._own].T - self._mean * precision
        log_scales = np.log(roots) + _log_normaliser(self._mean, self._sd)
        tied = (effects[:, self._own] == 0).sum(axis=1)
        for level, root, pull, log_scale in zip(self._own, roots, pulls, log_scales, strict=True):
            tied -= effects[:, level] == 0
            effects[:, level] = 0
            z = (pull - np.vecdot(self._information[:, level], effects)) / root
            log_below = log_ndtr(-z)
            log_odds = self._log_tie_odds[tied] + log_scale - z**2 / 2 - log_below
            is_tied = self._rng.random(self._count) < expit(log_odds)
            below = (z + ndtri_exp(log_below - self._rng.standard_exponential(self._count))) / root
            effects[:, level] = np.where(is_tied, 0, np.minimum(below, -_TINY))
            tied += is_tied

    def _shift_losses(self) -> None:
        """Move the losses and their mean together, which single levels could do only slowly."""
        effects = self._effects[:, self._own]
        has_loss, shift = effects < 0, self._steps()
        move = has_loss * shift[:, None]
        pull = np.einsum("ck,ckl->cl", move, self._own_information)
        gain = (move * (self._target[:, self._own] - pull[:, self._own] / 2)).sum(axis=1)
        gain -= (pull * self._effects).sum(axis=1)
        mean, losses = self._mean - shift, has_loss.sum(axis=1)
        gain += self._log_prior(mean, self._sd) - self._log_prior(self._mean, self._sd)
        gain -= losses * (log_ndtr(mean / self._sd) - log_ndtr(self._mean / self._sd))
        is_taken = self._accepts(gain) & ((effects + move < 0) == has_loss).all(axis=1)
        self._effects[:, self._own] += move * is_taken[:, None]
        self._mean = np.where(is_taken, mean, self._mean)

    def _draw_distribution_of_losses(self) -> None:
        """One proposal from the prior, for when there are few losses, and one nearby, for when there are many."""
        effects = self._effects[:, self._own]
        losses, total, squares = (effects < 0).sum(axis=1), -effects.sum(axis=1), (effects**2).sum(axis=1)

        def log_likelihood(mean: np.ndarray, sd: np.ndarray) -> np.ndarray:
            scatter = squares - 2 * mean * total + losses * mean**2
            return -scatter / (2 * sd**2) - losses * (np.log(sd) + log_ndtr(mean / sd))

        def propose(mean: np.ndarray, sd: np.ndarray, gain: np.ndarray | float) -> None:
            is_taken = self._accepts(gain + log_likelihood(mean, sd) - log_likelihood(self._mean, self._sd))
            self._mean, self._sd = np.where(is_taken, mean, self._mean), np.where(is_taken, sd, self._sd)

        propose(*self._from_prior(), 0.0)
        mean = self._mean + self._steps()
        sd = self._sd * np.exp(self._rng.standard_normal(self._count) / np.sqrt(2 + losses))
        propose(mean, sd, self._log_prior(mean, sd) - self._log_prior(self._mean, self._sd))

    def _from_prior(self) -> tuple[np.ndarray, np.ndarray]:
        mean = self._rng.gamma(MEAN_LOSS_SHAPE, self._typical_loss / MEAN_LOSS_SHAPE, self._count)
        return mean, self._rng.lognormal(np.log(self._typical_loss / 2), LOSS_SD_LOG_SD, self._count)

    def _steps(self) -> np.ndarray:
        low, high = np.log(_STEP_RANGE)
        return np.exp(self._rng.uniform(low, high, self._count)) * self._rng.standard_normal(self._count)

    def _accepts(self, log_ratio: np.ndarray) -> np.ndarray:
        return log_ratio > -self._rng.standard_exponential(self._count)

    def _log_prior(self, mean: np.ndarray, sd: np.ndarray) -> np.ndarray:
        """Of the mean and the logarithm of the standard deviation."""
        relative = np.maximum(mean / self._typical_loss, _TINY)
        of_sd = -((np.log(2 * sd / self._typical_loss) / LOSS_SD_LOG_SD) ** 2) / 2
        return (MEAN_LOSS_SHAPE - 1) * np.log(relative) - MEAN_LOSS_SHAPE * relative + of_sd


def log_prior_of_ties(levels: int) -> np.ndarray:
    """(levels + 1,) the log chance that one given set of levels is at the ceiling, by the size of the set."""
    tied = np.arange(levels + 1)
    chance = np.full(levels + 1, (1 - ONE_BEST - ALL_EQUAL) / (levels - 1))
    chance[[1, levels]] = ONE_BEST, ALL_EQUAL
    return np.log(chance) + gammaln(tied + 1) + gammaln(levels - tied + 1) - gammaln(levels + 1)


def _log_normaliser(mean: np.ndarray, sd: np.ndarray) -> np.ndarray:
    """Of the density of a loss, written as exp(loss mean / sd^2 - loss^2 / 2 sd^2) / sqrt(2 pi)."""
    return np.log(sd) + log_ndtr(mean / sd) + (mean / sd) ** 2 / 2


def _solve_lower(matrices: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For a stack of small triangular matrices, which scipy would take one by one, and numpy would factorise again."""
    solved = np.empty_like(values)
    for row in range(values.shape[-1]):
        known = np.einsum("...l,...l->...", matrices[..., row, :row], solved[..., :row])
        solved[..., row] = (values[..., row] - known) / matrices[..., row, row]
    return solved


def _solve_upper(matrices: np.ndarray, values: np.ndarray) -> np.ndarray:
    return _solve_lower(matrices[..., ::-1, ::-1], values[..., ::-1])[..., ::-1]


def _likely_ties(effects: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sets of levels to propose for the ceiling, (sets, levels), and their chances: one alone, the top few, or all."""
    levels = effects.shape[1]
    wins = np.bincount(effects.argmax(axis=1), minlength=levels) + 1
    rank = (-effects.mean(axis=0)).argsort().argsort()
    sets = np.vstack([np.eye(levels, dtype=bool), rank <= np.arange(levels)[:, None], np.ones(levels, bool)])
    return sets, np.concatenate([wins / wins.sum() / 2, np.full(levels, 1 / levels / 4), [1 / 4]])
