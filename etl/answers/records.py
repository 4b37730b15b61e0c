"""The records that answers speak of, as the newest refresh read them."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import pyarrow as pa
from jinja2 import Environment, StrictUndefined

from tunaprep.etl.answers.answer import Cells
from tunaprep.etl.warehouse.connect import Connection

DATE_COLUMNS = {"releases": "release_date", "recoveries": "recovery_date"}
_MACRO_FILES = ("fixes.sql", "plausibility.sql", "positions.sql")


@dataclass(frozen=True)
class Record:
    """One record, or several that have the same values."""

    input_table: str
    record_ids: tuple[int, ...]
    values: Cells  # as read
    is_named_by_tag: bool  # no other record has its tag and date


@cache
def _macros() -> str:
    folder = files("tunaprep.dbt_project").joinpath("macros")
    return "".join(folder.joinpath(name).read_text(encoding="utf-8") for name in _MACRO_FILES)


@cache
def with_macros(sql: str) -> str:
    """SQL that calls the dbt project's macros, so that an import judges as the refresh does."""
    return Environment(undefined=StrictUndefined).from_string(_macros() + sql).render(source="{}.{}".format)


def query_with(connection: Connection, sql: str, given: pa.Table) -> list[tuple[Any, ...]]:
    """The query reads the table as `given`."""
    connection.register("given", given)
    rows = connection.sql(sql).fetchall()
    connection.unregister("given")
    return rows


def referenced_columns(input_table: str) -> list[str]:
    return with_macros(f"{{{{ referenced_columns('{input_table}') }}}}").replace(",", " ").split()


def find_records(
    connection: Connection, input_table: str, references: Collection[str], tags: Collection[str]
) -> dict[str, Record]:
    """By reference: the records with these references, and any others with these tags."""
    columns = referenced_columns(input_table)
    sql = f"""
        with records as (
            select *, {{{{ record_reference('{input_table}') }}}} as reference,
                count(*) over (partition by tag_number, {DATE_COLUMNS[input_table]}) as namesakes
            from raw.{input_table}
        )
        select reference, list(record_id order by record_id), min(namesakes) = count(*),
            {", ".join(f"coalesce(min({column})::text, '')" for column in columns)}
        from records
        where reference in (select name from given) or tag_number in (select name from given)
        group by reference
    """
    rows = query_with(connection, with_macros(sql), pa.table({"name": pa.array([*references, *tags], pa.string())}))
    return {
        reference: Record(
            input_table, tuple(ids), dict(zip(columns, values, strict=True)), is_alone and bool(values[0])
        )
        for reference, ids, is_alone, *values in rows
    }


def is_same(column: str, first: str, second: str, tolerance: float = 1e-6) -> bool:
    if not (first and second) or column not in ("latitude", "longitude", "length_cm"):
        return first == second
    difference = float(first) - float(second)
    return abs((difference + 180) % 360 - 180 if column == "longitude" else difference) <= tolerance


def agree(cells: Cells, values: Cells) -> bool:
    return all(is_same(column, cells[column], values.get(column, "")) for column in cells)
