"""The latest schema, and the descriptions stored beside tables."""

from collections.abc import Mapping

from tunaprep.etl.warehouse.connect import Connection, quote_name, quote_text
from tunaprep.etl.warehouse.run_rows import USES, rows_of_run
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import STORED_BY, Role, Table

_USES_COLUMNS = {
    "table_name": "A table of this schema.",
    "run_id": "A run that has rows in it.",
    "stored_by": STORED_BY.description,
}
_DESCRIBED = """
select schema_name, table_name, relations.comment, list((column_name, columns.comment) order by column_index)
from duckdb_columns() as columns
inner join (
    select database_name, schema_name, table_name, comment from duckdb_tables()
    union all
    select database_name, schema_name, view_name, comment from duckdb_views()
) as relations using (database_name, schema_name, table_name)
where database_name = current_database()
group by all
"""

# By schema and name: a relation's own description, and each column's name and description.
Descriptions = dict[tuple[str, str], tuple[str | None, list[tuple[str, str | None]]]]


def stored_descriptions(connection: Connection) -> Descriptions:
    return {row[:2]: row[2:] for row in connection.sql(_DESCRIBED).fetchall()}


def create_latest_views(connection: Connection) -> None:
    """A view that is replaced loses its descriptions, so one that has them all is as it was made."""
    connection.execute("create schema if not exists latest")
    described = stored_descriptions(connection)
    for table in tables(Role.RESULT).values():
        columns = column_descriptions(table)
        wanted = (table.description.strip(), list(columns.items()))
        if described.get(("latest", table.name)) == described.get((table.schema, table.name)) == wanted:
            continue
        newest = rows_of_run(table, "(select system.main.max(run_id) from results.runs)")
        connection.execute(f"create or replace view latest.{table.name} as {newest}")
        describe_table(connection, table)
        describe(connection, "view", f"latest.{table.name}", table.description, columns)
    describe(connection, "table", USES, "Which copy of a bulky table's rows each run uses.", _USES_COLUMNS)


def column_descriptions(table: Table) -> dict[str, str]:
    return {column.name: column.description for column in table.stored_columns}


def describe_table(connection: Connection, table: Table) -> None:
    sharing = {column.name: column.description for column in table.sharing_columns}
    describe(connection, "table", table.stored_name, table.description, column_descriptions(table) | sharing)
    if table.is_bulky:
        describe(connection, "view", table.qualified_name, table.description, column_descriptions(table))


def describe(connection: Connection, kind: str, relation: str, description: str, columns: Mapping[str, str]) -> None:
    """Store descriptions as comments, which SQL clients show."""
    statements = [f"comment on {kind} {relation} is {quote_text(description.strip()) if description else 'null'}"]
    statements += [
        f"comment on column {relation}.{quote_name(name)} is {quote_text(text)}" for name, text in columns.items()
    ]
    connection.execute(f"begin; {'; '.join(statements)}; commit")
