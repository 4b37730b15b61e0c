"""The main job: everything from the inputs to a published run and its files."""

from contextlib import nullcontext

import pandas as pd

from tunaprep.etl.compare.gates import check_gates
from tunaprep.etl.errors import GateError
from tunaprep.etl.exports.write import write_exports
from tunaprep.etl.project import Project
from tunaprep.etl.refresh.build import Step, build_run
from tunaprep.etl.refresh.summary import Summary, summarise
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.warehouse.connect import connect
from tunaprep.etl.warehouse.frames import append_result
from tunaprep.etl.warehouse.publish import draft_of
from tunaprep.schemas.tables.runs import GATE_CHECKS


def refresh(project: Project, step: Step = lambda _: nullcontext()) -> Summary:
    settings = load_settings(project)
    with draft_of(project) as draft, connect(draft.warehouse) as connection:
        run_id = build_run(project, draft, settings, connection, step)
        checks = check_gates(connection, run_id, settings.gates)
        append_result(connection, GATE_CHECKS, pd.DataFrame(checks), run_id)
        if failed := [check.message for check in checks if not check.passed]:
            raise GateError("\n  ".join(["A quality gate failed, so nothing was published.", *failed]))
        with step("Write the exports"):
            written = write_exports(connection, run_id, draft.root / "exports")
        return summarise(connection, run_id, [draft.name_of(path) for path in (draft.warehouse, *written)])
