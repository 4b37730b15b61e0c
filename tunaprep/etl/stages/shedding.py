"""Fit tag shedding to the returns of double-tagged fish."""

from dataclasses import asdict

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.shedding.constant_rate import DAYS_PER_MONTH, fit_shedding
from tunaprep.schemas.tables.shedding import DOUBLE_TAG_RETURNS, SHEDDING


def _run(context: StageContext) -> None:
    returns = context.read(DOUBLE_TAG_RETURNS)
    has_both_tags = (returns["first_tag_returned"] & returns["second_tag_returned"]).to_numpy()
    try:
        fit = fit_shedding(returns["days_at_liberty"].to_numpy() / DAYS_PER_MONTH, has_both_tags)
    except CannotFitError as reason:
        if context.settings.corrections.base_shedding == "estimate":
            raise InputError(
                f'{context.project.settings_file}: corrections.base_shedding is "estimate", but {reason}. Give a rate.'
            ) from None
        context.notify("skipped", f"There is no estimate, since {reason}.")
        return
    counts = {"subset": "pooled", "both_tags": has_both_tags.sum(), "one_tag": (~has_both_tags).sum()}
    context.write(
        SHEDDING,
        pd.DataFrame(
            [counts | asdict(fit) | {"retained_2yr": fit.retained_2yr, "breakdown": "pooled", "has_times": True}]
        ).reindex(columns=SHEDDING.column_names),
    )


STAGE = Stage("tag shedding", _run, (DOUBLE_TAG_RETURNS,), (SHEDDING,))
