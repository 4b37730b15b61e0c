"""Joint draws of an assessment's effective releases, with every correction varied at once."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

SOURCES = ("usability", "shedding", "base_mortality", "tagger", "borrowing")
GROUP = ["programme", "region", "year", "quarter"]

Retention = Mapping[str, tuple[np.ndarray, np.ndarray]]  # by programme: draws for fish with one tag, and with two

_POOLED_RECOVERIES = 2  # as in the dbt macro pooled_recoveries


@dataclass(frozen=True)
class ReleaseDraws:
    """Each source gives (bins, draws) of its factor over the best estimate. Only one is held in memory at a time."""

    bins: pd.DataFrame
    ratios: Mapping[str, Callable[[], np.ndarray]]

    def by_bin(self, sources: Iterable[str] = SOURCES) -> np.ndarray:
        """(bins, draws) of effective releases, with the other sources held at their estimates."""
        releases = self.bins[["effective_releases"]].to_numpy()
        for source in sources:
            releases = releases * self.ratios[source]()
        return releases

    def by_group(self, sources: Iterable[str] = SOURCES) -> pd.DataFrame:
        """A row for each release group, and a column for each draw."""
        return self._summed(self.by_bin(sources))

    def jointly_and_alone(self) -> tuple[pd.DataFrame, dict[str, pd.DataFrame]]:
        """by_group for all the sources, and for each on its own, with each source drawn only once."""
        best = joint = self.by_bin([])
        alone = {}
        for source in SOURCES:
            ratios = self.ratios[source]()
            joint, alone[source] = joint * ratios, self._summed(best * ratios)
        return self._summed(joint), alone

    def _summed(self, by_bin: np.ndarray) -> pd.DataFrame:
        members, names = self._groups
        return pd.DataFrame(members @ by_bin, names)

    @cached_property
    def _groups(self) -> tuple[sparse.csr_array, pd.Index]:
        groups = self.bins.groupby(GROUP)
        return _members(groups.ngroup().to_numpy()), groups.size().index


def release_draws(
    bins: pd.DataFrame, retention: Retention, survival: np.ndarray, usability_seed: np.random.SeedSequence
) -> ReleaseDraws:
    """survival: the draws of 1 - base mortality, whose length is the number of draws.

    bins: release_corrections, with tagger_draws (empty where the factor is fixed) and is_borrowed.
    """
    count, is_borrowed = len(survival), bins["is_borrowed"].to_numpy(bool)
    return ReleaseDraws(
        bins,
        {
            "usability": lambda: _usability(bins, count, np.random.default_rng(usability_seed)),
            "shedding": lambda: _shedding(bins, retention, count),
            "base_mortality": lambda: _over(survival[None], bins["mortality_factor"]),
            "tagger": lambda: _tagger(bins, ~is_borrowed, count),
            "borrowing": lambda: _tagger(bins, is_borrowed, count),
        },
    )


def _usability(bins: pd.DataFrame, count: int, rng: np.random.Generator) -> np.ndarray:
    """A group's usable share is beta, as uncertain as its recoveries leave it. Its lengths move together."""
    factor, released, recovered = bins[["usability_factor", "released", "recovered"]].to_numpy(float).T
    group = bins.groupby(GROUP).ngroup().to_numpy()
    members = _members(group)
    share, recoveries = members @ (released * factor) / (members @ released), members @ recovered
    varies = (share > 0) & (share < 1)
    shapes = np.array([share, 1 - share])[:, varies, None] * (recoveries[varies, None] + _POOLED_RECOVERIES)
    ratios = np.ones((len(share), count))
    ratios[varies] = rng.beta(shapes[0], shapes[1], (varies.sum(), count)) / share[varies, None]

    # The last calibration moved every factor off what the recoveries say, so its size is an error common to all.
    is_calibrated = (bins["usability_basis"] == "calibrated").to_numpy()
    if predicted := (recovered * factor)[is_calibrated].sum():
        calibration = np.log(bins["usable"][is_calibrated].sum() / predicted)
        ratios[members @ is_calibrated > 0] *= np.exp(calibration * rng.standard_normal(count))
    return _over(np.minimum(ratios[group] * factor[:, None], 1), bins["usability_factor"])


def _shedding(bins: pd.DataFrame, retention: Retention, count: int) -> np.ndarray:
    retained = np.full((len(bins), count), np.nan)
    double_share = (bins["double_tagged"] / bins["released"]).to_numpy(float)[:, None]
    for programme, draws in retention.items():
        single, double = (np.resize(each, count) for each in draws)
        rows = (bins["programme"] == programme).to_numpy()
        retained[rows] = single + double_share[rows] * (double - single)
    return _over(retained, bins["shedding_factor"])


def _tagger(bins: pd.DataFrame, is_of_source: np.ndarray, count: int) -> np.ndarray:
    varies = is_of_source & bins["tagger_draws"].notna().to_numpy()
    fixed = np.ones(count)
    draws = [own if is_own else fixed for own, is_own in zip(bins["tagger_draws"], varies, strict=True)]
    return _over(np.array(draws), bins["tagger_factor"].where(varies, 0))


def _over(draws: np.ndarray, estimates: pd.Series) -> np.ndarray:
    """A correction that is switched off, or that leaves no releases, does not vary."""
    best = estimates.to_numpy(float, na_value=0)[:, None]
    ratios = draws / np.where(best > 0, best, 1)
    ratios[best[:, 0] <= 0] = 1
    return ratios


def _members(group: np.ndarray) -> sparse.csr_array:
    """(groups, bins), with 1 where a bin belongs."""
    return sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))
