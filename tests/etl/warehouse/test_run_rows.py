"""Whatever is stored, kept and pruned, each run shows exactly the rows that it was given."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.support import copy_project
from tunaprep.etl.exports.write import write_exports
from tunaprep.etl.report.write import write_report
from tunaprep.etl.warehouse import run_rows
from tunaprep.etl.warehouse.frames import append_result
from tunaprep.etl.warehouse.migrate import migrate
from tunaprep.etl.warehouse.run_rows import delete_runs, repeat_rows, rows_of_run
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import SQL_TYPES, Column, Role, Table

# Few values, so that rows repeat, and of those the ones that are most easily taken for each other.
VALUES = {
    Column("name", "text", ""): [None, "", "a", "A"],
    Column("fish", "integer", ""): [None, 0, 2**53 + 1],
    Column("rate", "real", ""): [None, 0.1, np.nextafter(0.1, 1)],
    Column("day", "date", ""): [None, date(2020, 1, 1)],
    Column("draws", "reals", ""): [(), (1.0,), (1.0, 2.0), (2.0, 1.0)],
}
PLAIN = Table("plain", Role.RESULT, "", tuple(VALUES), is_bulky=True)
KEYED = replace(PLAIN, name="keyed", key=("name", "fish", "rate", "day"))


@pytest.fixture(scope="module")
def view_of_recoveries(tmp_path_factory):
    migrate(path := tmp_path_factory.mktemp("format") / "empty.duckdb")
    with duckdb.connect(path) as connection:
        return connection.sql("select sql from duckdb_views() where view_name = 'recoveries'").fetchone()[0]


@pytest.fixture
def warehouse(view_of_recoveries, monkeypatch):
    """Two invented tables, behind the view that the migrations make."""
    monkeypatch.setattr(run_rows, "_WORTH_COMPARING_BYTES", 1)
    monkeypatch.setattr(run_rows, "tables", lambda _: {table.name: table for table in (PLAIN, KEYED)})
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.execute("create schema results; create schema result_store")
        connection.execute("create table result_store.uses (table_name text, run_id bigint, stored_by bigint)")
        for table in (PLAIN, KEYED):
            columns = (f"{one.name} {SQL_TYPES[one.kind]}" for one in table.stored_columns + table.sharing_columns)
            connection.execute(f"create table {table.stored_name} ({', '.join(columns)})")
            connection.execute(view_of_recoveries.replace("recoveries", table.name))
        yield connection


def store(connection, rows, run_id, table=PLAIN):
    frame = pd.DataFrame(rows, columns=table.column_names, dtype=object)
    append_result(connection, table, frame.assign(draws=[np.array(one, float) for one in frame["draws"]]), run_id)


def shown(connection, table=PLAIN, run_id=None):
    rows = connection.sql(
        rows_of_run(table, f"(select {run_id})") if run_id else f"from {table.qualified_name}"
    ).fetchall()
    return Counter((*cells, tuple(draws)) for *cells, draws in rows)


def of_runs(given):
    return Counter((run_id, *row) for run_id, rows in given.items() for row in rows)


def held(connection, table=PLAIN):
    """How many rows each run has left in the store, by copy."""
    return connection.sql(
        f"select stored_by, run_id, count(*) from {table.stored_name} group by all order by all"
    ).fetchall()


def numbered(*numbers):
    return [("a", number, 0.5, None, (1.0,)) for number in numbers]


def edited(rows, rng):
    rows = list(rows)
    for _ in range(rng.choice([0, 1, 1, 2, 3, 30]) if rows else 12):
        other = tuple(rng.choice(values) for values in VALUES.values())
        if not rows or rng.random() < 0.3:
            rows.append(other)
            continue
        row, cell = rows.pop(rng.randrange(len(rows))), rng.randrange(len(other))
        rows += rng.choice([[], [row, row], [(*row[:cell], other[cell], *row[cell + 1 :])]])
    return rng.sample(rows, len(rows))


@pytest.mark.parametrize(("table", "seed"), [(PLAIN, 1), (KEYED, 3)], ids=["plain", "keyed"])
def test_each_run_shows_its_own_rows_after_any_versions_and_prunes(warehouse, table, seed):
    rng, given, rows, amended = random.Random(seed), {}, [], 0
    for run_id in range(1, 31):
        [step] = rng.choices(["edit", "in two parts", "keep", "empty", "unwritten"], [12, 2, 3, 1, 1])
        assert not shown(warehouse, table, run_id)
        if step == "keep":
            repeat_rows(warehouse, table, run_id - 1, run_id)
            given[run_id] = given.get(run_id - 1, [])
        elif step in ("empty", "unwritten"):
            given[run_id] = []
            if step == "empty":
                store(warehouse, [], run_id, table)
        else:
            rows = edited(rows, rng)
            given[run_id] = rows = list({row[:-1]: row for row in rows}.values()) if table.key else rows
            for part in [rows] if step == "edit" else [rows[2:], rows[:2]]:
                store(warehouse, part, run_id, table)
        amended += any(copy < added_by == run_id for copy, added_by, _ in held(warehouse, table))
        if removed := [earlier for earlier in given if earlier < run_id and rng.random() < 0.1]:
            delete_runs(warehouse, removed)
            given = {earlier: its_rows for earlier, its_rows in given.items() if earlier not in removed}
        assert shown(warehouse, table) == of_runs(given), (run_id, step)
        assert shown(warehouse, table, run_id) == of_runs({run_id: given[run_id]})
    assert amended >= 3
    delete_runs(warehouse, range(1, 30))
    assert sum(count for *_, count in held(warehouse, table)) == len(given[30])


def test_a_key_that_one_run_was_given_twice_is_not_passed_on(warehouse):
    rows = numbered(*range(10))
    for run_id, part in [(1, rows), (1, rows[:1]), (2, rows)]:
        store(warehouse, part, run_id, KEYED)
    assert shown(warehouse, KEYED) == of_runs({1: rows + rows[:1], 2: rows})


def test_a_run_stores_only_what_changed_and_a_prune_deletes_only_what_no_run_has(warehouse):
    for run_id, first in enumerate([0, 100, 200, 200], start=1):
        store(warehouse, numbered(first, *range(1, 10)), run_id)
    assert held(warehouse) == [(1, 1, 10), (1, 2, 1), (1, 3, 1)]
    delete_runs(warehouse, [2, 3])
    assert held(warehouse) == [(1, 1, 10), (1, 3, 1)]
    delete_runs(warehouse, [1])
    assert held(warehouse) == [(1, 1, 9), (1, 3, 1)]


def test_a_new_copy_is_begun_before_dropped_rows_outnumber_half_the_others(warehouse):
    for run_id, first in enumerate([0, 3, 5, 6], start=1):
        store(warehouse, numbered(*range(first, first + 10)), run_id)
    assert held(warehouse) == [(1, 1, 10), (1, 2, 3), (1, 3, 2), (4, 4, 10)]
    assert warehouse.sql("select max(dropped_by) from result_store.plain").fetchall() == [(3,)]


def test_threads_store_different_tables_at_once(warehouse):
    versions = {run_id: numbered(*range(run_id, run_id + 20)) for run_id in range(1, 6)}

    def store_all(table):
        with warehouse.cursor() as cursor:
            for run_id, rows in versions.items():
                store(cursor, rows, run_id, table)

    with ThreadPoolExecutor() as threads:
        list(threads.map(store_all, (PLAIN, KEYED)))
    assert shown(warehouse, PLAIN) == shown(warehouse, KEYED) == of_runs(versions)


def test_no_export_or_report_depends_on_the_order_of_stored_rows(demo, tmp_path):
    with duckdb.connect(copy_project(demo, tmp_path) / "tunaprep.duckdb") as connection:
        for name in (table.stored_name for table in tables(Role.RESULT).values() if table.is_bulky):
            connection.execute(f"create or replace table {name} as from {name} order by hash(rowid)")
        written = write_exports(connection, 1, tmp_path / "again" / "exports")
        written += write_report(connection, 1, tmp_path / "again" / "reports")
    assert len(written) > 10
    names = [path.relative_to(tmp_path / "again") for path in written]
    assert [name for name in names if (demo / name).read_bytes() != (tmp_path / "again" / name).read_bytes()] == []
