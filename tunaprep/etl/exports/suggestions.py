"""Suggested repairs in the form of fixes.csv, ready to be checked and copied there."""

from pathlib import Path

from tunaprep.etl.exports.spreadsheets import write_csv
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.schemas.tables.quality import FIXES

_FILES = {"confident": "suggested_fixes.csv", "possible": "possible_fixes.csv"}


def write_suggestions(connection: Connection, run_id: int, folder: Path) -> list[Path]:
    """One file for each confidence, written even when empty so that an older one cannot be taken for it.

    Every cell begins with a word of ours, so a spreadsheet neither runs it nor turns a tag into a number.
    """
    folder.mkdir(parents=True, exist_ok=True)
    for confidence, name in _FILES.items():
        rows = connection.execute(
            """
            select input_table, record, change, null as accept,
                'Suggested (' || confidence || '): ' || min(evidence) as reason
            from results.suggestions
            where run_id = ? and confidence = ?
            group by input_table, repair, record, change, confidence
            order by input_table, repair, record, change
            """,
            [run_id, confidence],
        ).fetchall()
        with (folder / name).open("w", encoding="utf-8-sig", newline="") as file:
            write_csv(file, FIXES.column_names, rows)
    return [folder / name for name in _FILES.values()]
