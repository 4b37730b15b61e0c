"""Test whether seeded tags come back at different rates by species, location, year or tag type."""

import pandas as pd

from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.stages.reporting_regression import model_of
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.reporting.return_rates import design_effects, return_rate_tests, return_rates
from tunaprep.models_py.reporting.tag_types import double_tag_tests, mixed_trial_tests, within_trial_tests
from tunaprep.schemas.tables.reporting import SEEDED_PAIRS, SEEDED_TOTALS, TAG_TYPE_TRIALS
from tunaprep.schemas.tables.reporting_results import SEEDED_RETURN_RATES, SEEDED_RETURN_TESTS, TAG_TYPE_TESTS


def _run(context: StageContext) -> None:
    settings, is_recommended = context.settings.reporting_rates, context.settings.methods == "recommended"
    for programme, totals in context.read(SEEDED_TOTALS).groupby("programme"):
        own = settings.of(programme)
        rates = return_rates(totals, design_effects(totals, own.dispersion) if is_recommended else None)
        context.write(SEEDED_RETURN_RATES, rates[SEEDED_RETURN_RATES.column_names])
        context.write(SEEDED_RETURN_TESTS, return_rate_tests(totals, own.abnormal_years))
        if empty := rates["rate_lower"].isna().sum():
            message = f"{programme}: {empty} of the seeded tags' return rates have no interval, for want of two trials."
            context.notify("note", message, notice_id="trials_are_totals")
    for programme, trials in context.read(TAG_TYPE_TRIALS).groupby("programme"):
        try:
            model = model_of(settings.of(programme))
            tests = within_trial_tests(trials) if is_recommended else mixed_trial_tests(model, trials)
        except CannotFitError as reason:
            message = f"{programme}: tag types are not compared within trials, since {reason}."
            context.notify("note", message, notice_id="tag_types_not_compared")
        else:
            _write_tests(context, programme, tests)
    for programme, pairs in context.read(SEEDED_PAIRS).groupby("programme"):
        tests = double_tag_tests(pairs, is_recommended)
        _write_tests(context, programme, tests)
        if tests.empty:
            message = f"{programme}: the double-tagged seeded fish have no two tag types to compare."
            context.notify("note", message, notice_id="tag_types_not_compared")


def _write_tests(context: StageContext, programme: str, tests: pd.DataFrame) -> None:
    context.write(TAG_TYPE_TESTS, tests.assign(programme=programme).reindex(columns=TAG_TYPE_TESTS.column_names))


STAGE = Stage(
    "seeded tags",
    _run,
    (SEEDED_TOTALS, TAG_TYPE_TRIALS, SEEDED_PAIRS),
    (SEEDED_RETURN_RATES, SEEDED_RETURN_TESTS, TAG_TYPE_TESTS),
    "Fit reporting rates",
)
