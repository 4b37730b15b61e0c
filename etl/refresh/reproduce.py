"""Rebuild a run, away from the project, from nothing but its record and the archive."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from tunaprep.etl.compare.runs import Change, changes
from tunaprep.etl.compare.tables import Agreement, compare_tables
from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.refresh.build import build_run
from tunaprep.etl.refresh.given import are_large
from tunaprep.etl.refresh.provenance import software_versions, stored_provenance
from tunaprep.etl.refresh.restore import restore_run
from tunaprep.etl.refresh.step import Step, unseen
from tunaprep.etl.warehouse.connect import Connection, drafting, quote_name
from tunaprep.etl.warehouse.migrate import columns_of_format, known_formats, migrate
from tunaprep.etl.warehouse.read import find_run, open_published
from tunaprep.etl.warehouse.views import create_latest_views
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Column, Role, Table
from tunaprep.schemas.tables.runs import GATE_CHECKS, LABELS, NOTICES, RUN_INPUTS, RUN_OUTPUTS, RUNS

_NOT_COMPARED = (RUNS, RUN_INPUTS, RUN_OUTPUTS, LABELS, GATE_CHECKS, NOTICES)  # gates depend on the run before
_WORDING = {
    "findings": ("detail",),
    "reporting_groups": ("prior_source",),
    "reporting_priors": ("source",),
    "rules": ("description", "threshold", "threshold_source", "can_exclude"),
    "unreadable_cells": ("problem",),
}
_COMPARED_ROWS = {"rules": "findings > 0"}  # a later release may have more rules


@dataclass(frozen=True)
class Reproduction:
    run_id: int
    software: list[Change]
    tables: list[Agreement]


def reproduce(project: Project, run: str, step: Step = unseen, into: Path | None = None) -> Reproduction:
    if into and into.exists() and any(into.iterdir()):
        raise InputError(f"{into} already holds files. Choose a new folder.")
    with (
        open_published(project) as published,
        nullcontext(into) if into else TemporaryDirectory(prefix="tunaprep-") as folder,
    ):
        run_id = find_run(published, run)
        with step("Restore the inputs"):
            restored, former_paths = restore_run(project, published, run_id, Path(folder).absolute())
        scratch = restored.project
        with drafting(scratch.warehouse, is_small=not are_large(restored.given)) as connection:
            migrate(scratch.warehouse)
            create_latest_views(connection)
            build_run(restored, scratch, connection, step)
            with step("Compare the results"):
                agreements = [
                    compare_tables(
                        table.name,
                        _rows(published, table, columns, run_id, {}),
                        _rows(connection, table, columns, run_id, former_paths),
                    )
                    for table, columns in _compared_columns(published, run_id)
                ]
        software = changes(json.loads(stored_provenance(published, run_id).software), software_versions())
    return Reproduction(run_id, software, agreements)


def _compared_columns(published: Connection, run_id: int) -> Iterator[tuple[Table, list[Column]]]:
    """The results, as far as the run's own release had them. Sentences for a reader are no results."""
    [(made_in,)] = published.sql(f"select warehouse_format from results.runs where run_id = {run_id:d}").fetchall()
    formats = known_formats()
    had = None if made_in == formats[-1] else columns_of_format(made_in or formats[0])
    for table in tables(Role.RESULT).values():
        if table not in _NOT_COMPARED and (had is None or table.name in had):
            results = (column for column in table.stored_columns if column.name not in _WORDING.get(table.name, ()))
            yield table, [column for column in results if had is None or column.name in had[table.name]]


def _rows(
    connection: Connection, table: Table, columns: Sequence[Column], run_id: int, former_paths: Mapping[str, str]
) -> pd.DataFrame:
    """A result may quote a setting's path, and there the run's own path is put back in place of its copy's."""
    names = ", ".join(quote_name(column.name) for column in columns)
    wanted = _COMPARED_ROWS.get(table.name, "true")
    frame = connection.sql(f"select {names} from {table.qualified_name} where run_id = {run_id:d} and {wanted}").df()
    for column in (column.name for column in columns if column.kind == "text"):
        for copy, former in former_paths.items():
            frame[column] = frame[column].astype("str").str.replace(copy, former, regex=False)
    return frame
