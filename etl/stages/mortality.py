"""Fit fishing and natural mortality to each programme's returns over time."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tunaprep.etl.exports.release_draws import DRAWN_FROM, stored_draws
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.settings.mortality import MIN_PERIODS
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.mortality.attrition import TagLosses, fit_mortality
from tunaprep.models_py.mortality.reporting_rate import fishery_rate_draws, reporting_rate_draws
from tunaprep.models_py.releases.draws import SOURCES
from tunaprep.models_py.shedding.constant_rate import DAYS_PER_MONTH
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.mortality import MORTALITY, RETURNS_BY_FISHERY, RETURNS_OVER_TIME, TAG_ATTRITION
from tunaprep.schemas.tables.release_uncertainty import RELEASE_UNCERTAINTY
from tunaprep.schemas.tables.reporting_results import REPORTING_DRAWS
from tunaprep.schemas.tables.shedding import APPLIED_SHEDDING, SHEDDING, SHEDDING_DRAWS

_Read = Callable[[Table], pd.DataFrame]

_STOCK = ["assessment", "species", "programme"]
_UNMIXED = "returns in the first period are unlike the rest, as when fish have not mixed"


def _run(context: StageContext) -> None:
    by_fishery, over_time = context.read(RETURNS_BY_FISHERY), context.read(RETURNS_OVER_TIME)
    reporting, settings = context.read(REPORTING_DRAWS), context.settings.mortality
    read = cache(context.read)
    ratios_of = cache(lambda assessment: _release_ratios(context, assessment))
    # Without a prior, F cannot be told from the reporting rate. The vague prior has a warning of its own.
    by_fishery = by_fishery[by_fishery["programme"].isin(reporting["programme"].unique())]
    skipped = defaultdict(list)
    for (assessment, _, programme), regions in by_fishery.groupby(_STOCK):
        periods = _of_stock(over_time, assessment, programme)
        periods = periods[periods["period"] > settings.mixing_periods]
        try:
            if len(periods) < MIN_PERIODS or periods["returned"].sum() < settings.min_returns:
                raise CannotFitError(
                    f"it takes {settings.min_returns} returns over {MIN_PERIODS} periods that ended before"
                    " mortality.last_return_date, or before the reporting lag"
                )
            ratios = ratios_of(assessment).loc[programme].to_numpy() if _is_recommended(context) else None
            _fit(context, read, regions, periods, reporting[reporting["programme"] == programme], ratios)
        except CannotFitError as reason:
            skipped[str(reason)].append(f"{programme} in {assessment}")
    for why, stocks in skipped.items():
        message = f"There is no estimate of mortality for {', '.join(stocks)}, since {why}."
        context.notify("note", message, notice_id="mortality_not_estimated")


def _is_recommended(context: StageContext) -> bool:
    return context.settings.methods == "recommended"


def _of_stock(rows: pd.DataFrame, assessment: str, programme: str) -> pd.DataFrame:
    return rows[(rows["assessment"] == assessment) & (rows["programme"] == programme)]


def _release_ratios(context: StageContext, assessment: str) -> pd.DataFrame:
    """(programmes, draws) of the releases over their estimate. Shedding is left out, since Equation 1 has its own."""
    draws = stored_draws(context.stored_run(), assessment)
    drawn, best = (
        draws.by_group(sources).groupby("programme").sum()
        for sources in ([source for source in SOURCES if source != "shedding"], [])
    )
    return drawn.div(best.iloc[:, 0], axis=0)


def _shedding(context: StageContext, read: _Read, assessment: str, programme: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The best rates and their draws. The recommended methods take those that the exports rest on."""
    fits = read(SHEDDING)
    if _is_recommended(context):
        applied = _of_stock(read(APPLIED_SHEDDING), assessment, programme)
        if applied.empty:  # the correction is switched off
            return _at_once([0]), _at_once([0])
        if applied["basis"].item() != "estimate":
            return applied, _at_once(1 - applied["single_tag_draws"].item())
    elif fits.empty:
        stated = _at_once([context.settings.corrections.stated_shedding])
        return stated, stated
    return fits[fits["subset"] == "pooled"], read(SHEDDING_DRAWS)


def _at_once(rates: ArrayLike) -> pd.DataFrame:
    return pd.DataFrame({"immediate_rate": rates, "continuous_rate_per_month": 0.0})


def _fit(
    context: StageContext,
    read: _Read,
    regions: pd.DataFrame,
    periods: pd.DataFrame,
    reporting: pd.DataFrame,
    release_ratios: np.ndarray | None,
) -> None:
    settings, stock = context.settings.mortality, regions[_STOCK].iloc[0].to_dict()
    rng, named = context.rng(*stock.values()), f"{stock['programme']} in {stock['assessment']}"
    if _is_recommended(context):
        rates, seeded_gear_share, best_rate = fishery_rate_draws(regions, reporting, rng)
    else:
        rates, seeded_gear_share = reporting_rate_draws(regions, reporting)
        best_rate = rates.mean()
    shedding, shedding_draws = _shedding(context, read, stock["assessment"], stock["programme"])
    best, drawn = _losses(np.array([best_rate]), shedding, 1), _losses(rates, shedding_draws, settings.replicates)
    if release_ratios is not None:
        drawn = replace(drawn, releases_ratio=np.resize(release_ratios, settings.replicates))
    fit = fit_mortality(periods, settings.period_days, best, drawn, rng, _is_recommended(context))

    table = fit.rates.assign(**stock, reporting_rate=best_rate, seeded_gear_share=seeded_gear_share)
    table["no_interval_because"] = _UNMIXED if fit.is_unmixed else None
    releases = _of_stock(read(RELEASE_UNCERTAINTY), stock["assessment"], stock["programme"])
    unknown = releases["no_interval_because"][releases["level"] == "programme"].dropna()
    if len(unknown) and not fit.is_unmixed:  # the total rate does not depend on the number of releases
        emptied = ["rate_lower", "rate_upper", "no_interval_because"]
        table.loc[table["cause"] != "total", emptied] = np.nan, np.nan, unknown.item()
    context.write(MORTALITY, table)
    months = (periods["period"] - 0.5) * settings.period_days / DAYS_PER_MONTH
    context.write(
        TAG_ATTRITION, periods.assign(months_at_liberty=months, fitted=fit.fitted)[TAG_ATTRITION.column_names]
    )
    if fit.is_unmixed:
        context.notify("note", f"{named}: mortality has no intervals, since {_UNMIXED}.", notice_id="mortality_unmixed")
    if not shedding_draws["continuous_rate_per_month"].any():
        message = f"{named}: all shedding is taken as immediate, so natural mortality includes any that comes later."
        context.notify("note", message, notice_id="mortality_includes_shedding")
    if (fit.rates["rate_per_year"] < 0).any():
        context.notify("warning", f"{named}: natural mortality comes out negative.", notice_id="mortality_negative")


def _losses(reporting_rates: np.ndarray, shedding: pd.DataFrame, count: int) -> TagLosses:
    """Draws are repeated if there are fewer than count."""
    columns = (reporting_rates, shedding["immediate_rate"], 12 * shedding["continuous_rate_per_month"])
    return TagLosses(*(np.resize(np.asarray(column), count) for column in columns))


STAGE = Stage(
    "mortality",
    _run,
    (
        RETURNS_OVER_TIME,
        RETURNS_BY_FISHERY,
        REPORTING_DRAWS,
        SHEDDING,
        SHEDDING_DRAWS,
        RELEASE_UNCERTAINTY,
        *DRAWN_FROM,
    ),
    (MORTALITY, TAG_ATTRITION),
)
