"""Remove old runs, and the archived inputs that only they used."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from tunaprep.etl.project import Project
from tunaprep.etl.warehouse.archive import unneeded
from tunaprep.etl.warehouse.compact import compact
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.publish import Claim, claim
from tunaprep.etl.warehouse.read import open_published
from tunaprep.etl.warehouse.run_rows import delete_runs


@dataclass(frozen=True)
class Pruned:
    removed: list[int]
    kept: list[int]
    archived_inputs: int  # copies that no kept run needs
    freed_bytes: int
    not_compacted: str | None  # why the warehouse is no smaller


def prune(project: Project, keep: int, keep_days: float = 0, *, dry_run: bool = False) -> Pruned:
    """Keep the newest runs, those of the last days, and every labelled one.

    The newest always stays, and a new run is numbered from it, so no number is ever used twice.
    """
    open_published(project).close()  # refuses a missing warehouse, and migrates an old one
    with claim(project) as claimed:
        assert claimed.current is not None
        removed, kept = _choose(claimed.current, max(keep, 1), keep_days)
        needed = claimed.current.execute(
            "select sha256 from results.run_inputs where list_contains(?, run_id)", [kept]
        ).fetchall()
        copies = unneeded(project, {sha256 for (sha256,) in needed})
        if dry_run:
            return Pruned(removed, kept, len(copies), 0, None)
        before = sum(path.stat().st_size for path in (project.warehouse, *copies))
        not_compacted = _delete(claimed, removed) if removed else None
        for path in copies:
            path.unlink()
        return Pruned(removed, kept, len(copies), max(before - project.warehouse.stat().st_size, 0), not_compacted)


def _choose(connection: Connection, keep: int, keep_days: float) -> tuple[list[int], list[int]]:
    runs = connection.sql(
        "select run_id, started_at, run_id in (select run_id from results.labels) from results.runs order by run_id"
    ).fetchall()
    now = datetime.now(UTC).replace(tzinfo=None)
    removed = [
        run_id
        for run_id, started_at, labelled in runs[:-keep]
        if not labelled and not (keep_days and (now - started_at) / timedelta(days=1) < keep_days)
    ]
    return removed, [run_id for run_id, *_ in runs if run_id not in removed]


def _delete(claimed: Claim, run_ids: list[int]) -> str | None:
    with claimed.open_draft() as connection:
        delete_runs(connection, run_ids)
    not_compacted = compact(claimed.draft.warehouse)
    claimed.publish()
    return not_compacted
