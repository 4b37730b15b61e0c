"""Intervals for effective releases, and each source's share of their variance."""

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.releases.draws import GROUP, ReleaseDraws

MOST_UNCORRECTED_SHARE = 0.05

_LEVELS = {"assessment": [], "programme": ["programme"], "group": GROUP}
_LEAST_VARIANCE = 1e-12  # in fish squared; less is rounding
_NO_TAGGER_FACTOR = "the tagger factor is unknown, and taken as 1"


def release_uncertainty(draws: ReleaseDraws) -> pd.DataFrame:
    """A row for the assessment, each programme and each release group. The bins also need uncorrected_fish."""
    totals = draws.bins.groupby(GROUP)[["effective_releases", "released", "uncorrected_fish"]].sum()
    joint, alone = draws.jointly_and_alone()
    levels = []
    for level, key in _LEVELS.items():
        sums = _summed(totals, key)
        # The sources are independent, so their variances very nearly add up to that of the joint draws.
        variances = pd.DataFrame({f"{name}_share": _summed(each, key).var(axis=1) for name, each in alone.items()})
        variances = variances.where(variances > _LEAST_VARIANCE, 0)
        interval = pd.DataFrame(percentile_interval("effective_releases", _summed(joint, key).to_numpy().T), sums.index)
        is_unknown = sums["uncorrected_fish"] > MOST_UNCORRECTED_SHARE * sums["released"]
        columns = (
            sums["effective_releases"],
            interval.mask(is_unknown, axis=0),
            variances.div(variances.sum(axis=1), axis=0),
            is_unknown.map({True: _NO_TAGGER_FACTOR}).rename("no_interval_because"),
        )
        levels.append(pd.concat(columns, axis=1).reset_index(drop=not key).assign(level=level))
    return pd.concat(levels, ignore_index=True)


def _summed(by_group: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    return by_group.groupby(key or np.zeros(len(by_group))).sum()
