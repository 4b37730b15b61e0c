import duckdb
import pytest

from tunaprep.etl.warehouse.frames import create_table
from tunaprep.schemas.checks import empty_frame
from tunaprep.schemas.tables.sources import CELL_FAULTS
from tunaprep.schemas.tables.tags import RECOVERIES


@pytest.fixture
def raw():
    """A warehouse that holds three recoveries as loaded, the last with an unreadable date."""
    with duckdb.connect() as connection:
        connection.execute("create schema raw")
        for table in (RECOVERIES, CELL_FAULTS):
            create_table(connection, table, empty_frame(table))
        connection.execute("""
            insert into raw.recoveries (record_id, source_file, source_row, tag_number, recovery_date, longitude, gear)
            values (1, 'r.csv', 2, '12E3', '2010-03-04', -170.1, 'PS'),
                (2, 'r.csv', 3, '12E3', '2011-01-01', 150, 'LL'),
                (3, 'r.csv', 5, 'A;B="C"', null, 150, null);
            insert into raw.cell_faults by name
            select 'recoveries' as input_table, 3 as record_id, 'recovery_date' as column_name, '31 Feb' as value
        """)
        yield connection
