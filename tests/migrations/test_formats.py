import lzma
import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.light import published
from tests.support import ROOT, query, tunaprep, write_project
from tunaprep.etl.warehouse import migrate as formats
from tunaprep.etl.warehouse.connect import drafting
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import SQL_TYPES, Role

STORED = Path(__file__).parent / "formats"
DEFINED = {
    (table.stored_name, column.name, SQL_TYPES[column.kind], column.nullable)
    for table in tables(Role.RESULT).values()
    for column in table.stored_columns + table.sharing_columns
}
COLUMNS = """
    select schema_name || '.' || table_name, column_name, data_type, is_nullable
    from duckdb_columns() semi join duckdb_tables() using (table_oid)
    where schema_name in ('results', 'result_store') and table_name not in ('alembic_version', 'uses')
"""
NEXT_MIGRATION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9999", "{head}"

def upgrade():
    op.add_column("runs", sa.Column("remark", sa.String()), schema="results")
    op.execute("update results.runs set remark = {remark}")
"""


def unpacked(format_name, project):
    write_project(project, releases="tag_number\n")
    (project / "tunaprep.duckdb").write_bytes(lzma.decompress((STORED / f"{format_name}.duckdb.xz").read_bytes()))
    return project


@pytest.fixture
def stored(tmp_path):
    return unpacked(formats.known_formats()[-1], tmp_path / "project")


def test_the_migrations_make_the_tables_that_are_defined(tmp_path):
    formats.migrate(tmp_path / "tunaprep.duckdb")
    assert set(query(tmp_path, COLUMNS)) == DEFINED, "add a migration"


@pytest.mark.parametrize("format_name", formats.known_formats())
def test_a_stored_warehouse_of_each_format_opens(tmp_path, format_name):
    project = unpacked(format_name, tmp_path)
    assert "stored" in tunaprep("runs", "--project", project).out
    assert set(query(project, COLUMNS)) == DEFINED, "a released migration was edited; add one instead"
    assert "Recoveries: no change" in tunaprep("diff", "stored", "latest", "--project", project).out
    assert query(project, "select count(*), any_value(note) from latest.recoveries, notes") == [(12, "made by a user")]


@pytest.mark.parametrize(
    ("format_name", "name"), [("0001", "runs_tests"), ("0001", "recoveries"), ("0002", "fish_fates")]
)
def test_old_rows_and_a_users_objects_outlive_the_move_to_the_store(tmp_path, format_name, name):
    formats.migrate(path := tmp_path / "tunaprep.duckdb", format_name)
    with duckdb.connect(path) as connection:
        old = connection.sql(f"from results.{name}")
        cells = ", ".join("null" if kind == "DATE" else f"'1'::{kind}" for kind in old.types[1:])
        of_mine = f"select {', '.join(old.columns)} from mine order by all"
        connection.execute(f"""
            insert into results.{name} select range, {cells} from range(1, 3);
            create view mine as select {", ".join(old.columns)} from results.{name};
            comment on view mine is 'my own';
            create macro of_run(n) as table from mine where run_id = n;
            create unique index "by: run" on results.{name} (run_id)
        """)
        first, second = connection.sql(of_mine).fetchall()
    formats.migrate(path)
    assert query(tmp_path, of_mine) == [first, second]
    assert query(tmp_path, "from of_run(2)") == [second]
    assert query(tmp_path, "select comment from duckdb_views() where view_name = 'mine'") == [("my own",)]
    assert query(tmp_path, "select schema_name, index_name from duckdb_indexes()") == [("result_store", "by: run")]


def test_runs_that_shared_a_copy_still_do_and_an_index_on_it_stays(tmp_path):
    with duckdb.connect(unpacked("0002", tmp_path) / "tunaprep.duckdb") as connection:
        connection.execute("""
            insert into result_store.uses values ('runs_tests', 2, 1);
            create index mine on result_store.runs_tests (set_id);
            create view all_of_it as from results.runs_tests
        """)
        before = connection.sql("from all_of_it order by all").fetchall()
    formats.migrate(tmp_path / "tunaprep.duckdb")
    assert (len(before), query(tmp_path, "from all_of_it order by all")) == (24, before)
    assert query(tmp_path, "select index_name from duckdb_indexes()") == [("mine",)]


def add_migration(monkeypatch, folder, remark):
    shutil.copytree(formats.MIGRATIONS, folder)
    text = NEXT_MIGRATION.format(head=formats.known_formats()[-1], remark=remark)
    (folder / "versions" / "9999_next.py").write_text(text)
    monkeypatch.setattr(formats, "MIGRATIONS", folder)


def test_the_next_release_upgrades_it_and_this_one_then_refuses_it_untouched(stored, tmp_path):
    with pytest.MonkeyPatch.context() as next_release:
        add_migration(next_release, tmp_path / "100% next", "'upgraded'")
        printed = tunaprep("sql", "select remark, note from latest.runs, notes", "--format", "csv", "--project", stored)
    assert printed.out == "remark,note\nupgraded,made by a user\n"

    before = published(stored)
    for command in (["refresh"], ["runs"], ["sql", "select 1"], ["label", 1, "x"], ["prune"], ["reproduce", 1]):
        status, _, err = tunaprep(*command, "--project", stored)
        assert (status, "newer release" in err) == (2, True), command
    assert published(stored) == before


def test_a_failed_upgrade_leaves_the_warehouse_as_it_was(stored, tmp_path, monkeypatch):
    before = published(stored)
    add_migration(monkeypatch, tmp_path / "next", "error('half way')")
    with pytest.raises(Exception, match="half way"):
        tunaprep("runs", "--project", stored)
    assert published(stored) == before


READ_ALL = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=True)
print(duckdb.__version__)
for relation in sys.argv[2:]:
    print(len(connection.sql(f"from {relation}").fetchall()))
"""


def read_by_the_oldest_client(warehouse, relations):
    """Its version, and the number of rows that it finds in each."""
    client = ROOT / "build" / "oldest-client"
    if not client.is_dir() and not os.environ.get("CI"):
        pytest.skip("needs the old DuckDB that 'make test' installs")
    command = [sys.executable, "-S", "-c", READ_ALL, warehouse, *relations]
    return subprocess.check_output(command, cwd=client, text=True).split()


def test_the_oldest_client_reads_a_warehouse_of_which_a_later_run_changed_a_part(tmp_path):
    names, columns = [f"t{number}" for number in range(150)], ", ".join(f"0 as c{number}" for number in range(30))
    with drafting(warehouse := tmp_path / "tunaprep.duckdb", is_small=True) as connection:
        connection.execute("".join(f"create table {name} as select {columns};" for name in names))
    kept = names[::7]
    with drafting(warehouse, is_small=True) as connection:
        connection.execute("".join(f"insert into {name} from {name};" for name in names if name not in kept))
    assert read_by_the_oldest_client(warehouse, names)[1:] == ["1" if name in kept else "2" for name in names]


def test_the_oldest_client_that_the_manual_names_reads_every_result(demo):
    relations = [f"{schema}.{name}" for schema in ("results", "latest") for name in tables(Role.RESULT)]
    version, *counts = read_by_the_oldest_client(demo / "tunaprep.duckdb", relations)
    assert f"DuckDB {version} or later" in (ROOT / "docs" / "operations.md").read_text(encoding="utf-8")
    counted = ", ".join(f"(select count(*) from {relation})" for relation in relations)
    assert [tuple(map(int, counts))] == query(demo, f"select {counted}")
