"""Bring a warehouse's result tables to this release's format."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import duckdb

from tunaprep import migrations
from tunaprep.etl.errors import InputError
from tunaprep.etl.warehouse.connect import Connection, connect, drafting

if TYPE_CHECKING:
    import sqlalchemy

MIGRATIONS = Path(migrations.__file__).parent


def known_formats() -> list[str]:
    """Revision identifiers, oldest first. They start the file names, which spares a query the import of Alembic."""
    return sorted(path.name.partition("_")[0] for path in MIGRATIONS.glob("versions/[0-9]*.py"))


def is_current(connection: Connection, path: Path) -> bool:
    """Whether the warehouse needs no migration. One from a newer release is refused."""
    try:
        stored = connection.execute("select version_num from results.alembic_version").fetchone()
    except duckdb.CatalogException:
        return False
    if stored and stored[0] not in known_formats():
        raise InputError(f"{path} has format {stored[0]}, from a newer release of tunaprep. Upgrade tunaprep.")
    return stored == (known_formats()[-1],)


@contextmanager
def sqlalchemy_connection(path: Path) -> Iterator["sqlalchemy.Connection"]:
    import sqlalchemy
    from duckdb_sqlalchemy import ConnectionWrapper

    # The dialect's own connection would have other options, and so could not share an open draft.
    engine = sqlalchemy.create_engine(
        "duckdb://", creator=lambda: ConnectionWrapper(connect(path)), poolclass=sqlalchemy.NullPool
    )
    try:
        with engine.begin() as connection:
            yield connection
    finally:
        engine.dispose()


def columns_of_format(revision: str) -> dict[str, list[str]]:
    """The result tables of a format, with their columns."""
    with (
        TemporaryDirectory(prefix="tunaprep-") as folder,
        drafting(path := Path(folder, "format.duckdb"), is_small=True) as connection,
    ):
        migrate(path, revision)
        listing = "select table_name, list(column_name) from duckdb_columns() where schema_name = 'results'"
        return dict(connection.sql(f"{listing} group by all").fetchall())


def migrate(path: Path, revision: str = "head") -> None:
    with connect(path) as connection:
        if is_current(connection, path):
            return
        connection.execute("create schema if not exists results")

    from alembic import command
    from alembic.config import Config

    with sqlalchemy_connection(path) as migrating:
        config = Config(attributes={"connection": migrating})
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        command.upgrade(config, revision)
