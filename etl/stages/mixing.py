"""Test whether release groups had mixed. The tests inform the reader, and set no mixing period."""

from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.models_py.mixing.against_catch import against_catch
from tunaprep.models_py.mixing.between_releases import between_releases
from tunaprep.schemas.tables.mixing import CATCH_BY_SQUARE, MIXING_TESTS, RECOVERY_CLUMPS


def _run(context: StageContext) -> None:
    clumps = context.read(RECOVERY_CLUMPS)
    if clumps.empty:
        return
    for compared_with, tests in (
        ("release", between_releases(clumps)),
        ("catch", against_catch(clumps, context.read(CATCH_BY_SQUARE))),
    ):
        quarters = 4 * (tests["recapture_year"] - tests["year"]) + tests["recapture_quarter"] - tests["quarter"]
        tests = tests.assign(compared_with=compared_with, quarters_at_liberty=quarters)
        context.write(MIXING_TESTS, tests.reindex(columns=MIXING_TESTS.column_names))


STAGE = Stage("tests of mixing", _run, (RECOVERY_CLUMPS, CATCH_BY_SQUARE), (MIXING_TESTS,), "Test the mixing")
