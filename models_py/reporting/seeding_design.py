"""How many seeding trials it takes to detect a step in the reporting rate (Peatman 2019, section 2.3).

The model gives each fleet a rate before and after the step, and all one overdispersion. With n tags in every trial,
the beta-binomial likelihood of r returns is proportional to

    prod(k < r)(mu + k sigma) prod(k < n - r)(1 - mu + k sigma) / prod(k < n)(1 + k sigma),

so a data set reduces to how many of its trials have each r, and thousands of data sets can be fitted at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import stats

HIGHEST_RATE = 0.99
_SIGMA_BOUNDS = (1e-6, 1e3)
_SMALLEST_RATE = 1e-9


@dataclass(frozen=True)
class Fleet:
    name: str
    rate: float
    earlier_trials: int


@dataclass(frozen=True)
class SeedingScenario:
    fleets: Sequence[Fleet]
    sigma: float
    tags_per_trial: int


# Table 3. The paper does not say how many tags a simulated trial has; its real ones had 5,151 in 242.
PEATMAN_2019 = SeedingScenario((Fleet("A", 0.8, 100), Fleet("B", 0.5, 200)), 0.47, 21)


def detection_rates(
    scenario: SeedingScenario, change: float, trials: int, data_sets: int, alpha: float, rng: np.random.Generator
) -> pd.DataFrame:
    """One row per fleet, when every fleet's rate is multiplied by 1 + change and gets this many new trials.

    right_sign is the paper's measure. power also needs a two-sided likelihood-ratio test to reject at alpha.
    """
    fleets, size = scenario.fleets, len(scenario.fleets)
    before = np.array([fleet.rate for fleet in fleets])
    after = np.minimum(before * (1 + change), np.maximum(before, HIGHEST_RATE))
    cell_trials = [fleet.earlier_trials for fleet in fleets] + [trials] * size
    rates, sigma = np.append(before, after)[:, None], max(scenario.sigma, _SIGMA_BOUNDS[0])
    chances = stats.betabinom.pmf(
        np.arange(scenario.tags_per_trial + 1), scenario.tags_per_trial, rates / sigma, (1 - rates) / sigma
    )
    tallies = rng.multinomial(cell_trials, chances / chances.sum(axis=1, keepdims=True), (data_sets, 2 * size))

    fitted, log_likelihood = fit_cells(tallies)
    rows = []
    for index, fleet in enumerate(fleets):
        merged = np.delete(tallies, size + index, axis=1)
        merged[:, index] += tallies[:, size + index]
        is_significant = stats.chi2.sf(2 * (log_likelihood - fit_cells(merged)[1]), 1) < alpha
        has_right_sign = (fitted[:, size + index] - fitted[:, index]) * change > 0
        rows.append(
            {"fleet": fleet.name, "rate": fleet.rate, "change": change, "new_rate": after[index], "trials": trials}
            | {"right_sign": has_right_sign.mean(), "power": (has_right_sign & is_significant).mean()}
            | {"rejected": is_significant.mean()}
        )
    return pd.DataFrame(rows)


def fit_cells(tallies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rates (sets, cells) and log-likelihoods less a constant, from trials tallied by returns (sets, cells, n + 1).

    Newton steps in the rates and in log sigma take turns, since the two are nearly uncorrelated.
    """
    k = np.arange(tallies.shape[2] - 1)
    trials = tallies.sum(axis=2, keepdims=True)
    more_returned = (trials - tallies.cumsum(axis=2)[..., :-1]).astype(float)
    more_missed = (trials - tallies[..., ::-1].cumsum(axis=2)[..., :-1]).astype(float)
    all_trials = trials.sum(axis=1)
    mu = np.clip(more_returned.sum(axis=2) / (len(k) * trials[..., 0]), _SMALLEST_RATE, 1 - _SMALLEST_RATE)
    sigma = np.full((len(mu), 1), 0.3)

    moving = np.arange(len(mu))
    for _ in range(1000):
        rate, spread = mu[moving], sigma[moving] * k
        up, down = 1 / (rate[..., None] + spread[:, None]), 1 / (1 - rate[..., None] + spread[:, None])
        returns, misses = more_returned[moving] * up, more_missed[moving] * down
        slope, curvature = (returns - misses).sum(axis=2), (returns * up + misses * down).sum(axis=2)
        step = np.clip(slope / curvature, -rate / 2, (1 - rate) / 2)
        mu[moving] = rate = np.clip(rate + step, _SMALLEST_RATE, 1 - _SMALLEST_RATE)

        up, down = 1 / (rate[..., None] + spread[:, None]), 1 / (1 - rate[..., None] + spread[:, None])
        returns, misses = more_returned[moving] * up, more_missed[moving] * down
        everything = all_trials[moving] / (1 + spread)
        by_sigma = (spread * ((returns + misses).sum(axis=1) - everything)).sum(axis=1)
        squares = spread**2 * ((returns * up + misses * down).sum(axis=1) - everything / (1 + spread))
        # Where the likelihood is not concave in log sigma, the step is the longest allowed, uphill.
        log_step = by_sigma / np.maximum(squares.sum(axis=1) - by_sigma, np.abs(by_sigma) + 1e-12)
        old_sigma = sigma[moving, 0]
        sigma[moving, 0] = np.clip(old_sigma * np.exp(log_step), *_SIGMA_BOUNDS)
        gain = (slope * step).sum(axis=1) + by_sigma * np.log(sigma[moving, 0] / old_sigma)
        moving = moving[gain > 1e-6]
        if not moving.size:
            break
    else:
        raise CannotFitError("the fits to the simulated trials did not converge")

    spread = sigma * k
    by_cell = more_returned * np.log(mu[..., None] + spread[:, None])
    by_cell += more_missed * np.log(1 - mu[..., None] + spread[:, None])
    return mu, by_cell.sum(axis=(1, 2)) - (all_trials * np.log1p(spread)).sum(axis=1)
