"""Fit the models of species composition, predict each stratum of catch, and give the totals their intervals."""

from collections.abc import Iterable
from dataclasses import fields
from functools import partial

import numpy as np
import pandas as pd

from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.settings.composition import CompositionSettings
from tunaprep.etl.stages import composition_notices as tell
from tunaprep.models_py.composition import mixed_summaries, summaries
from tunaprep.models_py.composition.adjustment import adjust_by_case
from tunaprep.models_py.composition.bootstrap import catch_intervals
from tunaprep.models_py.composition.cases import CASES, Ladders, Options
from tunaprep.models_py.composition.mixed import MIXED, MixedModel
from tunaprep.models_py.composition.mixed_intervals import curve_shifts, mixed_intervals, without_limits
from tunaprep.models_py.composition.totals import Totals, compare_cases
from tunaprep.models_py.composition.validation import cross_validate
from tunaprep.models_py.errors import CannotFitError
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables import composition as tables
from tunaprep.schemas.tables.observers import AVAILABILITY, AVAILABILITY_ERRORS, SAMPLING_TOTALS

_CASE_WITHOUT_MIXED_MODEL = "B"


def _run(context: StageContext) -> None:
    if not tell.has_kept_sets(context, context.read(SAMPLING_TOTALS).iloc[0]):
        return
    settings, catch = context.settings.species_composition, context.read(tables.CATCH_STRATA)
    trips, strata = context.read(tables.TRIP_REPLICATES), context.read(tables.STRATUM_REPLICATES)
    write = partial(_write, context, context.read(AVAILABILITY)["grab_correction"].iloc[0])
    if trips.empty:
        tell.of_no_set_in_areas(context)
        if not catch.empty:
            table = Totals(catch).table([], settings.interval_level)
            exact = table.assign(lower_t=table["estimate_t"], upper_t=table["estimate_t"])
            write(tables.CATCH_INTERVALS, [exact if _bootstraps(context) else without_limits(table, "none_adjusted")])
        return

    ladders = Ladders(trips, strata[strata["without_fold"] == 0], options_of(settings))
    mixed = None if _bootstraps(context) else _fit_mixed(context)
    case = MIXED if mixed and settings.case == MIXED else ladders.options.case
    adjustments = adjust_by_case(catch, ladders, CASES)
    adjusted = {name: [part.strata for part in parts] for name, parts in adjustments.items()}
    if mixed:
        adjusted[MIXED] = [mixed.adjust(catch, settings.extrapolation_margin_degrees)]
    used = {
        (part.ladder.association, model)
        for part in adjustments.get(case, ())
        for model in part.strata["model"].unique()
    }

    write(tables.COMPOSITION_FITS, summaries.fits(ladders, used))
    write(tables.COMPOSITION_VALIDATION, [cross_validate(ladders, strata, mixed)])
    if mixed:
        write(tables.COMPOSITION_FITS, [mixed_summaries.fit(mixed, trips, case == MIXED)])
    if mixed and case == MIXED:
        write(tables.COMPOSITION_COEFFICIENTS, mixed_summaries.coefficients(mixed))
        write(tables.COMPOSITION_RESIDUALS, summaries.residuals_of(trips, MIXED, mixed.shares(trips)))
        write(tables.COMPOSITION_MAP, mixed_summaries.maps(mixed, settings.extrapolation_margin_degrees))
    else:
        write(tables.COMPOSITION_COEFFICIENTS, summaries.coefficients(ladders))
        write(tables.COMPOSITION_RESIDUALS, summaries.residuals(ladders))
        write(tables.COMPOSITION_MAP, summaries.maps(ladders))
        tell.of_models(context, ladders, used)
    if catch.empty:
        return

    for part in adjusted[case]:
        context.write(tables.PREDICTED_COMPOSITION, part[tables.PREDICTED_COMPOSITION.column_names])
    write(tables.CATCH_BY_CASE, [compare_cases(catch, adjusted)])
    if _bootstraps(context):
        rng = context.rng("bootstrap")
        intervals = catch_intervals(
            catch, adjustments[case], settings.family, settings.draws, settings.interval_level, rng
        )
    else:
        intervals = _with_limits(context, catch, mixed, adjusted, case)
    write(tables.CATCH_INTERVALS, [intervals])
    tell.of_strata(context, catch[catch["adjustable"]], adjusted[case])
    tell.of_unseen_species(context, trips, adjusted[case])
    tell.of_intervals(context, intervals)


def options_of(settings: CompositionSettings) -> Options:
    """For Cases A to C, which are always fitted for comparison."""
    given = settings.model_dump(include={field.name for field in fields(Options)})
    return Options(**given | ({"case": _CASE_WITHOUT_MIXED_MODEL} if settings.case == MIXED else {}))


def _bootstraps(context: StageContext) -> bool:
    return context.settings.methods == "papers" and context.settings.species_composition.case != MIXED


def _fit_mixed(context: StageContext) -> MixedModel | None:
    try:
        return MixedModel(context.read(tables.SET_REPLICATES))
    except CannotFitError as reason:
        if context.settings.species_composition.case == MIXED:
            message = f"Case {_CASE_WITHOUT_MIXED_MODEL} adjusts the catch, with no intervals, since {reason}."
            context.notify("warning", message, notice_id="mixed_model_not_fitted", effect=1)
        return None


def _with_limits(
    context: StageContext,
    catch: pd.DataFrame,
    mixed: MixedModel | None,
    adjusted: dict[str, list[pd.DataFrame]],
    case: str,
) -> pd.DataFrame:
    """The mixed model's limits are for the true catch, so they serve another case once they reach its estimate."""
    settings = context.settings.species_composition
    table = Totals(catch).table(adjusted[case], settings.interval_level)
    if not mixed:
        return without_limits(table, "no_mixed_model")
    errors = context.read(AVAILABILITY_ERRORS)
    shifts = curve_shifts(context.read(tables.CURVE_SENSITIVITY), errors)
    limits = mixed_intervals(catch, mixed, adjusted[MIXED][0], shifts, settings.interval_level)
    table = table.assign(
        lower_t=np.minimum(limits["lower_t"], table["estimate_t"]),
        upper_t=np.maximum(limits["upper_t"], table["estimate_t"]),
        no_interval=limits["no_interval"],
    )
    is_vouched_for = settings.availability.curve or settings.availability.method == "none"
    is_unknown = errors.empty and not is_vouched_for and (mixed.sets["sample_type"] == "grab").any()
    return without_limits(table, "curve_error_unknown", is_unknown)


def _write(context: StageContext, correction: str, table: Table, frames: Iterable[pd.DataFrame]) -> None:
    context.write(table, pd.concat([*frames] or [pd.DataFrame()]).assign(grab_correction=correction))


STAGE = Stage(
    "species composition",
    _run,
    (
        *(SAMPLING_TOTALS, AVAILABILITY, AVAILABILITY_ERRORS, tables.CURVE_SENSITIVITY),
        *(tables.SET_REPLICATES, tables.TRIP_REPLICATES, tables.STRATUM_REPLICATES, tables.CATCH_STRATA),
    ),
    (
        tables.PREDICTED_COMPOSITION,
        tables.CATCH_INTERVALS,
        tables.CATCH_BY_CASE,
        tables.COMPOSITION_FITS,
        tables.COMPOSITION_COEFFICIENTS,
        tables.COMPOSITION_RESIDUALS,
        tables.COMPOSITION_MAP,
        tables.COMPOSITION_VALIDATION,
    ),
    is_slow=True,
)
