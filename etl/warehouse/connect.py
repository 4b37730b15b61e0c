"""Open a warehouse file, offline and with plain errors."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from tunaprep.etl.errors import BusyError, InputError, StorageError
from tunaprep.etl.warehouse.files import is_held_open

Connection = duckdb.DuckDBPyConnection

# profiles.yml gives dbt the same options: DuckDB shares an open file within a process only if they agree.
OFFLINE: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}

READING_SCHEMA = "results"  # the first place where a read-only connection looks for a name

_HELD = ("Could not set lock", "another process", "already open in", "different configuration", "file handle conflict")


def connect(path: Path, *, read_only: bool = False) -> Connection:
    with _opening(path):
        return _attached_read_only(path) if read_only else _writable(path)


@contextmanager
def _opening(path: Path) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, UnicodeDecodeError) as error:  # Windows' own words may come in a code page
        said = str(error)
        if any(words in said for words in _HELD) or is_held_open(path):
            holder = re.search(r"[^\s/\\]+ \(PID \d+\)", said)
            raise BusyError(
                f"{path} is open for writing in {holder[0] if holder else 'another program'}."
                " Close it there, or open it read-only, and try again."
            ) from None
        if "Permission denied" in said or "Access is denied" in said:
            raise StorageError(f"{path} cannot be opened: permission is denied. Check its permissions.") from None
        if "database file with version number" in said:
            raise InputError(f"{path} was written by a newer release of DuckDB. Upgrade tunaprep.") from None
        raise InputError(f"{path} cannot be opened as a warehouse ({error}). Restore it from a backup.") from None


@contextmanager
def drafting(path: Path, *, is_small: bool = False) -> Iterator[Connection]:
    """For a file that is thrown away unless the block ends well. Other connections of this process share it meanwhile.

    It keeps no log, which spares the disk a flush for each statement. Do not also ask for a newer storage version,
    though it is more compact: the file does not record 1.1, and the next client to write then damages its indexes.
    """
    name = quote_name(path.stem)
    with connect(path) as connection:
        with _opening(path):
            connection.execute(  # only ATTACH takes this option
                f"attach ':memory:' as meanwhile; use meanwhile; detach {name};"
                f" attach {quote_text(str(path))} as {name} (recovery_mode 'no_wal_writes');"
                f" use {name}; detach meanwhile; pragma disable_checkpoint_on_shutdown"
            )
        if is_small:  # handing a short statement to another thread takes longer than running it
            connection.execute("set threads = 1")
        yield connection
        # One made by closing would fail in silence. Without the pragma, DuckDB sees no need of one for rows that were
        # committed during the last, and they are lost.
        connection.execute("pragma force_checkpoint; checkpoint")


def _writable(path: Path) -> Connection:
    connection = duckdb.connect(path, config=OFFLINE)
    # A catalogue that is saved in part has loose ends, over which clients before DuckDB 1.4.2 refuse the whole file.
    return connection.execute("set experimental_metadata_reuse = false")


def _attached_read_only(path: Path) -> Connection:
    """In an engine of its own. Connecting by path would join any that this process has open, and show its old run."""
    connection = duckdb.connect(config=OFFLINE | {"temp_directory": f"{path}.tmp"})
    try:
        name = quote_name(path.stem)
        connection.execute(f"attach {quote_text(str(path))} as {name} (type duckdb, read_only); use {name}")
        with suppress(duckdb.CatalogException):  # DuckDB's own functions then come before a user's macros
            connection.execute(f"set search_path = {quote_text(f'{name}.{READING_SCHEMA},system.main')}")
    except BaseException:
        connection.close()
        raise
    return connection


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    """For the few statements, such as COMMENT, that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
