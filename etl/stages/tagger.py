"""Correct each species and programme for its tagging conditions."""

from collections import defaultdict

import pandas as pd

from tunaprep.etl.errors import GateError
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.tagger.cautions import Notice, listed
from tunaprep.models_py.tagger.programmes import correct_programmes
from tunaprep.schemas.tables import tagger as t


def _run(context: StageContext) -> None:
    settings = context.settings.tagger_effects
    all_fish, bins = (_with_coded_labels(context.read(table)) for table in (t.TAGGER_FISH, t.TAGGER_BIN_FISH))
    models = all_fish[["species", "programme", "cruise_set", "model"]].drop_duplicates(["species", "model"])
    models = models.astype(object).where(models.notna(), None)
    told: dict[tuple[str, Notice], list[str]] = defaultdict(list)  # the species of which each thing is to be said

    options = {
        (row.species, row.model): settings.for_model(row.species, row.programme, row.cruise_set).model_options
        for row in models.itertuples()
    }
    is_recommended = context.settings.methods == "recommended"

    for species, corrections in correct_programmes(
        all_fish, bins, options, settings.draws, context.rng, is_recommended
    ):
        if corrections.failures and settings.on_failure == "stop":
            raise GateError(
                f'{context.project.settings_file}: tagger_effects.on_failure is "stop", and for {species}'
                f" {corrections.failures[0]}."
            )
        for table, frames in corrections.tables.items():
            for frame in frames:
                context.write(table, frame.assign(species=species))
        for model_notice in corrections.notices:
            told[model_notice].append(species)

    shares = _shares_of_releases(all_fish, bins)
    for (model, notice), species_told in told.items():
        share = max(shares.get((species, model), 0.0) for species in species_told)
        reaches_no_export = notice.notice_id == "tagger_not_fitted" and not share
        level, message = (
            "note" if reaches_no_export else notice.level,
            f"{model} ({listed(species_told)}): {notice.message}",
        )
        context.notify(
            level, message, notice_id=notice.notice_id, effect=share if share and level == "warning" else None
        )
    _warn_of_idle_overrides(context, models)


def _with_coded_labels(rows: pd.DataFrame) -> pd.DataFrame:
    """As categories, the text that many fish share takes little memory, and is quick to copy and group."""
    labels = rows.select_dtypes("str").columns.difference(["fish_id"])
    return rows.astype(dict.fromkeys(labels, "category"))


def _shares_of_releases(fish: pd.DataFrame, bins: pd.DataFrame) -> dict[tuple[str, str], float]:
    """By species and model, its largest share of the releases that an assessment keeps."""
    kept = bins[["assessment", "species", "record_id", "assessment_fish"]].merge(fish[["record_id", "model"]])
    counts = kept.groupby(["species", "model", "assessment"])["assessment_fish"]
    return (counts.size() / counts.first()).groupby(["species", "model"]).max().to_dict()


def _warn_of_idle_overrides(context: StageContext, models: pd.DataFrame) -> None:
    for number, override in enumerate(context.settings.tagger_effects.overrides, 1):
        if not any(override.fits(row.species, row.programme, row.cruise_set) for row in models.itertuples()):
            message = f"tagger_effects.overrides[{number}] fits no releases."
            context.notify("warning", message, notice_id="tagger_name_unknown")


STAGE = Stage(
    "tagger effects",
    _run,
    reads=(t.TAGGER_FISH, t.TAGGER_BIN_FISH),
    writes=(
        t.TAGGER_MODELS,
        t.TAGGER_SELECTION,
        t.TAGGER_COEFFICIENTS,
        t.TAGGER_CURVES,
        t.TAGGER_CORRELATIONS,
        t.TAGGER_SIMULATIONS,
        t.FISH_CORRECTIONS,
        t.EVENT_CORRECTIONS,
        t.CRUISE_CORRECTIONS,
        t.PROGRAMME_CORRECTIONS,
        t.TAGGER_BIN_CORRECTIONS,
        t.TAGGER_BIN_DRAWS,
    ),
    is_slow=True,
)
