"""Match the project's fixes to its records before dbt stages them, and run its own rules in their turn."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.quality.fixes import match_fixes, read_fixes
from tunaprep.etl.quality.rule_files import ProjectRule, read_rules, run_rule
from tunaprep.etl.quality.rule_inputs import restore_rule_inputs
from tunaprep.etl.refresh.stage import Stage, StageContext
from tunaprep.etl.warehouse.rebuilt import set_aside
from tunaprep.etl.warehouse.shadows import shadows_restored
from tunaprep.schemas.tables.quality import (
    BUILT_IN_FINDINGS,
    BUILT_IN_RULES,
    FIX_MATCHES,
    PROJECT_EXCLUSIONS,
    PROJECT_FINDINGS,
    PROJECT_RULES,
    STAGED_RECOVERIES,
    STAGED_RELEASES,
)


def _match_fixes(context: StageContext) -> None:
    context.write(FIX_MATCHES, match_fixes(context.connection, read_fixes(context.connection), context.settings))


def _run_excluding_rules(context: StageContext) -> None:
    rules = [rule for rule in read_rules(context.project) if rule.rule_id in context.settings.quality.exclude]
    try:
        for found in _findings(context, rules):
            context.write(PROJECT_EXCLUSIONS, found)
    except InputError as error:
        raise InputError(
            f"{error} A rule in quality.exclude runs before records are linked, so it can read only raw, staging and"
            " your own tables."
        ) from None


def _run_project_rules(context: StageContext) -> None:
    rules = read_rules(context.project, set(context.read(BUILT_IN_RULES)["rule_id"]))
    context.write(PROJECT_RULES, pd.DataFrame(map(asdict, rules), columns=PROJECT_RULES.column_names))
    context.write(PROJECT_FINDINGS, context.read(PROJECT_EXCLUSIONS))
    for found in _findings(context, [rule for rule in rules if rule.rule_id not in context.settings.quality.exclude]):
        context.write(PROJECT_FINDINGS, found)


def _findings(context: StageContext, rules: Sequence[ProjectRule]) -> list[pd.DataFrame]:
    if not rules:
        return []
    with set_aside(context.connection, context.left_over), shadows_restored(context.connection):
        restore_rule_inputs(context.connection, context.project, "\n".join(rule.sql for rule in rules))
        return [run_rule(context.connection, rule) for rule in rules]


FIXES_STAGE = Stage("fixes", _match_fixes, (), (FIX_MATCHES,), "Tidy the records")
EXCLUSIONS_STAGE = Stage(
    "excluding rules",
    _run_excluding_rules,
    (STAGED_RELEASES, STAGED_RECOVERIES),
    (PROJECT_EXCLUSIONS,),
    "Run your excluding rules",
    runs_rules=True,
)
# Waiting for the built-in findings gives a project's rule every table that a built-in one has.
RULES_STAGE = Stage(
    "project rules",
    _run_project_rules,
    (BUILT_IN_RULES, BUILT_IN_FINDINGS, PROJECT_EXCLUSIONS),
    (PROJECT_RULES, PROJECT_FINDINGS),
    "Run your rules",
    runs_rules=True,
)
