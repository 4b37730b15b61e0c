"""The joint posterior of the effects, over the uncertain spreads and the uncertain reference."""

from dataclasses import dataclass

import numpy as np

from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.pooled.ceiling import sample_effects
from tunaprep.models_py.tagger.pooled.laplace import Mode, precisions
from tunaprep.models_py.tagger.pooled.layout import Layout
from tunaprep.models_py.tagger.pooled.priors import TYPICAL_LOSS, Family

_SPREAD_SETS = 24
_CHAINS_PER_SET = 8
_STATES_PER_CHAIN = 10
_INTEGRATION_SEED = 0  # the estimates are integrals, and must not change with the project's seed or number of draws


@dataclass(frozen=True)
class Parameters:
    """The last axis of each array is the sets of parameters."""

    coefficients: np.ndarray  # (columns, sets)
    references: np.ndarray  # (columns, sets) for a level's column, the effect that it is measured against
    strata: np.ndarray  # (strata, sets) intercepts, with what their make-up adds

    @property
    def contrasts(self) -> np.ndarray:
        return self.coefficients - self.references


@dataclass(frozen=True)
class Posterior:
    """An even mixture of normal distributions, one for each state of the chains."""

    layout: Layout
    mode: Mode
    means: np.ndarray  # (parts, states)
    state_set: np.ndarray  # (states,) which set of spreads each has
    is_normal: np.ndarray  # (parts,) False for the contenders, which the state fixes
    choleskys: list[np.ndarray]  # by set of spreads, of the normal parts' precision

    def estimate(self) -> Parameters:
        coefficients = self.layout.loadings @ self.means
        references = self._references(self.means, coefficients).mean(axis=1, keepdims=True)
        coefficients = coefficients.mean(axis=1, keepdims=True)
        return Parameters(coefficients, references, self._strata(coefficients))

    def draw(self, count: int, rng: np.random.Generator) -> Parameters:
        state = np.resize(rng.permutation(len(self.state_set)), count)
        parts, noise = self.means[:, state], rng.standard_normal((self.is_normal.sum(), count))
        for number, cholesky in enumerate(self.choleskys):
            own = self.state_set[state] == number
            parts[np.ix_(self.is_normal, own)] += linalg.solve_triangular(cholesky, noise[:, own], check_finite=False)
        coefficients = self.layout.loadings @ parts
        strata = self._strata(coefficients)
        strata += np.sqrt(self.mode.stratum_variance)[:, None] * rng.standard_normal(strata.shape)
        return Parameters(coefficients, self._references(parts, coefficients), strata)

    def chances_of_being_best(self, family: Family) -> np.ndarray:
        """(contenders,) Equals are all best, so the chances can add up to more than 1."""
        return _is_best(family, self.means).mean(axis=1)

    def _strata(self, coefficients: np.ndarray) -> np.ndarray:
        shift = coefficients - (self.layout.loadings @ self.mode.parts)[:, None]
        return self.mode.strata[:, None] - self.mode.stratum_slopes @ shift + self.layout.make_up @ coefficients

    def _references(self, parts: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        """The best level is the same for every species. Of equals, the mean is taken."""
        references = np.zeros_like(coefficients)
        for family in self.layout.families:
            columns, is_best = self.layout.columns[family.term], _is_best(family, parts)
            best = (coefficients[columns[:, family.contenders]] * is_best).sum(axis=1) / is_best.sum(axis=0)
            references[columns[:, family.levels]] = best[:, None]
        return references


def _is_best(family: Family, parts: np.ndarray) -> np.ndarray:
    if len(family.contenders) == 1:
        return np.ones((1, parts.shape[1]), bool)
    effects = parts[family.contender_parts]
    return effects == effects.max(axis=0)


def integrate(layout: Layout, mode: Mode) -> Posterior:
    """For each of a Latin hypercube of spreads, integrate out the normal parts and leave the rest to the chains."""
    rng = np.random.default_rng(_INTEGRATION_SEED)
    shares = (np.arange(_SPREAD_SETS) + 0.5) / _SPREAD_SETS
    sds = {spread: mode.sd_quantiles(spread, rng.permutation(shares)) for spread in mode.sds}
    contenders = np.concatenate([family.contender_parts for family in layout.families])
    is_normal = ~np.isin(np.arange(len(mode.parts)), contenders)
    square, cross = mode.information[np.ix_(is_normal, is_normal)], mode.information[np.ix_(is_normal, contenders)]

    choleskys, solved = [], []
    for number in range(_SPREAD_SETS):
        precision = precisions(layout, {spread: own[number] for spread, own in sds.items()})
        choleskys.append(linalg.cholesky(square + np.diag(precision[is_normal])))
        solved.append(linalg.cho_solve((choleskys[-1], False), np.column_stack([mode.target[is_normal], cross])))
    centres, slopes = np.array(solved)[:, :, 0], np.array(solved)[:, :, 1:]

    effects = np.empty((_SPREAD_SETS, 0, 1))
    if len(contenders):
        chain_set = np.repeat(np.arange(_SPREAD_SETS), _CHAINS_PER_SET)
        own = np.ix_(contenders, contenders)
        start = rng.multivariate_normal(mode.parts[contenders], mode.covariance[own], len(chain_set), method="cholesky")
        rivals = [family for family in layout.families if len(family.contender_parts)]
        states = sample_effects(
            (mode.information[own] - cross.T @ slopes)[chain_set],
            (mode.target[contenders] - centres @ cross)[chain_set],
            start,
            [(np.searchsorted(contenders, family.contender_parts), TYPICAL_LOSS[family.term]) for family in rivals],
            _STATES_PER_CHAIN,
            rng,
        )
        effects = states.swapaxes(0, 1).reshape(_SPREAD_SETS, -1, len(contenders)).swapaxes(1, 2)

    means = np.empty((len(mode.parts), _SPREAD_SETS * effects.shape[2]))
    means[contenders], means[is_normal] = np.hstack([*effects]), np.hstack([*(centres[:, :, None] - slopes @ effects)])
    return Posterior(layout, mode, means, np.repeat(np.arange(_SPREAD_SETS), effects.shape[2]), is_normal, choleskys)
