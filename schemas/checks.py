"""pandera checks, derived from the table definitions, for every frame that crosses a boundary."""

from functools import cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tunaprep.schemas.table import SQL_TYPES, Column, Role, Table

if TYPE_CHECKING:
    import pandera.pandas as pa


def pandas_type(column: Column) -> str:
    """Plain numpy types where a value is certain, so that models can compute on them directly."""
    return {
        "VARCHAR": "str",
        "BIGINT": "Int64" if column.nullable else "int64",
        "DOUBLE": "float64",
        "DOUBLE[]": "object",
        "DATE": "datetime64[us]",
        "TIMESTAMP": "datetime64[us]",
        "BOOLEAN": "boolean" if column.nullable else "bool",
    }[SQL_TYPES[column.kind]]


def frame_columns(table: Table) -> tuple[Column, ...]:
    """The warehouse adds run_id itself, so a result frame comes without it."""
    return table.columns if table.role is Role.RESULT else table.stored_columns


def empty_frame(table: Table) -> pd.DataFrame:
    return _empty_frame(table).copy()


@cache
def _empty_frame(table: Table) -> pd.DataFrame:
    return pd.DataFrame({column.name: pd.Series(dtype=pandas_type(column)) for column in frame_columns(table)})


def check(frame: pd.DataFrame, table: Table) -> pd.DataFrame:
    """Return the frame with the table's column order and types, or raise pandera's SchemaError."""
    columns = frame_columns(table)
    if frame.empty:
        return empty_frame(table)
    types = frame.dtypes.to_dict()
    to_convert = (column for column in columns if column.name in types and types[column.name] != pandas_type(column))
    typed = frame.assign(**{column.name: _typed(frame[column.name], column) for column in to_convert})
    checked = _schema(table).validate(typed.reset_index(drop=True), inplace=True)
    return checked[[column.name for column in columns]]


def _typed(values: pd.Series, column: Column) -> pd.Series:
    # The nullable types refuse 1.5 as an integer and keep a gap for pandera to find; numpy's would do neither.
    wanted = pandas_type(column)
    careful = values.astype({"int64": "Int64", "bool": "boolean"}.get(wanted, wanted))
    return careful if careful.dtype == wanted or careful.hasnans else careful.astype(wanted)


@cache
def _schema(table: Table) -> "pa.DataFrameSchema":
    import pandera.pandas as pa  # slow to import, and not needed for the types of a frame

    return pa.DataFrameSchema(
        {column.name: pa.Column(checks=_checks(column), nullable=column.nullable) for column in frame_columns(table)},
        name=table.qualified_name,
        strict=True,
        unique=list(table.key) or None,
    )


def _checks(column: Column) -> "list[pa.Check]":
    import pandera.pandas as pa

    if column.kind == "reals":
        return [pa.Check(lambda cell: _is_list_in_range(cell, column), element_wise=True, name="finite, in range")]
    checks = []
    if SQL_TYPES[column.kind] == "DOUBLE":
        checks.append(pa.Check(np.isfinite, name="finite"))
    if column.minimum is not None:
        checks.append(pa.Check.ge(column.minimum))
    if column.maximum is not None:
        checks.append(pa.Check.le(column.maximum))
    if column.allowed:
        checks.append(pa.Check.isin(column.allowed))
    return checks


def _is_list_in_range(cell: np.ndarray, column: Column) -> bool:
    return bool(
        np.isfinite(cell).all()
        and (column.minimum is None or np.min(cell) >= column.minimum)
        and (column.maximum is None or np.max(cell) <= column.maximum)
    )
