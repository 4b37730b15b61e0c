"""Fit reporting rates to each programme's seeding trials, and weight them into priors."""

from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.reporting.priors import WEAK_PRIOR_SD, flag_rates, regional_priors
from tunaprep.schemas.tables.reporting import FLAG_WEIGHTS, MODELLED_TRIALS
from tunaprep.schemas.tables.reporting_results import FLAG_REPORTING_RATES, REPORTING_PRIORS


def _run(context: StageContext) -> None:
    all_trials, all_weights = context.read(MODELLED_TRIALS), context.read(FLAG_WEIGHTS)
    if all_trials.empty:
        context.notify("skipped", "There are no seeding trials to fit.")
    for programme, trials in all_trials.groupby("programme"):
        weights = all_weights[all_weights["programme"] == programme]
        try:
            rates = flag_rates(
                trials, set(weights["flag"]), context.settings.reporting_rates.draws, context.rng(programme)
            )
        except CannotFitError as reason:
            context.notify("warning", f"{programme}: there are no priors, since {reason}.")
            continue
        counts = trials.groupby("flag").agg(
            trials=("seeded", "size"), seeded=("seeded", "sum"), returned=("returned", "sum")
        )
        table = rates.table().join(counts, on="flag").fillna(0).assign(programme=programme, source="seeding trials")
        context.write(FLAG_REPORTING_RATES, table.reindex(columns=FLAG_REPORTING_RATES.column_names))
        priors = regional_priors(rates, weights).assign(
            programme=programme, gear="PS", method="peatman", source="seeding trials"
        )
        context.write(REPORTING_PRIORS, priors.reindex(columns=REPORTING_PRIORS.column_names))
        if weights.empty:
            context.notify(
                "skipped", f"{programme}: there are no priors, since no catch lies in an assessment's regions."
            )
        if flags := ", ".join(rates.without_trials):
            context.notify("note", f"{programme}: {flags} had no trials, and took the mean with the largest error.")
        if flags := ", ".join(rates.with_weak_prior):
            context.notify(
                "note", f"{programme}: {flags} returned all or none, and took a N(0, {WEAK_PRIOR_SD}) prior."
            )


STAGE = Stage("reporting rates", _run, (MODELLED_TRIALS, FLAG_WEIGHTS), (FLAG_REPORTING_RATES, REPORTING_PRIORS))
