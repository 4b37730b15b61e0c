import duckdb
import pytest

from tests.light import project
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import SQL_TYPES, Role

__all__ = ["project"]


@pytest.fixture
def connection():
    with duckdb.connect() as empty:
        empty.execute("create schema results")
        for table in tables(Role.RESULT).values():
            columns = ", ".join(f'"{column.name}" {SQL_TYPES[column.kind]}' for column in table.stored_columns)
            empty.execute(f"create table {table.qualified_name} ({columns})")
        yield empty
