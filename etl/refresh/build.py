"""Build one run in a draft warehouse: load the raw tables, then run the dbt models and the Python stages."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime
from importlib import import_module
from typing import TYPE_CHECKING

import pandas as pd
from threadpoolctl import threadpool_limits

from tunaprep.etl.compare.gates import check_gates
from tunaprep.etl.project import Project
from tunaprep.etl.readers.discover import stray_files
from tunaprep.etl.refresh.given import RULES, GivenFile, are_large
from tunaprep.etl.refresh.jobs import Job, run_jobs
from tunaprep.etl.refresh.ledger import Ledger
from tunaprep.etl.refresh.load import load_raw
from tunaprep.etl.refresh.notices import store_notices
from tunaprep.etl.refresh.provenance import provenance_of
from tunaprep.etl.refresh.run_models import data_test_jobs, idle_models, model_jobs
from tunaprep.etl.refresh.run_stages import stage_job
from tunaprep.etl.refresh.schedule import waves
from tunaprep.etl.refresh.stage import StageContext, all_stages
from tunaprep.etl.refresh.step import Step
from tunaprep.etl.refresh.store_marts import marts_by_result, store_jobs
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.frames import append_result
from tunaprep.etl.warehouse.migrate import known_formats
from tunaprep.etl.warehouse.rebuilt import rebuilding
from tunaprep.schemas.tables.runs import GATE_CHECKS, NOTICES, RUN_INPUTS, RUNS, UNREAD_FILES

if TYPE_CHECKING:
    from tunaprep.etl.refresh.dbt import Dbt


@dataclass(frozen=True)
class Run:
    """All that decides a run's results."""

    run_id: int
    started_at: datetime  # in UTC, without a zone
    project: Project
    settings: Settings
    given: Sequence[GivenFile]
    is_forced: bool = False  # even the subjects with no input are built


def build_run(
    run: Run,
    draft: Project,
    connection: Connection,
    step: Step,
    earlier_run: int | None = None,
    *,
    is_sealed: bool = False,
) -> None:
    """What the earlier run built is kept where nothing that it rests on has changed."""
    with step("Find what has changed") if earlier_run else nullcontext():
        ledger = Ledger(connection, run.run_id, earlier_run, is_sealed=is_sealed)
    with rebuilding(connection, ledger.intact_relations):
        with step("Load the inputs"), ThreadPoolExecutor() as meanwhile:
            if are_large(run.given):  # loading them leaves Python idle for long enough to import dbt
                meanwhile.submit(import_module, "tunaprep.etl.refresh.dbt")
            load_raw(run.project, run.settings, run.given, connection, ledger)
            _record(run, connection)
        _compute(run, draft, connection, step, ledger)
        ledger.store()
    checks = check_gates(connection, run.run_id, run.settings.gates)
    append_result(connection, GATE_CHECKS, pd.DataFrame(checks), run.run_id)


def _record(run: Run, connection: Connection) -> None:
    provenance = provenance_of(run.settings, run.given)
    record = {
        "started_at": run.started_at,
        "input_checksums": provenance.inputs,
        "settings": provenance.settings,
        "seed": run.settings.seed,
        "software_versions": provenance.software,
        "simulated": run.settings.simulated,
        "warehouse_format": known_formats()[-1],
    }
    files = [(file.used_as, file.position, file.name, file.sha256, file.size_bytes) for file in run.given]
    append_result(connection, RUNS, pd.DataFrame([record]), run.run_id)
    append_result(connection, RUN_INPUTS, pd.DataFrame(files, columns=RUN_INPUTS.column_names), run.run_id)
    unread = [run.project.name_of(path) for path in stray_files(run.project, run.settings)]
    append_result(connection, UNREAD_FILES, pd.DataFrame({"source_file": unread}), run.run_id)


def _compute(run: Run, draft: Project, connection: Connection, step: Step, ledger: Ledger) -> None:
    with step("Start the models"):
        from tunaprep.etl.refresh.dbt import Dbt  # slow to import, and not needed to refuse bad input

        dbt = Dbt(draft.warehouse, draft.root)
        jobs = list(_jobs(run, dbt, connection, ledger))
    with dbt.session(), threadpool_limits(1, user_api="blas"):  # so that every machine takes sums in the same order
        run_jobs(jobs, step)
    store_notices(connection, run.run_id, marts_by_result(dbt)[NOTICES], run.settings.acknowledged)


def _jobs(run: Run, dbt: "Dbt", connection: Connection, ledger: Ledger) -> Iterator[Job]:
    """This order decides what a user's rule finds in the warehouse."""
    has_rules = any(file.used_as == RULES for file in run.given)
    idle = set() if run.is_forced else idle_models(dbt, connection)
    of_models = model_jobs(dbt, connection, ledger, idle)
    for wave in waves(dbt.models, all_stages()):
        yield from (of_models[name] for name in wave.models)
        for stage in sorted(wave.stages, key=lambda stage: stage.is_slow):
            context = StageContext(stage, run.project, run.settings, connection, run.run_id)
            yield stage_job(context, ledger, idle, has_rules=has_rules)
    yield from data_test_jobs(dbt, ledger, idle)
    yield from store_jobs(dbt, connection, run.run_id, ledger)
