"""Mean factors over sets of fish, such as events or length bins, with their uncertainty."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.distinct import distinct_rows
from tunaprep.schemas.tables.tagger import BASES

PERCENTILES = {"lower_95": 2.5, "lower_66": 17, "upper_66": 83, "upper_95": 97.5}


@dataclass(frozen=True)
class Aggregates:
    keys: pd.DataFrame  # one row per aggregate
    members: sparse.csc_array  # (aggregates, fish), 1 where a fish belongs


def ones_at(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sparse.csc_array:
    return sparse.csc_array((np.ones(len(rows), np.int32), (rows.astype(np.int32), columns.astype(np.int32))), shape)


def aggregates_by(keys: pd.DataFrame, fish: np.ndarray, fish_count: int) -> Aggregates:
    """keys: one row per membership; fish: the member's position. A row with an empty key belongs to nothing."""
    one_of_each, row = distinct_rows(keys)
    distinct = keys.iloc[one_of_each]
    is_whole = distinct.notna().all(axis=1).to_numpy()
    aggregate, belongs = np.cumsum(is_whole)[row] - 1, is_whole[row]
    members = ones_at(aggregate[belongs], fish[belongs], (is_whole.sum(), fish_count))
    return Aggregates(distinct[is_whole].reset_index(drop=True), members)


def summarise(aggregates: Aggregates, factor: np.ndarray, basis: np.ndarray, draws: np.ndarray) -> pd.DataFrame:
    """factor, basis: (fish,), the latter as positions in BASES. draws: (aggregates, draws) of the mean factor."""
    counts = np.column_stack([aggregates.members @ (basis == code) for code in range(len(BASES))]).astype(int)
    fish = counts.sum(axis=1)
    table = aggregates.keys.assign(
        correction_factor=aggregates.members @ factor / fish,
        basis=np.array(BASES)[counts.argmax(axis=1)],
        fish=fish,
        **{f"{name}_fish": counts[:, code] for code, name in enumerate(BASES)},
    )
    # numpy sorts far faster than it selects, and then has little left to do.
    limits = np.percentile(np.sort(draws), list(PERCENTILES.values()), axis=1, overwrite_input=True)
    percentiles = dict(zip(PERCENTILES, limits, strict=True))
    uncertainty = pd.DataFrame({"cv": draws.std(axis=1, ddof=1) / draws.mean(axis=1)} | percentiles)
    return table.join(uncertainty[table["uncorrected_fish"] < fish])
