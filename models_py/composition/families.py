"""Two ways to fit the shares of three species to one model matrix: least squares, and a multinomial logit.

Each has two linear predictors, for yellowfin and bigeye, with skipjack as the remainder. So the shares add up to one
for any coefficients, fitted or drawn. Arrays of shares and predictors have the species on their first axis.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tunaprep.models_py.arrays import weighted_gram
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import linalg

Floats = NDArray[np.floating[Any]]


class Fit(ABC):
    """A fit of shares (3, n) to a matrix (n, p) of full rank, with weights (n,). Its coefficients are (2, p)."""

    def __init__(self, matrix: Floats, weights: Floats, observed: Floats) -> None:
        self._matrix, self._weights, self.observed = matrix, weights, observed
        self.residual_df = matrix.shape[0] - matrix.shape[1]
        self.coefficients, self._information = self._solve()
        self.fitted = self.shares(self.coefficients @ matrix.T)

    @staticmethod
    @abstractmethod
    def shares(predictors: Floats) -> Floats: ...

    @staticmethod
    @abstractmethod
    def effects(coefficients: Floats, is_intercept: NDArray[np.bool_]) -> Floats:
        """Coefficients for all three species."""

    @abstractmethod
    def _solve(self) -> tuple[Floats, Floats]:
        """The coefficients, and the (2p, 2p) derivative of the estimating equations."""

    @abstractmethod
    def _spread(self) -> Floats:
        """For each replicate, a (2, 2) square root of the shape of the covariance of its last two shares."""

    def drawn_shares(self, fitted: Floats, drawn: Floats) -> Floats:
        """Shares for drawn predictors, given the fitted ones. They add up to one, but may need clipping."""
        return self.shares(drawn)

    def deviance_explained(self) -> Floats:
        return share_explained(self.observed, self.fitted, self._weights)

    def redraw(self, noise: Floats) -> Floats:
        """Coefficients (2, p, draws) refitted to simulated replicates, given unit noise (n, 2, draws).

        The simulated errors have the covariance between species that the residuals show. The refit is exact for least
        squares, and one Newton step for the logit.
        """
        spread, root_weights = self._spread(), np.sqrt(self._weights)[:, None, None]
        residuals = (self.observed - self.fitted)[1:].T[:, :, None]
        standardised = (root_weights * np.linalg.solve(spread, residuals))[:, :, 0]
        variances, axes = np.linalg.eigh(standardised.T @ standardised / self.residual_df)
        errors = (root_weights * spread @ (axes * np.sqrt(np.maximum(variances, 0)))) @ noise
        scores = np.vstack([self._matrix.T @ errors[:, species] for species in range(2)])
        steps = linalg.cho_solve(linalg.cho_factor(self._information), scores)
        return self.coefficients[:, :, None] + steps.reshape(*self.coefficients.shape, -1)


class LinearFit(Fit):
    """Weighted least squares of each share, as in Lawson 2012. A predicted share can leave 0 to 1."""

    @staticmethod
    def shares(predictors: Floats) -> Floats:
        return np.concatenate([(1 - predictors[0] - predictors[1])[None], predictors])

    @staticmethod
    def effects(coefficients: Floats, is_intercept: NDArray[np.bool_]) -> Floats:
        return np.vstack([is_intercept - coefficients.sum(axis=0), coefficients])

    def _solve(self) -> tuple[Floats, Floats]:
        gram = weighted_gram(self._matrix, self._weights)
        moments = (self.observed[1:] * self._weights) @ self._matrix
        return np.linalg.solve(gram, moments.T).T, np.kron(np.eye(2), gram)

    def _spread(self) -> Floats:
        return np.broadcast_to(np.eye(2), (len(self._weights), 2, 2))


class MultinomialFit(Fit):
    """Quasi-likelihood fit of log ratios to skipjack. statsmodels' MNLogit takes no weights."""

    # Keeps a coefficient finite where a species is absent from a whole level, as bigeye often is from free schools.
    RIDGE = 1e-4
    _MOST_STEPS = 100

    @staticmethod
    def shares(predictors: Floats) -> Floats:
        odds = np.exp(np.concatenate([np.zeros_like(predictors[:1]), np.clip(predictors, -30, 30)]))
        return odds / odds.sum(axis=0)

    @staticmethod
    def effects(coefficients: Floats, is_intercept: NDArray[np.bool_]) -> Floats:
        return np.vstack([np.zeros(len(is_intercept)), coefficients])

    def drawn_shares(self, fitted: Floats, drawn: Floats) -> Floats:
        # To first order about the fit. The log ratio of a nearly absent species has a huge error, which the exact
        # inverse would turn into draws of 100%.
        shares, steps = self.shares(fitted), drawn - fitted
        common = 1 - shares[1] * steps[0] - shares[2] * steps[1]
        return shares * np.concatenate([common[None], common + steps])

    def _solve(self) -> tuple[Floats, Floats]:
        coefficients: Floats = np.zeros((2, self._matrix.shape[1]))
        mean = np.average(self.observed, axis=1, weights=self._weights) + 1e-3
        coefficients[:, 0] = np.log(mean[1:] / mean[0])
        loss, fitted = self._loss(coefficients)
        for _ in range(self._MOST_STEPS):
            yft, bet = fitted[1:]
            own_yft, own_bet, cross = (
                weighted_gram(self._matrix, self._weights * part)
                for part in (yft * (1 - yft), bet * (1 - bet), yft * bet)
            )
            information = np.block([[own_yft, -cross], [-cross, own_bet]]) + self.RIDGE * np.eye(coefficients.size)
            score = ((self.observed - fitted)[1:] * self._weights) @ self._matrix - self.RIDGE * coefficients
            step = linalg.cho_solve(linalg.cho_factor(information), score.ravel()).reshape(score.shape)
            if (step * score).sum() < 1e-10 * self._weights.sum():
                return coefficients + step, information
            while (trial := self._loss(coefficients + step))[0] > loss:
                step = step / 2
            coefficients, (loss, fitted) = coefficients + step, trial
        raise CannotFitError("the multinomial fit did not converge")

    def _loss(self, coefficients: Floats) -> tuple[float, Floats]:
        fitted = self.shares(coefficients @ self._matrix.T)
        penalty = self.RIDGE * (coefficients**2).sum() / 2
        return float(penalty - (self.observed * np.log(fitted)).sum(axis=0) @ self._weights), fitted

    def _spread(self) -> Floats:
        skj, yft, bet = self.fitted
        root = np.zeros((len(yft), 2, 2))
        root[:, 0, 0] = np.sqrt(yft * (skj + bet))
        root[:, 1, 0] = -yft * bet / root[:, 0, 0]
        root[:, 1, 1] = np.sqrt(bet * skj / (skj + bet))
        return root


FAMILIES: dict[str, type[Fit]] = {"linear": LinearFit, "multinomial": MultinomialFit}


def share_explained(observed: Floats, fitted: Floats, weights: Floats) -> Floats:
    """By species, the share of the weighted sum of squares about the mean; NaN for a share that never varies."""
    mean = np.average(observed, axis=1, weights=weights)[:, None]
    total, left = ((observed - centre) ** 2 @ weights for centre in (mean, fitted))
    return 1 - left / np.where(total > 1e-20, total, np.nan)


def normalised(shares: Floats) -> Floats:
    """Clipped to 0-1 and rescaled to add up to one (Lawson 2012, footnote 5)."""
    clipped = np.clip(shares, 0, 1)
    clipped /= clipped.sum(axis=0)
    return clipped


def is_outside(shares: Floats) -> NDArray[np.bool_]:
    """Whether any species' share has left 0 to 1 by more than rounding."""
    return shares.min(axis=0) < -1e-12
