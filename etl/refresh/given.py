"""The files that a run is given, with their checksums. This module stays quick to import."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tunaprep.etl.errors import BusyError
from tunaprep.etl.project import Project
from tunaprep.etl.readers.discover import database_tables, files_by_section, snapshot_database
from tunaprep.etl.refresh.step import Step
from tunaprep.etl.settings.inputs import query_name
from tunaprep.etl.settings.load import refuse_undecided
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.archive import archived, pack
from tunaprep.etl.warehouse.files import Stamp, checksum, stamp

RULES = "rules"
_LARGE_BYTES = 20_000_000

Location = tuple[str | int, ...]


@dataclass(frozen=True)
class GivenFile:
    used_as: str  # the setting that leads to it, or RULES
    position: int
    name: str
    path: Path
    stamp: Stamp | None  # from before it was first read
    sha256: str
    size_bytes: int


def take_snapshots(project: Project, settings: Settings, folder: Path, step: Step) -> dict[str, Path]:
    """Run each table's query once. From here on, its rows are a file like any other."""
    snapshots = {table: folder / f"{table}.csv" for table in database_tables(settings)}
    for table, target in snapshots.items():
        with step(f"Query {table}"):
            snapshot_database(project, settings, table, target)
    return snapshots


def given_files(project: Project, settings: Settings, snapshots: Mapping[str, Path]) -> list[GivenFile]:
    refuse_undecided(project, settings)
    found = [(query_name(table), 1, query_name(table), path) for table, path in snapshots.items()]
    for used_as, paths in _paths(project, settings).items():
        found += [(used_as, position, project.name_of(path), path) for position, path in enumerate(paths, start=1)]
    return [
        GivenFile(used_as, position, name, path, stamp(path), checksum(path), path.stat().st_size)
        for used_as, position, name, path in found
    ]


def are_large(given: Sequence[GivenFile]) -> bool:
    return sum(file.size_bytes for file in given) > _LARGE_BYTES


def snapshots_among(given: Sequence[GivenFile], settings: Settings) -> dict[str, Path]:
    paths = {file.used_as: file.path for file in given}
    return {table: paths[query_name(table)] for table in database_tables(settings)}


def refuse_if_changed(project: Project, settings: Settings, given: Sequence[GivenFile]) -> None:
    """A run's results must come from the very bytes that it records, not from a file that was half saved."""
    for file in given:
        if stamp(file.path) != file.stamp:
            raise _changed(file.name)
    now = {path for paths in _paths(project, settings).values() for path in paths}
    for path in sorted(now.difference(file.path for file in given)):
        raise _changed(project.name_of(path))


def pack_new(project: Project, draft: Project, given: Sequence[GivenFile]) -> None:
    """Compress into the draft's archive each file that the project's archive lacks."""
    for file in {file.sha256: file for file in given}.values():
        if not archived(project, file.sha256).exists() and not pack(file.path, file.sha256, draft):
            raise _changed(file.name)


def texts_in(document: Any, location: Location = ()) -> Iterator[tuple[Location, str]]:
    """Each text in the settings, and where it stands."""
    if isinstance(document, str):
        yield location, document
    elif isinstance(document, Mapping | list):
        for key, value in document.items() if isinstance(document, Mapping) else enumerate(document):
            yield from texts_in(value, (*location, key))


def key_of(location: Location) -> str:
    """As messages name it, with the entries of a list counted from 1."""
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in location).lstrip(".")


def _paths(project: Project, settings: Settings) -> dict[str, list[Path]]:
    paths = {f"inputs.{section}.path": found for section, found in files_by_section(project, settings).items()}
    paths[RULES] = sorted(path for path in project.rules.glob("[!.]*.sql") if path.is_file())
    # Any setting that names a file counts, so that regions, .ini files and settings yet to come cannot be missed.
    for location, text in texts_in(settings.model_dump(mode="json", exclude={"inputs"})):
        if os.path.isfile(project.root / text):  # noqa: PTH113 - pathlib's fails on a text too long for a name
            paths[key_of(location)] = [project.root / text]
    return paths


def _changed(name: str) -> BusyError:
    return BusyError(f"{name} changed while it was being read, so nothing was published. Try again when it is saved.")
