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
        events = corrected.groupby("event_id", as_index=False).agg({"correction_factor": "mean", "modelled": "any"})
        context.write(TAGGER_SELECTION, result.selection.assign(**model))
        context.write(FISH_CORRECTIONS, corrected[FISH_CORRECTIONS.column_names])
        context.write(EVENT_CORRECTIONS, events.assign(**model))


STAGE = Stage("tagger effects", _run, (TAGGER_FISH,), (TAGGER_SELECTION, FISH_CORRECTIONS, EVENT_CORRECTIONS))
