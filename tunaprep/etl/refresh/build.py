"""Build one run in a draft warehouse: load the raw tables, then let dbt and the Python stages take turns."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import UTC, datetime

from threadpoolctl import threadpool_limits

from tunaprep.etl.project import Project
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.refresh.describe_models import describe_models
from tunaprep.etl.refresh.provenance import run_record
from tunaprep.etl.refresh.schedule import result_table_of, waves
from tunaprep.etl.refresh.setting_tables import all_setting_frames
from tunaprep.etl.refresh.stage import StageContext, all_stages
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.frames import append_result, create_table, read_frame
from tunaprep.schemas.tables.runs import RUNS
from tunaprep.schemas.tables.sources import SOURCES

Step = Callable[[str], AbstractContextManager[None]]  # wraps each named step, to show progress and time it

REBUILT_SCHEMAS = ("raw", "staging", "intermediate", "marts")


def build_run(project: Project, draft: Project, settings: Settings, connection: Connection, step: Step) -> int:
    """Return the number of the new run."""
    with step("Load the inputs"):
        run_id = _load(project, settings, connection)
    with step("Parse the SQL models"):
        from tunaprep.etl.refresh.dbt import Dbt  # slow to import, and not needed to refuse bad input

        dbt = Dbt(draft.warehouse, draft.root)
        stages = all_stages()
    for wave in waves(dbt.models, stages):
        if wave.models:
            with step(f"Build {len(wave.models)} SQL models"):
                dbt.run(wave.models)
        for stage in wave.stages:
            # One BLAS thread, so that sums are taken in the same order on every machine.
            with step(stage.name.capitalize()), threadpool_limits(1, user_api="blas"):
                context = StageContext(stage, project, settings, connection, run_id)
                stage.run(context)
                context.store()
    with step("Test the invariants"):
        dbt.test_invariants()
    with step("Store the results"):
        for name, model in sorted(dbt.models.items()):
            if table := result_table_of(model):
                append_result(connection, table, read_frame(connection, table, f"marts.{name}"), run_id)
        describe_models(connection, dbt.models)
    return run_id


def _load(project: Project, settings: Settings, connection: Connection) -> int:
    started_at = datetime.now(UTC)
    frames = all_setting_frames(project, settings) | read_inputs(project, settings)
    for schema in REBUILT_SCHEMAS:
        connection.execute(f"drop schema if exists {schema} cascade; create schema {schema}")
    for table, frame in frames.items():
        create_table(connection, table, frame)
    [(run_id,)] = connection.execute("select coalesce(max(run_id), 0) + 1 from results.runs").fetchall()
    append_result(connection, RUNS, run_record(started_at, settings, frames[SOURCES]), run_id)
    return run_id
