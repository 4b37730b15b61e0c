"""The result tables as SQLAlchemy metadata, which Alembic compares with the warehouse."""

from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import SQL_TYPES, STORE, Role

_TYPES: dict[str, Callable[[], sa.types.TypeEngine[Any]]] = {
    "VARCHAR": sa.String,
    "BIGINT": sa.BigInteger,
    "DOUBLE": sa.Double,
    "DOUBLE[]": lambda: sa.ARRAY(sa.Double()),
    "DATE": sa.Date,
    "TIMESTAMP": sa.DateTime,
    "BOOLEAN": sa.Boolean,
}


def results_metadata() -> sa.MetaData:
    """Keys are left to pandera: DuckDB would store an index for each, larger than the table."""
    metadata = sa.MetaData(schema="results")
    for table in tables(Role.RESULT).values():
        columns = (
            sa.Column(column.name, _TYPES[SQL_TYPES[column.kind]](), nullable=column.nullable)
            for column in table.stored_columns + table.sharing_columns
        )
        sa.Table(table.name, metadata, *columns, schema=STORE if table.is_bulky else None)
    return metadata
