"""Priors for reporting rates: what each applies to, its moments and penalties, and where it came from."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import stats
from tunaprep.models_py.reporting.flags import FlagRates

SEEDED_GEAR = "PS"


class Scope(NamedTuple):
    """None means any."""

    assessment: str | None = None
    species: str | None = None
    region: int | None = None
    gear: str | None = None
    fishery: int | None = None

    def covers(self, other: "Scope") -> bool:
        return all(mine in (None, theirs) for mine, theirs in zip(self, other, strict=True))

    def replaces(self, estimated: "Scope") -> bool:
        """Whether a fixed prior of this scope takes the place of an estimated one."""
        return (self.gear == SEEDED_GEAR or self.fishery is not None) and self.covers(estimated)


@dataclass(frozen=True)
class Prior:
    scope: Scope
    mean: float
    sd: float
    method: str
    source: str
    own_trials_share: float = 0
    draws: np.ndarray = field(default_factory=lambda: np.empty(0))
    variance_shares: Mapping[str, float] = field(default_factory=dict)  # by flag or location, largest first
    has_interval: bool = True  # False where the draws are known to miss part of the uncertainty

    def row(self) -> dict[str, Any]:
        penalty = 1 / (2 * self.sd**2)
        main, main_share = next(iter(self.variance_shares.items()), (None, np.nan))
        shares = {name: round(share, 3) for name, share in self.variance_shares.items()}
        return (
            self.scope._asdict()
            | {"mean": self.mean, "sd": self.sd, "penalty": penalty, "penalty_cv": self.mean**2 * penalty}
            | percentile_interval("rate", self.draws if self.draws.size and self.has_interval else np.array([np.nan]))
            | {"method": self.method, "source": self.source, "own_trials_share": self.own_trials_share}
            | {"main_uncertainty": main, "main_uncertainty_share": main_share}
            | {"variance_shares": json.dumps(shares, ensure_ascii=False) if shares else None}
        )


def estimated_prior(
    scope: Scope,
    draws: np.ndarray,
    method: str,
    source: str,
    own_trials_share: float,
    parts: pd.DataFrame | None = None,
) -> Prior:
    """parts: (draws, flags or locations), whose rows add up to the draws, but for a constant."""
    sd = float(draws.std(ddof=1))
    if not sd > 1e-9:
        raise CannotFitError("the rate has no uncertainty, which would make its penalty infinite")
    shares = {} if parts is None else _variance_shares(parts)
    return Prior(scope, float(draws.mean()), sd, method, source, min(own_trials_share, 1), draws, shares)


def _variance_shares(parts: pd.DataFrame) -> dict[str, float]:
    """Each part's covariance with the total, which splits what two parts share between them."""
    total = parts.to_numpy().sum(axis=1)
    covariances = pd.Series((total - total.mean()) @ parts.to_numpy(), parts.columns).clip(lower=0)
    return (covariances / covariances.sum()).sort_values(ascending=False, kind="stable").to_dict()


def fixed_prior(scope: Scope, mean: float, sd: float, source: str, count: int, rng: np.random.Generator) -> Prior:
    """Drawn as MULTIFAN-CL treats it: normal, within the range of a rate."""
    draws = stats.truncnorm.rvs(-mean / sd, (1 - mean) / sd, mean, sd, count, random_state=rng)
    return Prior(scope, mean, sd, "fixed", source, draws=draws)


def uninformative_prior(mean: float, penalty: float, source: str) -> Prior:
    """A penalty of 0 is stored as a negligible one, so that the standard deviation is finite."""
    return Prior(Scope(), mean, 1 / np.sqrt(2 * max(penalty, 1e-12)), "uninformative", source)


def regional_priors(rates: FlagRates, weights: pd.DataFrame, method: str, source: str) -> list[Prior]:
    """Average the flags' draws by catch, which keeps the correlation between flags and between regions."""
    priors = []
    for (assessment, species, region), flags in weights.groupby(["assessment", "species", "region"]):
        weighted = flags[flags["weight"] > 0]
        draws = np.minimum(rates.draws[weighted["flag"]].to_numpy() @ weighted["weight"].to_numpy(), 1)
        own_trials_share = flags["catch_share"][flags["flag"].isin(rates.own)].sum()
        scope = Scope(assessment, species, region, SEEDED_GEAR)
        parts = rates.draws[weighted["flag"]] * weighted["weight"].to_numpy()
        priors.append(estimated_prior(scope, draws, method, source, own_trials_share, parts))
    return priors
