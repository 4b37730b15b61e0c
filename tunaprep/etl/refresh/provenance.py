"""The record of what a run was given, by which a refresh knows that nothing has changed."""

import hashlib
import json
import platform
import re
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from functools import cache
from importlib.metadata import requires, version
from pathlib import Path

import tunaprep
from tunaprep.etl.refresh.given import GivenFile
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.connect import Connection


@dataclass(frozen=True)
class Provenance:
    """Three JSON documents, as results.runs holds them."""

    inputs: str
    settings: str
    software: str

    def changes_from(self, earlier: "Provenance") -> list[str]:
        pairs = zip(fields(self), astuple(self), astuple(earlier), strict=True)
        return [part.name for part, now, then in pairs if now != then]


def provenance_of(settings: Settings, given: Sequence[GivenFile]) -> Provenance:
    return Provenance(
        inputs=json.dumps({file.name: file.sha256 for file in given}),
        settings=settings.model_dump_json(),  # never the file itself, which may hold a password
        software=json.dumps(software_versions()),
    )


def stored_provenance(connection: Connection, run_id: int) -> Provenance:
    # No bound parameter, which would make DuckDB import pandas.
    [row] = connection.sql(
        f"select input_checksums, settings, software_versions from results.runs where run_id = {run_id:d}"
    ).fetchall()
    return Provenance(*row)


@cache
def software_versions() -> dict[str, str]:
    needed = (requirement for requirement in requires("tunaprep") or () if ";" not in requirement)
    libraries = sorted(re.split(r"[^\w.-]", requirement)[0] for requirement in needed)
    return {
        "tunaprep": tunaprep.__version__,
        "tunaprep_source": source_checksum(Path(tunaprep.__file__).parent),
        "python": platform.python_version(),
    } | {name: version(name) for name in libraries}


def source_checksum(package: Path) -> str:
    """Of every file in the package, since an edited model changes results without changing the version number."""
    digest = hashlib.sha256()
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*") if path.is_file()}
    for name, path in sorted(files.items()):
        if not any(part.startswith(".") or part == "__pycache__" for part in name.split("/")):
            digest.update(name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:16]
