from tests.support import query
from tunaprep.etl.refresh.dbt import Dbt


def test_every_dbt_unit_test_passes(demo_copy):
    outcome = Dbt(demo_copy / "tunaprep.duckdb", demo_copy).invoke("test", "--select", "test_type:unit")
    assert {str(result.status) for result in outcome.result} == {"pass"}


def test_every_table_and_column_has_a_description(demo):
    undescribed = """
        select schema_name, table_name, column_name from duckdb_columns() where not internal and comment is null
        union all select schema_name, table_name, null from duckdb_tables() where comment is null
        union all select schema_name, view_name, null from duckdb_views() where not internal and comment is null
    """
    assert [row for row in query(demo, undescribed) if row[1] != "alembic_version"] == []
