"""The main job: everything from the inputs to a published run and its files.

The heavy libraries are imported only once there is work for them, so that finding nothing to do is quick.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime

from tunaprep.etl.project import Project
from tunaprep.etl.quality.rule_inputs import FOLDER, snapshot_rule_inputs
from tunaprep.etl.readers.discover import stray_files
from tunaprep.etl.refresh.given import (
    RULES,
    GivenFile,
    are_large,
    given_files,
    pack_new,
    refuse_if_changed,
    take_snapshots,
)
from tunaprep.etl.refresh.provenance import provenance_of, stored_provenance
from tunaprep.etl.refresh.step import Step, unseen
from tunaprep.etl.refresh.summary import Status, Summary, summarise
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.archive import publish_archive
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.files import checksum, copy_access, stamp
from tunaprep.etl.warehouse.outputs import Outputs, clear_rejection, publish_rejection, record_outputs
from tunaprep.etl.warehouse.publish import Claim, claim
from tunaprep.etl.warehouse.read import newest_run, settle_publication


def refresh(project: Project, step: Step = unseen, *, force: bool = False, accept: bool = False) -> Summary:
    """force makes a new run and builds all of it afresh; accept publishes one though a gate fails."""
    finished = settle_publication(project)
    settings = load_settings(project)
    with claim(project) as claimed:
        given = given_files(project, settings, take_snapshots(project, settings, claimed.draft.inputs, step))
        given += _read_by_rules(claimed, given)
        if claimed.current and not force:
            newest = newest_run(claimed.current)
            if newest and not _changes(claimed.current, newest, settings, given):
                unread = [project.name_of(path) for path in stray_files(project, settings)]
                summary = replace(_keep(claimed, claimed.current, newest, given, step), unread=unread)
                return replace(summary, status=Status.PUBLISHED) if finished == newest else summary
        return _make_run(claimed, settings, given, step, accept, force)


def _read_by_rules(claimed: Claim, given: Sequence[GivenFile]) -> list[GivenFile]:
    rules = [file.path for file in given if file.used_as == RULES]
    paths = snapshot_rule_inputs(claimed.published, rules, claimed.draft.root) if claimed.published else []
    for path in paths:
        copy_access(claimed.project.warehouse, path, writable=True)  # its archived copy is then as confidential
    return [
        GivenFile(FOLDER, position, claimed.draft.name_of(path), path, stamp(path), checksum(path), path.stat().st_size)
        for position, path in enumerate(paths, start=1)
    ]


def _changes(connection: Connection, run_id: int, settings: Settings, given: Sequence[GivenFile]) -> list[str]:
    return provenance_of(settings, given).changes_from(stored_provenance(connection, run_id))


def _keep(claimed: Claim, published: Connection, run_id: int, given: Sequence[GivenFile], step: Step) -> Summary:
    """Make no new run, but mend whatever is missing or stale among the newest one's files."""
    project = claimed.project
    pack_new(project, claimed.draft, given)
    publish_archive(claimed.draft, project)
    clear_rejection(project)
    summary = summarise(published, run_id, Status.UNCHANGED)
    if Outputs(published).are_current(project):
        return summary
    with claimed.open_draft() as connection:
        outputs = _write_outputs(claimed, connection, run_id, step)
    return _publish(claimed, outputs, summary, step)


def _make_run(
    claimed: Claim, settings: Settings, given: Sequence[GivenFile], step: Step, accept: bool, force: bool
) -> Summary:
    started_at = datetime.now(UTC).replace(tzinfo=None)
    project, draft = claimed.project, claimed.draft
    opened = claimed.open_draft(is_small=not are_large(given))
    with ExitStack() as held, ThreadPoolExecutor() as meanwhile:
        packing = meanwhile.submit(pack_new, project, draft, given)
        with step("Copy the warehouse"):
            # Only if it needs no migration: two threads that both import libraries can deadlock.
            opening = meanwhile.submit(held.enter_context, opened) if claimed.current else None
            from tunaprep.etl.refresh.build import Run, build_run

            connection = opening.result() if opening else held.enter_context(opened)
        previous = newest_run(connection)
        run = Run((previous or 0) + 1, started_at, project, settings, given, force)
        changed = _changes(connection, previous, settings, given) if previous else []
        try:
            earlier_run = None if force or "software" in changed else previous
            build_run(run, draft, connection, step, earlier_run, is_sealed=claimed.is_sealed)
            packing.result()
            summary = replace(summarise(connection, run.run_id, Status.PUBLISHED), changed=changed)
            rejected = summary.failed_gates and not accept
            outputs = None if rejected else _write_outputs(claimed, connection, run.run_id, step)
        finally:
            refuse_if_changed(project, settings, given)  # also the true cause of any failure to read one
        if outputs is None:
            return _reject(claimed, connection, run.run_id, summary, step)
    return _publish(claimed, outputs, summary, step)


def _write_outputs(claimed: Claim, connection: Connection, run_id: int, step: Step) -> Outputs:
    with step("Write the exports"):
        from tunaprep.etl.exports.write import write_exports

        write_exports(connection, run_id, claimed.draft.exports)
    with step("Write the report"):
        from tunaprep.etl.report.write import write_report

        write_report(connection, run_id, claimed.draft.reports)
    record_outputs(connection, run_id, claimed.draft)
    return Outputs(connection)


def _publish(claimed: Claim, outputs: Outputs, summary: Summary, step: Step) -> Summary:
    """In this order, a kill leaves no run without its inputs, and no file of a run that was never published."""
    project = claimed.project
    with step("Publish"):
        claimed.prepare()
        if is_new := summary.status is Status.PUBLISHED:
            claimed.seal()
        publish_archive(claimed.draft, project)
        superseded = outputs.publish(claimed.draft, project, claimed.commit, is_new)
        clear_rejection(project)
    return replace(summary, written=[project.name_of(project.warehouse), *outputs.names], superseded=superseded)


def _reject(claimed: Claim, connection: Connection, run_id: int, summary: Summary, step: Step) -> Summary:
    from tunaprep.etl.refresh.rejection import write_rejection
    from tunaprep.etl.report.write import write_report

    with step("Explain the failed gates"):
        write_report(connection, run_id, claimed.draft.reports, published=False)
        write_rejection(connection, run_id, summary.failed_gates, claimed.draft.reports)
        written = publish_rejection(claimed.draft, claimed.project)
    return replace(summary, status=Status.REJECTED, run_id=None, written=written)
