"""Open a warehouse file, offline and with plain errors."""

from pathlib import Path

import duckdb

from tunaprep.etl.errors import BusyError, InputError

Connection = duckdb.DuckDBPyConnection

# profiles.yml gives dbt the same options: DuckDB shares an open file within a process only if they agree.
OFFLINE: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}


def connect(path: Path, *, read_only: bool = False) -> Connection:
    try:
        return duckdb.connect(path, read_only=read_only, config=OFFLINE)
    except duckdb.Error as error:
        if "lock" in str(error).lower() or "another process" in str(error):
            raise BusyError(f"{path} is open for writing in another program. Close it there, and try again.") from None
        raise InputError(f"{path} cannot be opened as a warehouse ({error}). Restore it from a backup.") from None


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    """For the few statements, such as COMMENT, that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
