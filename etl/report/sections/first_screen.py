"""Can I use this run, what changed, and what should I fix first?"""

from dataclasses import dataclass
from typing import NamedTuple

from tunaprep.etl.compare import Comparison
from tunaprep.etl.notices.ranking import Notice
from tunaprep.etl.report.run import ReportedRun, grouped
from tunaprep.etl.report.sections import changes, notices, worklist
from tunaprep.etl.report.wording import counted, number, percent, share_of, words

_SHOWN = 3


class Verdict(NamedTuple):
    tone: str  # good, care or stop
    headline: str
    explanation: str


class Tile(NamedTuple):
    value: str
    label: str
    detail: str


class Task(NamedTuple):
    action: str
    gain: str
    anchor: str


@dataclass(frozen=True)
class FirstScreen:
    verdict: Verdict
    failed_gates: list[str]
    warnings: list[Notice]
    tiles: list[Tile]
    previous_run: int | None
    changes: list[str]
    tasks: list[Task]


def first_screen(run: ReportedRun, comparison: Comparison | None) -> FirstScreen:
    gates = run.rows("select passed, message from {gate_checks} order by gate, subject")
    failed = [gate.message for gate in gates if not gate.passed]
    warnings = [first for first, *_ in notices.ranked_kinds(run) if first.level == "warning"]
    return FirstScreen(
        verdict=_verdict(run, len(gates), len(failed), len(warnings)),
        failed_gates=failed,
        warnings=warnings,
        tiles=[*_tag_tiles(run), *_catch_tiles(run), *_finding_tiles(run)],
        previous_run=comparison.before if comparison else None,
        changes=changes.headlines(run, comparison) if comparison else [],
        tasks=_tasks(run),
    )


def _verdict(run: ReportedRun, checks: int, failed: int, warnings: int) -> Verdict:
    failures = f"It failed {failed:,} of {counted(checks, 'gate check')}"
    if not run.published:
        return Verdict(
            "stop",
            "No. It was not published.",
            f"{failures}, so the warehouse and exports are unchanged. Mend the inputs or change the limit in [gates];"
            " if the run is right as it is, use tunaprep refresh --accept.",
        )
    if failed:
        return Verdict("stop", "Only with care.", f"{failures}, but was accepted by hand and published.")
    if empty := _left_with_nothing(run):
        return Verdict("stop", "Not all of it.", f"It was published, but no row is kept of: {', '.join(empty)}.")
    gates = f"It passed {counted(checks, 'gate check')}." if checks else "No quality gate was checked."
    if warnings:
        return Verdict("care", f"Yes, but read {counted(warnings, 'warning')}.", f"It was published. {gates}")
    return Verdict("good", "Yes.", f"It was published with no warning. {gates}")


def _left_with_nothing(run: ReportedRun) -> list[str]:
    emptied = run.rows(
        """
        select distinct input_table, assessment from {row_accounts} group by input_table, step, assessment
        having sum(row_count) > 0 and sum(if(outcome = 'kept', row_count, 0)) = 0 order by all
        """
    )
    return [words(table) + (f" for {assessment}" if assessment else "") for table, assessment in emptied]


def _tag_tiles(run: ReportedRun) -> list[Tile]:
    tiles = [
        Tile(share_of(usable, recoveries), "of recoveries are usable", f"{usable:,} of {recoveries:,} records")
        for usable, recoveries in run.rows("select usable, recoveries from {usability} where breakdown = 'all'")
    ]
    [(released, effective)] = run.rows(
        "select sum(released), fsum(effective_releases) from {programme_totals} where stands_for_species"
    )
    if released:
        tiles.append(Tile(number(effective), "effective releases", f"from {released:,} fish that are kept"))
    return tiles


def _catch_tiles(run: ReportedRun) -> list[Tile]:
    [(total, adjusted)] = run.rows(
        "select fsum(skj_t + yft_t + bet_t), fsum(if(status = 'adjusted', skj_t + yft_t + bet_t, 0))"
        " from {adjusted_catch}"
    )
    if not total:
        return []
    return [Tile(percent(adjusted / total), "of the catch is adjusted", f"{number(total)} t by purse seine")]


def _finding_tiles(run: ReportedRun) -> list[Tile]:
    [(rules, errors, warnings)] = run.rows(
        "select count(*), sum(if(severity = 'error', findings, 0)), sum(if(severity = 'warning', findings, 0))"
        " from {rules}"
    )
    if not rules:
        return []
    doubts = f"and {counted(warnings, 'doubtful value')}"
    return [Tile(number(errors), "error found" if errors == 1 else "errors found", doubts)]


def _tasks(run: ReportedRun) -> list[Task]:
    repairs = run.rows(
        "select repair, count(*) as records from {suggestions} where confidence = 'confident'"
        " group by all order by records desc, repair"
    )
    tasks = []
    if repairs:
        total = counted(sum(records for _, records in repairs), "confident repair")
        kind = f"The commonest: {words(repairs[0].repair)} ({repairs[0].records:,})"
        tasks.append(Task(f"Check {total}", kind, "worklist"))
    # One enquiry serves every assessment that has a batch from the same source.
    batches = run.rows(
        f"""
        from (
            select *, min(rank) over (partition by field, flag, gear, unloading_location, year, year_of) as enquiry
            from {{worklist}}
        )
        qualify dense_rank() over (order by enquiry) <= {_SHOWN}
        order by rank
        """
    )
    for alike in grouped(batches, "enquiry").values():
        gains = ", ".join(f"{number(one.effective_releases_gained, sign='+')} {one.assessment}" for one in alike)
        tasks.append(Task(worklist.task(alike[0]), f"Effective releases: {gains}", "worklist"))
    commonest = run.rows(
        "select rule_id, description, findings from {rules} where findings > 0 and severity <> 'note'"
        f" order by severity, findings desc, rule_id limit {_SHOWN + 1 - len(tasks)}"
    )
    return tasks + [Task(rule.description, counted(rule.findings, "finding"), rule.rule_id) for rule in commonest]
