"""Return a warehouse's empty blocks to the disk. DuckDB reuses them, but only a fresh copy is smaller."""

from pathlib import Path
from typing import Any

import duckdb

from tunaprep.etl.errors import lack_of_room
from tunaprep.etl.warehouse.connect import Connection, drafting, quote_name, quote_text

# Without the text of views and macros, which DuckDB may spell differently in a copy.
_CATALOGUE = """
select 'table', schema_name, table_name, sql, comment, database_name from duckdb_tables()
union all select 'view', schema_name, view_name, null, comment, database_name from duckdb_views()
union all select 'index', schema_name, index_name, sql, comment, database_name from duckdb_indexes()
union all select 'sequence', schema_name, sequence_name, sql, null, database_name from duckdb_sequences()
union all select 'type', schema_name, type_name, labels::text, comment, database_name from duckdb_types()
union all select 'macro', schema_name, function_name, parameters::text, comment, database_name from duckdb_functions()
order by all
"""


def compact(path: Path) -> str | None:
    """Rewrite the file with everything in it. If something cannot be copied, leave it as it is and say why."""
    fresh = path.parent / "compact" / path.name
    fresh.parent.mkdir()
    try:
        with drafting(fresh) as connection:
            connection.execute(f"attach {quote_text(str(path))} as former (read_only)")
            connection.execute(f"copy from database former to {quote_name(path.stem)} (schema)")
            _copy_rows(connection)
            listed = connection.sql(_CATALOGUE).fetchall()
            if lost := _entries(listed, "former") - _entries(listed, path.stem):
                kind, schema, name, *_ = min(lost, key=str)
                return f"the {kind} {schema}.{name} would have changed"
            connection.execute("detach former")
    except duckdb.Error as error:
        if lack_of_room(error):
            raise
        return str(error).partition("\n")[0]
    if fresh.stat().st_size < path.stat().st_size:
        fresh.replace(path)
    return None


def _entries(listed: list[tuple[Any, ...]], database: str) -> set[tuple[Any, ...]]:
    return {entry[:-1] for entry in listed if entry[-1] == database}


def _copy_rows(connection: Connection) -> None:
    # In order of creation, which foreign keys need; COPY FROM DATABASE takes no heed of them.
    found = connection.sql(
        """
        select schema_name, table_name, list((column_name, column_default is not null) order by column_index)
        from duckdb_tables() inner join duckdb_columns() using (database_name, schema_name, table_name, table_oid)
        where database_name = 'former' group by schema_name, table_name, table_oid order by table_oid
        """
    ).fetchall()
    for schema, name, columns in found:
        table = f"{quote_name(schema)}.{quote_name(name)}"
        stored = ", ".join(
            quote_name(column)
            for column, has_default in columns
            if not (has_default and _is_generated(connection, table, column))
        )
        connection.execute(f"insert into {table} ({stored}) select {stored} from former.{table}")


def _is_generated(connection: Connection, table: str, column: str) -> bool:
    """The catalogue does not tell a generated column from one with a default, but an insert does."""
    try:
        connection.execute(f"insert into {table} ({quote_name(column)}) select null where false")
    except duckdb.BinderException:
        return True
    return False
