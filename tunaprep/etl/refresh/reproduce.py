"""Rebuild a run, away from the project, from nothing but its record and the archive."""

import json
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import reduce
from operator import getitem
from pathlib import Path, PurePosixPath, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from pydantic import ValidationError

from tunaprep.etl.compare.runs import Change, changes
from tunaprep.etl.compare.tables import Agreement, compare_tables
from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.refresh.build import Run, build_run
from tunaprep.etl.refresh.given import given_files, key_of, texts_in
from tunaprep.etl.refresh.provenance import software_versions, stored_provenance
from tunaprep.etl.refresh.step import Step, unseen
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.archive import unpack
from tunaprep.etl.warehouse.connect import Connection, connect
from tunaprep.etl.warehouse.migrate import migrate
from tunaprep.etl.warehouse.read import find_run, open_published
from tunaprep.etl.warehouse.views import create_latest_views
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role, Table
from tunaprep.schemas.tables.runs import GATE_CHECKS, LABELS, RUN_INPUTS, RUN_OUTPUTS, RUNS

_NOT_COMPUTED = (RUNS, RUN_INPUTS, RUN_OUTPUTS, LABELS, GATE_CHECKS)  # gates depend on the run before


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
            restored = _restore(project, published, run_id, Path(folder))
        scratch = restored.project
        migrate(scratch.warehouse)
        with connect(scratch.warehouse) as connection:
            create_latest_views(connection)
            build_run(restored, scratch, connection, step)
            with step("Compare the results"):
                agreements = [
                    compare_tables(table.name, _rows(published, table, run_id), _rows(connection, table, run_id))
                    for table in tables(Role.RESULT).values()
                    if table not in _NOT_COMPUTED
                ]
        software = changes(json.loads(stored_provenance(published, run_id).software), software_versions())
    return Reproduction(run_id, software, agreements)


def _rows(connection: Connection, table: Table, run_id: int) -> pd.DataFrame:
    return connection.execute(f"select * from {table.qualified_name} where run_id = ?", [run_id]).df()


def _restore(project: Project, published: Connection, run_id: int, folder: Path) -> Run:
    [(started_at, stored_settings)] = published.execute(
        "select started_at, settings from results.runs where run_id = ?", [run_id]
    ).fetchall()
    uses = published.execute(
        "select used_as, list((source_file, sha256) order by position) from results.run_inputs"
        " where run_id = ? group by all order by all",
        [run_id],
    ).fetchall()
    document = json.loads(stored_settings)
    former_names: dict[Path, str] = {}
    for number, (used_as, files) in enumerate(uses, start=1):
        places = _places(document, used_as, [name for name, _ in files], f"outside/{number}")
        for place, (name, sha256) in zip(places, files, strict=True):
            unpack(project, sha256, name, folder / place)
            former_names[folder / place] = name
    try:
        settings = Settings.model_validate(document)
    except ValidationError as error:
        raise InputError(
            f"This release cannot read the setting {key_of(error.errors()[0]['loc'])} of run {run_id}."
            " Install the release that made the run, which results.runs names."
        ) from None
    scratch = Project(folder, former_names)
    return Run(run_id, started_at, scratch, settings, given_files(scratch, settings))


def _places(document: dict[str, Any], used_as: str, names: Sequence[str], spare: str) -> Sequence[str]:
    """Where to restore the files of one use. A setting that leads out of the project is pointed at their copies."""
    location, text = next((found for found in texts_in(document) if key_of(found[0]) == used_as), ((), ""))
    if not any(map(_leads_outside, (text, *names))):
        return names
    if not location:
        raise InputError(f"The record of {used_as} names a file outside the project, but no setting leads there.")
    places = [f"{spare}/{position:05}/{PurePosixPath(name).name}" for position, name in enumerate(names, start=1)]
    *section, key = location
    reduce(getitem, section, document)[key] = places[0] if len(places) == 1 else f"{spare}/*/*"  # type: ignore[arg-type]
    return places


def _leads_outside(text: str) -> bool:
    path = PureWindowsPath(text)  # which understands both systems' paths
    return bool(path.anchor) or ".." in path.parts or path.parts[:1] == ("~",)
