"""The schemas that hold only the newest run's work. What a user has put in them is left alone."""

import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager

import duckdb
import pandas as pd

from tunaprep.etl.warehouse.connect import Connection, quote_name
from tunaprep.etl.warehouse.frames import create_table
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role
from tunaprep.schemas.tables.runs import BUILT_RELATIONS

REBUILT_SCHEMAS = ("raw", "staging", "intermediate", "marts")
_WORTH_A_CHECKPOINT_ROWS = 50_000
_CHECKPOINT_PATIENCE_S = 2.0  # without one, the file only grows a little


@contextmanager
def rebuilding(connection: Connection, spared: Collection[str] = ()) -> Iterator[None]:
    """Drop what the last run built, apart from what is spared, and note what the block builds or leaves of it."""
    present = _relations(connection)
    ours = {(table.schema, name) for role in (Role.INPUT, Role.LOADED) for name, table in tables(role).items()}
    if (BUILT_RELATIONS.schema, BUILT_RELATIONS.name) in present:
        ours.update(connection.sql(f"select * from {BUILT_RELATIONS.qualified_name}").fetchall())
    schemas = [f"create schema if not exists {schema}" for schema in REBUILT_SCHEMAS]
    drops = [
        f"drop {kind} {schema}.{quote_name(name)}"
        for (schema, name), kind in present.items()
        if (schema, name) in ours and f"{schema}.{name}" not in spared
    ]
    connection.execute(f"begin; {'; '.join(schemas + drops)}; commit")
    if drops and not spared:  # frees the dropped tables' blocks, for the new ones to reuse
        connection.execute("checkpoint")
    yield
    built = sorted(_relations(connection).keys() - (present.keys() - ours))
    create_table(connection, BUILT_RELATIONS, pd.DataFrame(built, columns=BUILT_RELATIONS.column_names))


def discard(connection: Connection, table: str) -> None:
    """Drop a table that is about to be built again. The blocks of a large one are freed at once, for its successor."""
    try:
        [(rows,)] = connection.sql(f"select count(*) from {table}").fetchall()
    except duckdb.CatalogException:
        return
    connection.execute(f"drop table {table}")
    if rows >= _WORTH_A_CHECKPOINT_ROWS:
        _checkpoint_between_writes(connection)


def _checkpoint_between_writes(connection: Connection) -> None:
    """A forced one would bar new transactions, and hang if a thread began one while holding Python's lock."""
    deadline = time.monotonic() + _CHECKPOINT_PATIENCE_S
    while time.monotonic() < deadline:
        try:
            connection.execute("checkpoint")
        except duckdb.TransactionException:  # another thread is writing
            time.sleep(0.005)
        else:
            return


@contextmanager
def set_aside(connection: Connection, relations: Collection[str]) -> Iterator[None]:
    """Hide these from the block, whose SQL is the user's and must find only what it would in a first refresh."""
    listing = "select schema_name, table_name, index_name from duckdb_indexes()"
    away = [  # an index would prevent the renaming, and goes anyway whenever its table is built again
        f"drop index {schema}.{quote_name(index)}"
        for schema, table, index in connection.sql(listing).fetchall()
        if schema in REBUILT_SCHEMAS and f"{schema}.{table}" in relations
    ]
    back = []
    for number, ((schema, name), kind) in enumerate(_relations(connection).items()):
        if f"{schema}.{name}" in relations:
            away.append(f"alter {kind} {schema}.{name} rename to _aside_{number}")
            back.append(f"alter {kind} {schema}._aside_{number} rename to {name}")
    connection.execute(f"begin; {'; '.join(away)}; commit")
    yield
    connection.execute(f"begin; {'; '.join(back)}; commit")


def _relations(connection: Connection) -> dict[tuple[str, str], str]:
    rows = connection.execute(
        "select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table') from information_schema.tables"
        " where table_catalog = current_database() and list_contains(?, table_schema)",
        [list(REBUILT_SCHEMAS)],
    ).fetchall()
    return {(schema, name): kind for schema, name, kind in rows}
