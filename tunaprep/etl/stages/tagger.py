"""Fit the tagger-effects model of each species and programme."""

from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.tagger.model import fit_tagger_effects
from tunaprep.schemas.tables.tagger import EVENT_CORRECTIONS, FISH_CORRECTIONS, TAGGER_FISH, TAGGER_SELECTION


def _run(context: StageContext) -> None:
    for (species, programme), fish in context.read(TAGGER_FISH).groupby(["species", "programme"]):
        model = {"species": species, "programme": programme}
        if not fish["modelled"].any():
            context.notify("skipped", f"{species} {programme}: no fish passes the model's filters, so the factor is 1.")
            continue
        try:
            result = fit_tagger_effects(fish, context.settings.tagger_effects.optimal_min_fish)
        except CannotFitError as reason:
            context.notify("warning", f"{species} {programme}: {reason}, so the factor is 1.")
            continue
        corrected = fish.assign(correction_factor=result.fish_factors)
        corrected["basis"] = fish["modelled"].map({True: "modelled", False: "filled"})
        events = corrected.groupby("event_id", as_index=False).agg(
            correction_factor=("correction_factor", "mean"),
            modelled=("modelled", "any"),
            basis=("basis", "max"),
            fish=("basis", "size"),
            modelled_fish=("modelled", "sum"),
        )
        events = events.assign(filled_fish=events.fish - events.modelled_fish, borrowed_fish=0, uncorrected_fish=0)
        events[["cv", "lower_95", "lower_66", "upper_66", "upper_95"]] = None
        steps = result.selection
        removed = (steps.delta_aic < 0) & (steps.delta_aic == steps.groupby("step").delta_aic.transform("min"))
        steps = steps.assign(**model, model=programme, delta_cv_deviance=None, is_removed=removed)
        context.write(TAGGER_SELECTION, steps)
        context.write(FISH_CORRECTIONS, corrected[FISH_CORRECTIONS.column_names])
        context.write(EVENT_CORRECTIONS, events.assign(**model))


STAGE = Stage("tagger effects", _run, (TAGGER_FISH,), (TAGGER_SELECTION, FISH_CORRECTIONS, EVENT_CORRECTIONS))
