"""Runs written by hand into an empty warehouse."""

import json

import pyarrow

from tunaprep.etl.warehouse.run_rows import add_rows
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role


def store(connection, run_id, table, *rows):
    """Columns that must have a value, and are not given one, get a filler."""
    defined = tables(Role.RESULT)[table]
    required = [column for column in defined.columns if not column.nullable]
    fillers = {column.name: "2020-01-01" if column.kind in ("date", "timestamp") else "1" for column in required}
    for number, given in enumerate(rows, start=1):
        place = {"record_id": number, "source_row": number + 1} if table == "recoveries" else {}
        add_rows(connection, defined, pyarrow.Table.from_pylist([fillers | place | given]), run_id)


def store_run(connection, run_id, inputs=None, settings=None):
    record = {"input_checksums": inputs or {}, "settings": settings or {}, "software_versions": {}}
    store(connection, run_id, "runs", {key: json.dumps(value) for key, value in record.items()})


def recovery(tag_number, status="usable", assessment="skj", **more):
    return {"tag_number": tag_number, "status": status, "assessment": assessment} | more
