"""Give effective releases their intervals, from the draws that the sensitivity files hold."""

from tunaprep.etl.exports.release_draws import DRAWN_FROM, stored_draws
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.releases.uncertainty import release_uncertainty
from tunaprep.schemas.tables.release_uncertainty import RELEASE_UNCERTAINTY
from tunaprep.schemas.tables.tags import RELEASE_GROUPS


def _run(context: StageContext) -> None:
    run = context.stored_run()
    if run.is_recommended:
        for name in run.assessments():
            context.write(RELEASE_UNCERTAINTY, release_uncertainty(stored_draws(run, name)).assign(assessment=name))


STAGE = Stage(
    "uncertainty of releases", _run, (*DRAWN_FROM, RELEASE_GROUPS), (RELEASE_UNCERTAINTY,), "Correct the releases"
)
