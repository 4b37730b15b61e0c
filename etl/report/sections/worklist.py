"""What to mend first, the repairs that are suggested, and the fixes that the run used."""

from tunaprep.etl.report.blocks import Bar, Remarked, Section, Table, section
from tunaprep.etl.report.charts.svg import BLUE
from tunaprep.etl.report.review import REVIEW_PAGE
from tunaprep.etl.report.run import ReportedRun, Row
from tunaprep.etl.report.wording import ARROW, number, words

_BATCHES = 15


def task(batch: Row) -> str:
    fleet = " ".join(filter(None, (batch.flag, batch.gear)))
    source = [
        f"from {fleet}" if fleet else "",
        f"unloaded in {batch.unloading_location}" if batch.unloading_location else "",
        f"{'released' if batch.year_of == 'release' else 'caught'} in {batch.year}" if batch.year else "",
    ]
    return f"Mend the {words(batch.field)} of recoveries {', '.join(filter(None, source))}".strip()


def build(run: ReportedRun) -> Section | None:
    return section(
        "worklist",
        "Worklist",
        "Unusable recoveries, in batches that one enquiry might mend, and repairs that the data suggest."
        " Nothing is changed until it is in inputs/fixes.csv. Decide on repairs in review.html, and ask the ports with"
        " 'tunaprep export worklist'.",
        [_batches(run), _repairs(run), _fixes(run)],
        [run.file_name("worklist"), run.file_name("suggestions"), *([REVIEW_PAGE] if run.published else [])],
    )


def _batches(run: ReportedRun) -> Table:
    batches = run.rows(f"select *, count(*) over () as out_of from {{worklist}} order by rank limit {_BATCHES}")
    greatest = max([1, *(batch.effective_releases_gained for batch in batches)])
    return Table(
        "What mending would win",
        ["Rank", "Assessment", "Mend", "Flag", "Gear", "Port", "Year", "Recoveries", "Effective releases won", ""],
        [
            (
                *(batch.rank, batch.assessment, words(batch.field), batch.flag, batch.gear, batch.unloading_location),
                f"{batch.year}{'*' if batch.year_of == 'release' else ''}" if batch.year else None,
                batch.recoveries,
                number(batch.effective_releases_gained, sign="+"),
                Bar([(batch.effective_releases_gained / greatest, BLUE)]),
            )
            for batch in batches
        ],
        "The gain is that of mending the batch alone. Batches that need only one field come first."
        " The year is that of recovery or, with *, of release.",
        most=_BATCHES,
        out_of=batches[0].out_of if batches else 0,
    )


def _repairs(run: ReportedRun) -> Table:
    examples = run.rows(
        """
        select *,
            count(*) filter (confidence = 'confident') over kind as confident,
            count(*) filter (confidence = 'possible') over kind as possible
        from {suggestions}
        window kind as (partition by input_table, repair)
        qualify row_number() over (partition by input_table, repair order by confidence, record_id) = 1
        order by confident desc, possible desc, input_table, repair
        """
    )
    return Table(
        "Suggested repairs",
        ["Supposed fault", "Confident", "Possible", "An example, with its evidence"],
        [
            (
                *(Remarked(words(row.repair), f"in {words(row.input_table)}"), row.confident, row.possible),
                Remarked(row.record + ARROW + row.change, f"{_place(row)}. {row.evidence}"),
            )
            for row in examples
        ],
    )


def _fixes(run: ReportedRun) -> Table:
    fixes = run.rows(
        f"select * exclude (reason), {run.free_text('reason')} from {{fixes}} order by outcome <> 'unmatched', fix_id"
    )
    unmatched = sum(fix.outcome == "unmatched" for fix in fixes)
    return Table(
        f"Fixes: {len(fixes) - unmatched:,} used, {unmatched:,} that match nothing",
        ["Outcome", "Records", "Fix, with its reason"],
        [
            (
                *(fix.outcome, fix.records),
                Remarked(fix.record + ARROW + _deed(fix), f"{_place(fix)}. {fix.reason}"),
            )
            for fix in fixes
        ],
        "Those that match nothing come first. All are in latest.fixes.",
        most=_BATCHES,
        folded=not unmatched,
    )


def _deed(fix: Row) -> str:
    return fix.change or (f"accept {fix.accept}" if fix.accept else f"reject {fix.reject}")


def _place(row: Row) -> str:
    return row.source_file + ("" if row.source_row is None else f", row {row.source_row}")
