"""Predict the species composition of each stratum of catch, and mark what the prediction rests on."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tunaprep.models_py.composition.cases import MODELS, NO_MODEL, Ladder, Ladders, Options
from tunaprep.models_py.composition.design import UNKNOWN, Rows, positions_of
from tunaprep.models_py.composition.families import is_outside, normalised
from tunaprep.models_py.composition.surface import is_supported
from tunaprep.schemas.tables.composition import SHARE_COLUMNS

# Far finer than any estimate, and it halves the space that each version takes.
_DECIMALS = 8


@dataclass(frozen=True)
class Adjustment:
    """The strata that one ladder estimates."""

    ladder: Ladder
    rows: Rows
    rungs: NDArray[np.intp]
    strata: pd.DataFrame  # with their index in the catch, their shares and their marks


@dataclass(frozen=True)
class _Covered:
    """The strata that a ladder is for, with what is the same in each case that uses it."""

    strata: pd.DataFrame
    rows: Rows
    is_supported: NDArray[np.bool_]


def adjust(catch: pd.DataFrame, ladders: Ladders) -> list[Adjustment]:
    return adjust_by_case(catch, ladders, [ladders.options.case])[ladders.options.case]


def adjust_by_case(catch: pd.DataFrame, ladders: Ladders, cases: Iterable[str]) -> dict[str, list[Adjustment]]:
    adjustable = catch[catch["adjustable"]]
    covered = cache(lambda ladder: _covered(adjustable.iloc[ladder.covers(adjustable)], ladder, ladders))
    by_case = {}
    for own in map(ladders.as_case, cases):
        adjustments = (_adjust(covered(ladder), ladder, own.options) for ladder in own.chosen)
        by_case[own.options.case] = [adjustment for adjustment in adjustments if len(adjustment.rows)]
    return by_case


def _covered(strata: pd.DataFrame, ladder: Ladder, ladders: Ladders) -> _Covered:
    supported = in_sampled_waters(strata, ladders.trips, ladders.options.extrapolation_margin_degrees)
    return _Covered(strata, ladder.coding.rows(strata), supported)


def in_sampled_waters(strata: pd.DataFrame, samples: pd.DataFrame, margin_degrees: float) -> NDArray[np.bool_]:
    """Whether each stratum lies among the samples of its own association."""
    supported, positions = np.zeros(len(strata), dtype=bool), positions_of(strata)
    for association, alike in samples.groupby("association"):
        own = (strata["association"] == association).to_numpy()
        supported[own] = is_supported(positions[own], positions_of(alike), margin_degrees)
    return supported


def _adjust(covered: _Covered, ladder: Ladder, options: Options) -> Adjustment:
    wanted = options.rungs_for(covered.strata["year"].to_numpy())
    prediction = ladder.predict(covered.rows, wanted, options.family)
    estimated = np.flatnonzero(prediction.rungs != NO_MODEL)
    strata, rows, rungs = covered.strata.iloc[estimated], covered.rows.take(estimated), prediction.rungs[estimated]
    shares = prediction.shares[:, estimated]
    marked = strata.assign(
        **dict(zip(SHARE_COLUMNS, normalised(shares).round(_DECIMALS), strict=True)),
        **{
            f"unsampled_{term}": rows.codes[term] == UNKNOWN if term in ladder.terms[0] else False
            for term in ("flag", "set_type")
        },
        model=pd.Index(MODELS).take(rungs),
        simpler_model=rungs < wanted[estimated],
        extrapolated=~covered.is_supported[estimated],
        clipped=is_outside(shares),
    )
    return Adjustment(ladder, rows, rungs, marked)
