"""Intervals for catch by species from the mixed model, by the delta method.

A total's error has three parts: the error of the fitted effects, the whole effect of each level with no samples, and
the error of the availability curve.
"""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, logit, stdtrit

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.mixed import MixedModel, logit_slopes
from tunaprep.models_py.composition.totals import Totals, tonnes_by_species
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.tables.composition import CATCH_COLUMNS, SHARE_COLUMNS

FEWEST_TRIPS, FEWEST_FLAGS = 10, 3
MOST_LEFT_AS_LOGGED = 0.05  # of a total's tonnes
MOST_BORROWED = 0.25  # of the adjusted tonnes, whose shares may come from other years, flags or waters
_LEAST_SHARE = 1e-12


def curve_shifts(sensitivity: pd.DataFrame, errors: pd.DataFrame) -> dict[str, Floats]:
    """By association, (2, components): how far each error of the availability curve moves the grab samples' logits."""
    if errors.empty:
        return {}
    changes, shifts = errors.pivot(index="length_cm", columns="component", values="log_change"), {}
    for association, rows in sensitivity.groupby("association"):
        by_length = rows.set_index("length_cm")
        moved = (
            by_length[[f"{name}_change" for name in CATCH_COLUMNS]].T.to_numpy()
            @ changes.loc[by_length.index].to_numpy()
        )
        tonnes = by_length[CATCH_COLUMNS].sum().to_numpy()[:, None]
        skj, yft, bet = np.divide(moved, tonnes, out=np.zeros(moved.shape), where=tonnes > 0)
        others = np.average([skj, yft], axis=0, weights=tonnes[:2, 0] + _LEAST_SHARE)
        shifts[association] = np.array([yft - skj, bet - others])
    return shifts


def mixed_intervals(
    catch: pd.DataFrame, model: MixedModel, strata: pd.DataFrame, shifts: dict[str, Floats], level: float
) -> pd.DataFrame:
    """Catch by year and by quarter, in each area and in all. strata are those that the model adjusted."""
    totals = Totals(catch)
    table = totals.table([strata], level)
    where, trips = catch.index.get_indexer(strata.index), model.sets["trip_id"].nunique()
    tonnes = catch[CATCH_COLUMNS].sum(axis=1).to_numpy()
    adjusted = np.zeros((len(catch), len(TUNAS)))
    adjusted[where] = tonnes_by_species(strata)
    by_species = totals.summed(adjusted)
    adjusted_t = np.maximum(by_species.sum(axis=1, keepdims=True), np.finfo(float).tiny)

    # On the logit of the species' share, so that the limits stay between none of the catch and all of it.
    shares = np.clip(by_species / adjusted_t, _LEAST_SHARE, 1 - _LEAST_SHARE)
    errors = np.sqrt(_variances(model, strata, totals, where, shifts)) / adjusted_t / (shares * (1 - shares))
    reach = stdtrit(max(trips - 1, 1), (1 + level) / 2) * errors
    for name, sign in (("lower_t", -1), ("upper_t", 1)):
        table[name] = table["unadjusted_t"] + (adjusted_t * expit(logit(shares) + sign * reach)).ravel()

    is_unsampled, is_logged = np.zeros(len(catch)), catch["exclusion"].isna().to_numpy(dtype=float)
    is_unsampled[where], is_logged[where] = strata["simpler_model"], 0
    unsampled_t, logged_t, all_t = totals.summed(
        np.column_stack([is_unsampled, is_logged, np.ones(len(catch))]) * tonnes[:, None]
    ).T
    is_borrowed = np.zeros((len(catch), 2))
    is_borrowed[where] = strata[["extrapolated", "unsampled_flag"]]
    is_far, has_other_flags = (totals.summed(is_borrowed * tonnes[:, None]) > MOST_BORROWED * adjusted_t).T
    reasons = {
        "few_trips": np.full(len(all_t), trips < FEWEST_TRIPS),
        "unsampled_period": unsampled_t > 0,
        "left_as_logged": logged_t > MOST_LEFT_AS_LOGGED * all_t,
        "none_adjusted": ~by_species.any(axis=1),
        "unsampled_waters": is_far,
        "few_flags": has_other_flags & (model.sets["flag"].nunique() < FEWEST_FLAGS),
    }
    for reason, holds in reasons.items():
        table = without_limits(table, reason, np.repeat(holds, len(TUNAS)))
    return table


def without_limits(table: pd.DataFrame, reason: str, where: np.ndarray | bool = True) -> pd.DataFrame:
    """A row keeps the first reason that it is given."""
    reasons = table["no_interval"].mask(table["no_interval"].isna() & where, reason)
    return table.assign(
        no_interval=reasons, **{end: table[end].mask(reasons.notna()) for end in ("lower_t", "upper_t")}
    )


def _variances(
    model: MixedModel, strata: pd.DataFrame, totals: Totals, where: Integers, shifts: dict[str, Floats]
) -> Floats:
    """(totals, 3), in tonnes squared."""
    slopes = logit_slopes(strata[SHARE_COLUMNS].to_numpy().T) * strata[CATCH_COLUMNS].sum(axis=1).to_numpy()
    cells, cell_count = totals.cell_of[where], totals.members.shape[1]
    columns = model.design.columns(strata)
    unsampled, responses = model.design.unsampled(strata), _responses_to_curve(model, shifts)
    variances = np.zeros((totals.members.shape[0], len(TUNAS)))
    for species in range(len(TUNAS)):
        moved_by_curve = 0.0  # one curve moves both logits, so its errors add before they are squared
        for number, fit in enumerate(model.logits):
            gradient = totals.members @ columns.summed(cells, slopes[number, species], cell_count).to_array()
            variances[:, species] += ((gradient @ fit.covariance) * gradient).sum(axis=1)
            moved_by_curve += gradient @ responses[number]
            for term, levels, signs in unsampled:
                shape = cell_count, levels.max(initial=0) + 1
                exposed = totals.members @ sparse.csr_array((slopes[number, species] * signs, (cells, levels)), shape)
                variances[:, species] += fit.variances.blocks[term] * exposed.power(2).sum(axis=1)
        variances[:, species] += np.square(moved_by_curve).sum(axis=1)
    return variances


def _responses_to_curve(model: MixedModel, shifts: dict[str, Floats]) -> Floats:
    """(2, coefficients, components). Sets with a spill sample do not move."""
    responses = np.zeros((2, len(model.design.blocks), 1))
    for association, shift in shifts.items():
        moves = ((model.sets["association"] == association) & (model.sets["sample_type"] == "grab")).to_numpy()
        per_unit = np.array([fit.response_to(moves.astype(float)) for fit in model.logits])
        responses = responses + per_unit[:, :, None] * shift[:, None, :]
    return responses
