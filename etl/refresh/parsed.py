"""Keep dbt's parse of its project in the user's cache, so that it is made once for each version of the software."""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from tempfile import NamedTemporaryFile

from dbt.contracts.graph.manifest import Manifest
from platformdirs import user_cache_path

from tunaprep.etl.refresh.provenance import software_versions, source_checksum
from tunaprep.etl.warehouse.files import checksum
from tunaprep.etl.warehouse.fingerprints import digest

_PARSERS = ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb")
_PARTS = ("nodes", "sources", "macros", "metadata")  # a whole manifest unpickles with its fields mixed up
_VERSIONS_KEPT = 12
_COMPILER = Path(__file__).with_name("dbt.py")  # it decides what the manifest holds


def parsed(project: Path, parse: Callable[[], Manifest]) -> Manifest:
    """The cache is only a saving: if it cannot be read or written, the project is parsed each time."""
    made_by = [software_versions()["python"], *map(version, _PARSERS)]
    name = digest(source_checksum(project), str(project), made_by, checksum(_COMPILER))
    try:
        path = user_cache_path("tunaprep", appauthor=False) / f"{name}.manifest"
    except (OSError, RuntimeError, ValueError):  # a scheduler's account may have no home folder
        return parse()
    with suppress(Exception):  # a damaged pickle can raise anything
        if _is_own(path):
            return Manifest(**pickle.loads(path.read_bytes()))
    manifest = parse()
    with suppress(OSError):
        _save(manifest, path)
    return manifest


def _is_own(path: Path) -> bool:
    """A pickle can run code, so one that another user could have written is not loaded."""
    status = path.stat()
    return not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


def _save(manifest: Manifest, path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with NamedTemporaryFile(dir=path.parent, suffix=".manifest", delete=False) as file:
        pickle.dump({part: getattr(manifest, part) for part in _PARTS}, file)
    Path(file.name).replace(path)
    for old in sorted(path.parent.glob("*.manifest"), key=lambda one: one.stat().st_mtime)[:-_VERSIONS_KEPT]:
        old.unlink()
