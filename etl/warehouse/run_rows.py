"""Which rows belong to a run. Successive runs share one copy of a bulky table, and each stores only what it changes.

A row of result_store.X names its copy, the run that added it and the first run that no longer has it. results.X is a
view, which gives each run the rows of its copy that had been added by then, and not yet dropped. So runs must be stored
in the order of their numbers, and a copy is never changed but by the newest.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from tunaprep.etl.warehouse.connect import Connection, quote_name, quote_text
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import SQL_TYPES, STORE, Role, Table

if TYPE_CHECKING:
    import pyarrow

USES = f"{STORE}.uses"

_RUN_HAS_ROW = (
    "stored.stored_by = uses.stored_by and stored.run_id <= uses.run_id"
    " and (stored.dropped_by is null or uses.run_id < stored.dropped_by)"
)
_WORTH_COMPARING_BYTES = 262_144  # DuckDB's block, the least that it writes for any change to a table
_MOST_HELD_PER_ROW = 1.5  # a query reads the whole copy, so a new one is begun before dropped rows weigh on it


def add_rows(connection: Connection, table: Table, rows: "pyarrow.Table", run_id: int) -> None:
    """Add them to whatever the run has of this table."""
    if not table.is_bulky:
        insert_rows(connection, table, rows, run_id=run_id)
        return
    newest_use = f"select run_id, stored_by from {USES} where {_of(table)} order by run_id desc limit 1"
    last_run, copy = connection.execute(newest_use).fetchone() or (0, 0)
    if last_run == run_id:
        insert_rows(connection, table, rows, run_id=run_id, stored_by=copy)
        return
    if not (copy and rows.nbytes >= _WORTH_COMPARING_BYTES and _amend(connection, table, copy, rows, run_id)):
        copy = run_id
        insert_rows(connection, table, rows, run_id=run_id, stored_by=copy)
    connection.execute(f"insert into {USES} values ({quote_text(table.name)}, {run_id:d}, {copy:d})")


def insert_rows(connection: Connection, table: Table, rows: "pyarrow.Table", **same_in_all: int) -> None:
    if rows.num_rows:
        columns = ", ".join(["*", *(f"{value:d} as {name}" for name, value in same_in_all.items())])
        with _named(connection, "incoming", rows):
            connection.execute(f"insert into {table.stored_name} by name select {columns} from incoming")


def repeat_rows(connection: Connection, table: Table, earlier: int, run_id: int) -> None:
    """Give a run the rows that the one before it has."""
    holder, only = (USES, _of(table)) if table.is_bulky else (table.stored_name, "true")
    rows = f"select * replace ({run_id:d} as run_id) from {holder} where run_id = {earlier:d} and {only}"
    connection.execute(f"insert into {holder} {rows}")


def rows_of_run(table: Table, run_id_sql: str) -> str:
    """SQL for them. Filtered by a subquery, results.X would first spell out the rows of every run that shares them."""
    if not table.is_bulky:
        return f"select * from {table.qualified_name} where run_id = {run_id_sql}"
    return f"""
        select uses.run_id, stored.* exclude (run_id, stored_by, dropped_by)
        from {table.stored_name} as stored
        inner join (select * from {USES} where {_of(table)} and run_id = {run_id_sql}) as uses on {_RUN_HAS_ROW}
    """


def delete_runs(connection: Connection, run_ids: Sequence[int]) -> None:
    """Any but the newest. A shared row goes with the last run that has it."""
    removed = f"run_id in ({', '.join(f'{run_id:d}' for run_id in run_ids)})"
    connection.execute(f"delete from {USES} where {removed}")
    for table in tables(Role.RESULT).values():
        unused = f"not exists (from {USES} where {_of(table)} and {_RUN_HAS_ROW})"
        connection.execute(f"delete from {table.stored_name} as stored where {unused if table.is_bulky else removed}")


def _amend(connection: Connection, table: Table, copy: int, rows: "pyarrow.Table", run_id: int) -> bool:
    """Make the copy show these rows from this run on, unless too little of it would be of use."""
    counting = f"select count(*), count(dropped_by) from {table.stored_name} where stored_by = {copy:d}"
    [(held, dropped)] = connection.sql(counting).fetchall()
    room = _MOST_HELD_PER_ROW * rows.num_rows - held
    if room < 0:
        return False
    changes = _changes(connection, table, copy, rows)
    to_drop, to_add = (changes[times].to_numpy().sum() for times in ("_before", "_after"))
    adds_up = held - dropped - to_drop + to_add == rows.num_rows  # it does not if the copy holds a key twice
    if to_add > room or not adds_up:
        return False
    with _named(connection, "changes", changes):
        # In one transaction, since a checkpoint between the two would write a block for each.
        connection.execute(f"""
            begin;
            update {table.stored_name} as stored set dropped_by = {run_id:d}
            from changes where _before > 0 and {_current_in(copy)} and {_alike(table, "stored", "changes")};
            insert into {table.stored_name} by name
            select changes.* exclude (_before, _after), {run_id:d} as run_id, {copy:d} as stored_by
            from changes, unnest(range(_after)) order by all;
            commit
        """)
    return True


def _changes(connection: Connection, table: Table, copy: int, rows: "pyarrow.Table") -> "pyarrow.Table":
    """Each distinct row that the copy has too often or too seldom, with how often: _before, and _after."""
    names = [quote_name(name) for name in table.column_names]
    typed = (f"{name}::{SQL_TYPES[column.kind]} as {name}" for name, column in zip(names, table.columns, strict=True))
    # Counting takes longer than all the rest, and rows with a key do not repeat.
    times, grouped = ("1", "") if table.key else ("count(*)", "group by all")
    with _named(connection, "incoming", rows):
        return connection.execute(f"""
            with stored as (
                select {", ".join(names)}, {times} as _times
                from {table.stored_name} where {_current_in(copy)} {grouped}
            ),
            given as (select {", ".join(typed)}, {times} as _times from incoming {grouped})
            select {", ".join(f"coalesce(given.{name}, stored.{name}) as {name}" for name in names)},
                coalesce(stored._times, 0) as _before, coalesce(given._times, 0) as _after
            from stored full join given on {_alike(table, "stored", "given")}
            where _before <> _after
        """).to_arrow_table()


def _alike(table: Table, one: str, other: str) -> str:
    names = map(quote_name, table.column_names)
    return " and ".join(f"{one}.{name} is not distinct from {other}.{name}" for name in names)


def _of(table: Table) -> str:
    return f"table_name = {quote_text(table.name)}"


def _current_in(copy: int) -> str:
    return f"stored_by = {copy:d} and dropped_by is null"


@contextmanager
def _named(connection: Connection, name: str, rows: "pyarrow.Table") -> Iterator[None]:
    connection.register(name, rows)
    yield
    connection.unregister(name)
