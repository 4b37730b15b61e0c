"""Runs written by hand into an empty warehouse."""

import json

from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role


def store(connection, run_id, table, *rows):
    """Columns that must have a value, and are not given one, get a filler."""
    required = [column for column in tables(Role.RESULT)[table].columns if not column.nullable]
    fillers = {column.name: "2020-01-01" if column.kind in ("date", "timestamp") else "1" for column in required}
    for number, given in enumerate(rows, start=1):
        place = {"record_id": number, "source_row": number + 1} if table == "recoveries" else {}
        row = fillers | place | given | {"run_id": run_id}
        names, marks = ", ".join(f'"{name}"' for name in row), ", ".join("?" * len(row))
        connection.execute(f"insert into results.{table} ({names}) values ({marks})", list(row.values()))


def store_run(connection, run_id, inputs=None, settings=None):
    record = {"input_checksums": inputs or {}, "settings": settings or {}, "software_versions": {}}
    store(connection, run_id, "runs", {key: json.dumps(value) for key, value in record.items()})


def recovery(tag_number, status="usable", assessment="skj", **more):
    return {"tag_number": tag_number, "status": status, "assessment": assessment} | more
