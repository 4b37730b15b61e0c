"""Fit tag shedding to the returns of double-tagged fish, and compare the model with others."""

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.settings.corrections import HAMPTON_SHEDDING
from tunaprep.etl.stages.applied_shedding import Estimate, apply_shedding, is_used
from tunaprep.models_py.confidence import percentile_interval
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.shedding import subsets
from tunaprep.models_py.shedding.alternatives import compare_models
from tunaprep.models_py.shedding.constant_rate import DoubleTags, bootstrap_rates, fit_shedding
from tunaprep.models_py.shedding.profile import likelihood_edge, range_interval
from tunaprep.schemas.tables import shedding as tables
from tunaprep.schemas.tables.reporting import METHODS
from tunaprep.schemas.tables.reporting_results import REPORTING_PRIORS

_WITH_DETAIL = ("pooled", "species")  # the breakdowns that get curves and alternative models


def _run(context: StageContext) -> None:
    counts = context.read(tables.SHEDDING_COUNTS)
    estimate = _fit(context, counts) if _has_enough(context, counts[counts["breakdown"] == "pooled"]) else None
    apply_shedding(context, estimate)


def _has_enough(context: StageContext, pooled: pd.DataFrame) -> bool:
    try:
        subsets.require_enough(pooled, context.settings.shedding.min_returns)
    except CannotFitError as reason:
        if context.settings.corrections.base_shedding == "estimate":
            raise InputError(
                f'{context.project.settings_file}: corrections.base_shedding is "estimate", but {reason}. Give a rate.'
            ) from None
        if len(pooled):
            context.notify("skipped", f"There is no estimate, since {reason}.", notice_id="shedding_not_estimated")
        return False
    return True


def _fit(context: StageContext, counts: pd.DataFrame) -> Estimate:
    tests, estimates = {}, {}
    for breakdown, rows in counts.groupby("breakdown"):
        if breakdown == "tag kept":
            if one_tag := int(rows["one_tag"].sum()):
                first_tag_only = int(rows["first_tag_only"].sum())
                tests["first against second tag"] = subsets.first_against_second_tag(first_tag_only, one_tag)
            continue
        for subset, tags in subsets.subsets_of(rows).items():
            estimates[subset] = _fit_subset(context, breakdown, subset, tags)
        if test := subsets.subsets_differ(rows):
            tests[breakdown] = test
    tested = [test | {"test": name} for name, test in tests.items()]
    context.write(tables.SHEDDING_TESTS, pd.DataFrame(tested, columns=tables.SHEDDING_TESTS.column_names))
    _check_pooled(context, estimates["pooled"], counts[counts["breakdown"] == "pooled"])
    return estimates["pooled"]


def _fit_subset(context: StageContext, breakdown: str, subset: str, tags: DoubleTags) -> Estimate:
    fit = fit_shedding(tags)
    draws = bootstrap_rates(tags, fit, context.settings.shedding.replicates, context.rng(subset))
    named = {"breakdown": breakdown, "subset": subset}
    is_recommended = context.settings.methods == "recommended"
    rates, interval = (likelihood_edge(tags, fit), range_interval) if is_recommended else (draws, percentile_interval)
    context.write(tables.SHEDDING, pd.DataFrame([named | subsets.summary(tags, fit, rates, interval)]))
    if breakdown == "pooled":
        context.write(tables.SHEDDING_DRAWS, draws.assign(draw=draws.index + 1))
    if breakdown in _WITH_DETAIL and tags.has_times:
        observed = subsets.observed_retention(tags, "wilson" if is_recommended else "beta")
        curve = subsets.retention_curve(tags, fit, rates, interval)
        context.write(tables.RETENTION_CURVES, curve.assign(subset=subset))
        context.write(tables.OBSERVED_RETENTION, observed.assign(subset=subset))
    return Estimate(fit, draws, int(tags.fish.sum()), tags.has_times)


def _check_pooled(context: StageContext, estimate: Estimate, pooled: pd.DataFrame) -> None:
    if not pooled["one_tag"].any():
        reaches_exports = is_used(context, estimate)
        context.notify(
            "warning" if reaches_exports else "note",
            "Every double-tagged fish came back with both tags.",
            notice_id="shedding_none_seen",
            effect=HAMPTON_SHEDDING if reaches_exports else None,
        )
    if not estimate.has_times:
        context.notify(
            "note",
            "Times at liberty are not known, or do not differ, so all shedding counts as immediate. Retention is that"
            " at the average return, which may be more than after two years.",
            notice_id="shedding_without_times",
        )


def _compare(context: StageContext) -> None:
    if context.read(tables.SHEDDING).empty:
        return
    settings, priors = context.settings.shedding, context.read(REPORTING_PRIORS)
    estimated = priors[priors["method"].isin(METHODS)].groupby("programme")["mean"].mean()
    reporting_rate = settings.reporting_rate or (estimated.mean() if len(estimated) else None)
    if reporting_rate is None:
        context.notify(
            "skipped",
            "Independent reporting of a pair is not tested, since there is no reporting rate.",
            notice_id="pair_reporting_not_tested",
        )
    counts = context.read(tables.SHEDDING_COUNTS)
    for breakdown in _WITH_DETAIL:
        for subset, tags in subsets.subsets_of(counts[counts["breakdown"] == breakdown]).items():
            models = compare_models(tags, reporting_rate, settings.independence).assign(subset=subset)
            context.write(tables.SHEDDING_MODELS, models.reindex(columns=tables.SHEDDING_MODELS.column_names))


STAGE = Stage(
    "tag shedding",
    _run,
    (tables.SHEDDING_COUNTS, tables.RETURN_TIMES),
    (
        tables.SHEDDING,
        tables.SHEDDING_TESTS,
        tables.SHEDDING_DRAWS,
        tables.RETENTION_CURVES,
        tables.OBSERVED_RETENTION,
        tables.APPLIED_SHEDDING,
    ),
)
# Apart, so that the corrections, which need only the estimate, do not wait for reporting rates.
COMPARISON = Stage(
    "shedding models",
    _compare,
    (tables.SHEDDING_COUNTS, tables.SHEDDING, REPORTING_PRIORS),
    (tables.SHEDDING_MODELS,),
    "Fit tag shedding",
)
