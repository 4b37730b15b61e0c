"""Keep the user's Stock Synthesis files with the run, and check the files that will be exported from it."""

from functools import cache

from tunaprep.etl.exports.ss3.files import ss3_files
from tunaprep.etl.exports.ss3.run import RESULTS, Ss3Run
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.schemas.tables.ss3 import SETTING_SS3_FILES, SS3_ORIGINALS


def _keep(context: StageContext) -> None:
    context.write(SS3_ORIGINALS, context.read(SETTING_SS3_FILES))


def _check(context: StageContext) -> None:
    read = cache(context.read)
    for name, assessment in context.settings.assessments.items():
        if assessment.ss3:
            for caution in ss3_files(Ss3Run.of(name, assessment, read), "this run").cautions:
                context.notify(caution.level, f"{name}: {caution}", notice_id=caution.notice_id, effect=caution.effect)


# Apart from the check, which new tags make run again, so that runs share one copy of unchanged files.
ORIGINALS = Stage("keep the model's files", _keep, (SETTING_SS3_FILES,), (SS3_ORIGINALS,), "Tidy the records")
STAGE = Stage("check the tags by age", _check, (*RESULTS, SS3_ORIGINALS), (), "Prepare the model files")
