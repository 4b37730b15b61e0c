"""Compare the cases and families by how well they predict trips that they were not fitted to."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tunaprep.models_py.composition.cases import Ladder, Ladders
from tunaprep.models_py.composition.families import FAMILIES, normalised
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.tables.composition import SHARE_COLUMNS

Floats = NDArray[np.float64]


def cross_validate(ladders: Ladders, strata_by_fold: pd.DataFrame) -> pd.DataFrame:
    """Each fold's trips are predicted as catch would be, period by period, and scored on the same replicates."""
    trips = ladders.trips
    if trips["fold"].nunique() < 2:
        return pd.DataFrame()
    predicted = {(case, family): np.full((3, len(trips)), np.nan) for case in "ABC" for family in FAMILIES}
    predicted["mean", "linear"] = _mean_of_other_folds(trips)
    for fold in np.unique(trips["fold"]):
        refits = {"A": [ladders.low.refitted_to(strata_by_fold[strata_by_fold["without_fold"] == fold])]}
        refits["B"] = refits["C"] = [
            ladder.refitted_to(others)
            for ladder in ladders.high
            if len(others := ladder.replicates[ladder.replicates["fold"] != fold])
        ]
        held_out = np.flatnonzero(trips["fold"] == fold)
        for case, case_ladders in refits.items():
            for ladder in case_ladders:
                own = held_out[ladder.covers(trips.iloc[held_out])]
                for family, shares in _predict(ladder, trips.iloc[own], case, ladders).items():
                    predicted[case, family][:, own] = shares
    return _scores(trips, {key: shares for key, shares in predicted.items() if np.isfinite(shares).any()})


def _predict(ladder: Ladder, trips: pd.DataFrame, case: str, ladders: Ladders) -> dict[str, Floats]:
    rows, wanted = ladder.coding.rows(trips), replace(ladders.options, case=case).rungs_for(trips["year"].to_numpy())
    return {family: ladder.predict(rows, wanted, family).shares for family in FAMILIES}


def _mean_of_other_folds(trips: pd.DataFrame) -> Floats:
    weighted = trips[SHARE_COLUMNS].mul(trips["sets"], axis=0).assign(sets=trips["sets"])
    by_association = weighted.groupby(trips["association"]).transform("sum")
    others = by_association - weighted.groupby([trips["association"], trips["fold"]]).transform("sum")
    return others[SHARE_COLUMNS].div(others["sets"].where(others["sets"] > 0), axis=0).to_numpy().T


def _scores(trips: pd.DataFrame, predicted: dict[tuple[str, str], Floats]) -> pd.DataFrame:
    common = np.isfinite(sum(predicted.values(), np.zeros((3, len(trips))))).all(axis=0)
    if not predicted or not common.any():
        return pd.DataFrame()
    observed, weights = trips[SHARE_COLUMNS].to_numpy().T[:, common], trips["sets"].to_numpy()[common]
    return pd.concat(
        pd.DataFrame(
            {
                "model_case": case,
                "family": family,
                "species": TUNAS,
                "replicates": common.sum(),
                "rmse": np.sqrt(np.average((normalised(shares[:, common]) - observed) ** 2, axis=1, weights=weights)),
                "outside_share": (np.abs(shares[:, common] - 0.5) > 0.5 + 1e-12).mean(axis=1),
            }
        )
        for (case, family), shares in predicted.items()
    )
