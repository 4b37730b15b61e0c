"""Keep the user's model files with the run, and check the files that will be exported from it."""

from tunaprep.etl.exports.cases import cases_of_settings
from tunaprep.etl.exports.cautions import Caution
from tunaprep.etl.exports.model_files import model_files
from tunaprep.etl.exports.originals import originals_frame, read_originals, read_previous
from tunaprep.etl.exports.release_draws import DRAWN_FROM
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.settings.presets import presets
from tunaprep.schemas.tables.assessments import ASSESSMENTS, FISHERIES, REGION_EDGES
from tunaprep.schemas.tables.mfcl import (
    FISHERY_CATCH,
    FISHERY_LENGTHS,
    MFCL_ORIGINALS,
    RELEASE_GROUP_SOURCES,
    REPORTING_GROUPS,
)
from tunaprep.schemas.tables.mixing import MIXING_CASES, MOVED_RECAPTURES
from tunaprep.schemas.tables.observers import AVAILABILITY
from tunaprep.schemas.tables.shedding import SHEDDING
from tunaprep.schemas.tables.tags import RECAPTURES, RELEASE_CORRECTIONS, RELEASE_GROUPS

_EXPORTED_FROM = (
    *(ASSESSMENTS, FISHERIES, REGION_EDGES),
    *(RELEASE_GROUPS, RELEASE_CORRECTIONS, RECAPTURES, MOVED_RECAPTURES, MIXING_CASES),
    *(RELEASE_GROUP_SOURCES, REPORTING_GROUPS, FISHERY_CATCH, FISHERY_LENGTHS),
    *(*DRAWN_FROM, SHEDDING, AVAILABILITY),
)
_SAID_BY_THE_CORRECTIONS = ("overdrawn_bin",)


def _run(context: StageContext) -> None:
    run = context.stored_run()
    for name in run.assessments():
        assessment = context.settings.assessments[name]
        originals = read_originals(context.project, assessment.mfcl)
        context.write(MFCL_ORIGINALS, originals_frame(name, originals))
        messages = model_files(run, name, originals).messages(_SAID_BY_THE_CORRECTIONS)
        messages += cases_of_settings(run, name, originals).messages()
        if previous := read_previous(originals):
            messages += (Caution(doubt, "previous_model_differs") for doubt in previous.doubts)
        for message in messages:
            context.notify(message.level, f"{name}: {message}", notice_id=message.notice_id, effect=message.effect)
        if assessment.preset and assessment.preset_model:
            guesses = presets()[assessment.preset].guesses
            context.notify(
                "note",
                f"{name}: preset {assessment.preset} guesses that {'; '.join(guesses)}.",
                notice_id="preset_guesses",
            )


STAGE = Stage("check the model files", _run, _EXPORTED_FROM, (MFCL_ORIGINALS,), "Prepare the model files")
