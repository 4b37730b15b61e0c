"""A checksum of what a table holds, whatever the order of its rows."""

import hashlib
import json

from tunaprep.etl.warehouse.connect import Connection, quote_name
from tunaprep.schemas.table import RUN_ID


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


def fingerprint(connection: Connection, relation: str) -> str:
    """Of its columns and rows. In a view of the newest run, the number of the run is left out."""
    first_row = connection.execute(f"from {relation} limit 1")
    columns = [(name, str(kind)) for name, kind, *_ in first_row.description]
    if relation.startswith("latest."):
        columns = [column for column in columns if column[0] != RUN_ID.name]
    if not first_row.to_arrow_table().num_rows:  # most tables of a small project, and far quicker to plan
        return digest(columns)
    cells = ", ".join(_hashed(quote_name(name), kind) for name, kind in columns)
    # Hashed twice, since a row's hash is linear in that of its last cell, and a swap of two could keep the sum.
    return digest(columns, connection.execute(f"select count(*), sum(hash(hash({cells}))) from {relation}").fetchall())


def _hashed(column: str, kind: str) -> str:
    """DuckDB's hash is made for joins, and takes some different values for the same."""
    if kind == "VARCHAR":  # texts that differ only in every eighth byte often collide, but not once they are shifted
        return f"{column}, '    ' || {column}"
    if kind == "DOUBLE[]":  # an empty list collides with none
        return f"{column}, len({column}), list_count({column})"
    if kind.endswith(("]", ")")):
        return _hashed(f"to_json({column})::text", "VARCHAR")
    return column
