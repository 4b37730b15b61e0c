"""Sums of catch by species: those that are given intervals, and those that compare the cases."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.arrays import Floats
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.tables.composition import CATCH_COLUMNS, SHARE_COLUMNS

_CELL = ["year", "quarter", "area"]
_LEVELS = (["year"], ["year", "area"], ["year", "quarter"], _CELL)


class Totals:
    """Catch by year and by quarter, in each area and in all. Catch with no quarter counts towards its year only."""

    def __init__(self, catch: pd.DataFrame) -> None:
        self._catch, grouped = catch, catch.groupby(_CELL, dropna=False)
        cells, self.cell_of = grouped.size().index.to_frame(index=False), grouped.ngroup().to_numpy()
        labels, self.groups = [], []  # the cells of each total
        for keys in _LEVELS:
            known = cells.dropna(subset=keys)
            groups = [known.index.to_numpy()[group] for group in known.groupby(keys).indices.values()]
            labels.append(cells.loc[np.repeat([group[0] for group in groups], len(TUNAS)), keys])
            self.groups += groups
        self._labels = pd.concat(labels, ignore_index=True).assign(species=np.tile(TUNAS, len(self.groups)))
        starts, places = np.cumsum([0, *map(len, self.groups)]), np.concatenate(self.groups)
        self.members = sparse.csr_array((np.ones(len(places)), places, starts), (len(self.groups), len(cells)))

    def by_cell(self, values: Floats) -> Floats:
        return pd.DataFrame(values).groupby(self.cell_of).sum().to_numpy()

    def of_cells(self, values: Floats) -> Floats:
        return np.array([values[group].sum(axis=0) for group in self.groups])

    def summed(self, values: Floats) -> Floats:
        """From a row for each stratum of catch to a row for each total."""
        return self.of_cells(self.by_cell(values))

    def table(self, adjusted: Iterable[pd.DataFrame], level: float) -> pd.DataFrame:
        """A row for each total and species, as yet without limits."""
        sums = {name: self.summed(values).ravel() for name, values in stratum_tonnes(self._catch, adjusted).items()}
        return self._labels.assign(**sums, lower_t=np.nan, upper_t=np.nan, level=level, no_interval=None)


def tonnes_by_species(strata: pd.DataFrame) -> Floats:
    """(n, 3): each stratum's total, divided by its predicted shares."""
    shares, totals = strata[SHARE_COLUMNS].to_numpy(), strata[CATCH_COLUMNS].fillna(0).to_numpy().sum(axis=1)
    return shares * (totals / shares.sum(axis=1))[:, None]


def stratum_tonnes(catch: pd.DataFrame, adjusted: Iterable[pd.DataFrame]) -> dict[str, Floats]:
    """Each stratum's reported, estimated and unadjusted catch, (n, 3), given frames of those that have shares."""
    reported = catch[CATCH_COLUMNS].fillna(0).to_numpy()
    unadjusted, estimate = reported.copy(), reported.copy()
    for strata in adjusted:
        where = catch.index.get_indexer(strata.index)
        unadjusted[where], estimate[where] = 0, tonnes_by_species(strata)
    return {"reported_t": reported, "estimate_t": estimate, "unadjusted_t": unadjusted}


def compare_cases(catch: pd.DataFrame, adjusted: Mapping[str, Sequence[pd.DataFrame]]) -> pd.DataFrame:
    """Table 7 of Lawson 2012, by year: it counts catch that is left as reported, but not that of excluded fleets."""
    is_counted = (catch["exclusion"] != "excluded_fleet").to_numpy()
    grouped = catch.loc[is_counted, ["year", "association"]].groupby(["year", "association"], dropna=False)
    keys, key_of = grouped.size().index.to_frame(index=False), grouped.ngroup().to_numpy()
    parts = []
    for case, strata in adjusted.items():
        tonnes = stratum_tonnes(catch, strata)
        is_simpler = catch.index.isin(np.concatenate([[], *(part.index[part["simpler_model"]] for part in strata)]))
        tonnes["simpler_model_t"] = tonnes["estimate_t"] * is_simpler[:, None]
        for number, species in enumerate(TUNAS):
            sums = {name: np.bincount(key_of, values[:, number][is_counted]) for name, values in tonnes.items()}
            parts.append(keys.assign(**sums, model_case=case, species=species))
    return pd.concat(parts, ignore_index=True)
