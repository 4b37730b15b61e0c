"""Move frames into and out of the warehouse. Each is checked by pandera as it crosses."""

import threading

import pandas as pd
import pyarrow
from pandera.errors import SchemaError, SchemaErrors

from tunaprep.etl.errors import InvariantError
from tunaprep.etl.warehouse.connect import Connection, quote_name
from tunaprep.etl.warehouse.run_rows import add_rows, insert_rows
from tunaprep.etl.warehouse.views import describe_table
from tunaprep.schemas.checks import check, empty_frame
from tunaprep.schemas.table import SQL_TYPES, Table

_ROW_GROUP_ROWS = 122_880  # DuckDB's; it compresses batches of this size on several cores

_one_check_at_a_time = threading.Lock()  # pandera keeps the state of a validation in globals


def read_frame(connection: Connection, table: Table, relation: str | None = None) -> pd.DataFrame:
    """The table's columns in sorted order, so that no result depends on the order of input rows."""
    columns = ", ".join(map(quote_name, table.column_names))
    # No two rows agree as far as the last column of the key, so the columns after it need not be sorted.
    deciding = table.column_names[: max(map(table.column_names.index, table.key)) + 1] if table.key else ()
    order = ", ".join(map(quote_name, deciding)) or "all"
    query = f"select {columns} from {relation or table.qualified_name} order by {order}"
    rows = connection.execute(query).to_arrow_table()
    return _checked(rows.to_pandas(date_as_object=False), table) if rows.num_rows else empty_frame(table)


def create_table(connection: Connection, table: Table, frame: pd.DataFrame) -> None:
    columns = ", ".join(f"{quote_name(column.name)} {SQL_TYPES[column.kind]}" for column in table.stored_columns)
    connection.execute(f"create table {table.qualified_name} ({columns})")
    describe_table(connection, table)
    insert_rows(connection, table, _arrow(_checked(frame, table)))


def append_result(connection: Connection, table: Table, frame: pd.DataFrame, run_id: int) -> None:
    add_rows(connection, table, _arrow(_checked(frame, table)), run_id)


def copy_result(connection: Connection, table: Table, relation: str, run_id: int) -> None:
    add_rows(connection, table, _arrow(read_frame(connection, table, relation)), run_id)


def _arrow(frame: pd.DataFrame) -> pyarrow.Table:
    if frame.empty:  # most results of a small project, and slow to convert
        return pyarrow.table({})
    return pyarrow.Table.from_batches(
        pyarrow.Table.from_pandas(frame, preserve_index=False).to_batches(_ROW_GROUP_ROWS)
    )


def _checked(frame: pd.DataFrame, table: Table) -> pd.DataFrame:
    try:
        with _one_check_at_a_time:
            return check(frame, table)
    except (SchemaError, SchemaErrors) as error:
        raise InvariantError(
            f"{table.qualified_name} broke its definition, so nothing was published. This is a bug in tunaprep:"
            f" {str(error)[:500]}"
        ) from error
