"""The files that every refresh writes to exports/."""

from pathlib import Path

from tunaprep.etl.exports.tag_file import tag_file_text
from tunaprep.etl.warehouse.connect import Connection


def write_exports(connection: Connection, run_id: int, folder: Path) -> list[Path]:
    assessments = connection.execute(
        "select distinct assessment from results.release_groups where run_id = ? order by all", [run_id]
    ).fetchall()
    written = []
    for (assessment,) in assessments:
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{assessment}.tag"
        path.write_text(tag_file_text(connection, run_id, assessment), encoding="utf-8", newline="\n")
        written.append(path)
    return written
