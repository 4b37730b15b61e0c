"""The job that runs a Python stage, or takes over its earlier results if all that it used is as it was."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, cast

import pandas as pd

from tunaprep.etl.refresh.jobs import Job
from tunaprep.etl.refresh.ledger import Ledger
from tunaprep.etl.refresh.stage import StageContext, relation_of
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.frames import append_result
from tunaprep.schemas.tables.runs import NOTICES

# A stage that takes anything else from its context, such as the connection, could read what it likes.
_ACCOUNTED_FOR = {"stage", "settings", "read", "write", "notify", "rng", "stored_run"}
_WEIGHT, _SLOW_WEIGHT = 5, 30  # in SQL models


class _Watched:
    """Stands in for an object, and notes which of its attributes are asked for."""

    def __init__(self, target: object, asked: set[str], **stand_ins: object) -> None:
        self._target, self._asked, self._stand_ins = target, asked, stand_ins

    def __getattr__(self, name: str) -> Any:
        self._asked.add(name)
        return self._stand_ins[name] if name in self._stand_ins else getattr(self._target, name)


def stage_job(context: StageContext, ledger: Ledger, idle_models: Collection[str], *, has_rules: bool) -> Job:
    stage = context.stage
    # With no input it is still called, to say that it was skipped, but that is not worth showing as a step.
    is_idle = any(table.name in idle_models for table in stage.reads) or (stage.runs_rules and not has_rules)

    def run() -> None:
        with context.connection.cursor() as cursor:
            _run(replace(context, connection=cursor, left_over=ledger.left_over), ledger)

    return Job(
        [relation_of(table) for table in stage.reads],
        [relation_of(table) for table in stage.writes],
        lambda: _keep(context, ledger),
        run,
        "" if is_idle else stage.title or f"Fit {stage.name}",
        "python",
        _SLOW_WEIGHT if stage.is_slow else _WEIGHT,
        is_alone=stage.runs_rules and has_rules,
    )


def _keep(context: StageContext, ledger: Ledger) -> bool:
    memo = ledger.memo(_work(context))
    if not (memo and ledger.keep(_work(context), _key(context, ledger, memo["settings"]))):
        return False
    append_result(context.connection, NOTICES, pd.DataFrame(memo["notices"]), context.run_id)
    return True


def _run(context: StageContext, ledger: Ledger) -> None:
    of_context: set[str] = set()
    of_settings = {"seed"}
    watched = _Watched(context, of_context, settings=_Watched(context.settings, of_settings))
    context.stage.run(cast(StageContext, watched))
    context.store()
    are_known = of_settings <= Settings.model_fields.keys() and "stored_run" not in of_context
    sections = sorted(of_settings if are_known else Settings.model_fields)
    memo = {"settings": sections, "notices": context.notices()} if of_context <= _ACCOUNTED_FOR else None
    ledger.record(_work(context), _key(context, ledger, sections), map(relation_of, context.stage.writes), memo)


def _work(context: StageContext) -> str:
    return f"stage {context.stage.name}"


def _key(context: StageContext, ledger: Ledger, sections: list[str]) -> str:
    settings = context.settings.model_dump_json(include=set(sections))
    return ledger.key(map(relation_of, context.stage.reads), settings)
