"""The files that every refresh writes to exports/."""

from pathlib import Path

from tunaprep.etl.exports.cases import cases_of_settings
from tunaprep.etl.exports.destination import Destination
from tunaprep.etl.exports.model_files import model_files
from tunaprep.etl.exports.originals import stored_originals
from tunaprep.etl.exports.ss3.files import ss3_files
from tunaprep.etl.exports.ss3.run import Ss3Run
from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.exports.suggestions import suggestion_files
from tunaprep.etl.warehouse.connect import Connection


def write_exports(connection: Connection, run_id: int, folder: Path) -> list[Path]:
    run = StoredRun(connection, run_id)
    main = suggestion_files(run)
    variants: dict[str, bytes] = {}
    for name in run.assessments():
        originals = stored_originals(run, name)
        main |= model_files(run, name, originals, find_faults=False).contents  # a stage has told of them
        variants |= cases_of_settings(run, name, originals).contents
    for model in Ss3Run.stored(run):
        main |= ss3_files(model, run.title).contents
    return Destination(run, folder).write(main) + Destination(run, folder / "sensitivity").write(variants)
