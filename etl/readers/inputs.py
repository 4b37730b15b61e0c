"""Read each input table's sources, as the settings direct, into frames for the raw schema."""

import json
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from tunaprep.etl.errors import STOP_AT_FIRST, Problems
from tunaprep.etl.project import Project
from tunaprep.etl.readers.accounts import Account, account_of, column_rows, source_rows, warning_rows
from tunaprep.etl.readers.discover import stray_files
from tunaprep.etl.readers.keys import InputFiles
from tunaprep.etl.readers.overlap import catch_overlaps
from tunaprep.etl.readers.records import Records, read_records
from tunaprep.etl.readers.regions import read_regions
from tunaprep.etl.readers.sources import Source, in_reading_order, sources_by_table
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import empty_frame, pandas_type
from tunaprep.schemas.table import Role, Table
from tunaprep.schemas.tables.assessments import SETTING_REGION_EDGES
from tunaprep.schemas.tables.catch import CATCH
from tunaprep.schemas.tables.sources import CELL_FAULTS, SOURCE_COLUMNS, SOURCE_WARNINGS, SOURCES

_TABLES_AT_ONCE = 2  # Arrow and numpy work outside the GIL, and a project has about two large tables
_STRAY = (
    "it was not read, since it is not named after an input table, or the table is read from another file."
    " Rename it, or name it in a table's path."
)


@dataclass(frozen=True, eq=False)
class TableReading:
    """One input table, and all else that came of reading it. Its key, from reading_keys, decides every part."""

    table: Table
    rows: pd.DataFrame
    faults: pd.DataFrame  # its rows of cell_faults
    accounts: str  # JSON, for describe_inputs


def read_inputs(
    project: Project, settings: Settings, snapshots: dict[str, Path] | None = None
) -> dict[Table, pd.DataFrame]:
    """Every input table, empty where the project has none, the tables that describe the sources, and the regions.

    A table with a file in `snapshots`, made by snapshot_database, is read from that in place of its query.
    """
    return frames_of(project, settings, list(read_tables(project, settings, InputFiles(snapshots or {}))))


def read_tables(
    project: Project, settings: Settings, files: InputFiles, wanted: Collection[str] | None = None
) -> Iterator[TableReading]:
    """The input tables of these names, or else all. One that the project lacks is empty."""

    def read(table: Table, sources: Iterator[Source]) -> TableReading:
        return table_reading(table, ((one, read_records(one.sheet, one.name, one.mapping)) for one in sources))

    pool = ThreadPoolExecutor(_TABLES_AT_ONCE)
    try:
        found = sources_by_table(project, settings, files, tables(Role.INPUT) if wanted is None else wanted)
        begun = deque(pool.submit(read, table, sources) for table, sources in found)
        while begun:  # in order, so that the first problem is always the same one
            yield begun.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def table_reading(table: Table, read: Iterable[tuple[Source, Records]]) -> TableReading:
    rows: list[pd.DataFrame] = []
    faults, accounts = [], []
    for source, records in read:
        first_id = sum(map(len, rows)) + 1
        rows.append(_rows(source, records, first_id))
        origin = {"input_table": table.name, "source_file": source.name}
        faults.append(records.faults.assign(record_id=records.faults.index + first_id, **origin))
        accounts.append(account_of(source, records))
    if table is CATCH:  # whose rows have no number by which a second copy could be told
        for overlap in catch_overlaps(rows):
            doubt = overlap.doubt([account.name for account in accounts])
            accounts[overlap.later].doubts.append((str(doubt), doubt.notice_id, doubt.rows))
    as_json = json.dumps([asdict(account) for account in accounts])
    return TableReading(table, _joined(table, rows), _joined(CELL_FAULTS, faults), as_json)


def frames_of(
    project: Project, settings: Settings, readings: Sequence[TableReading], problems: Problems = STOP_AT_FIRST
) -> dict[Table, pd.DataFrame]:
    frames = {reading.table: reading.rows for reading in readings}
    accounts = {reading.table.name: reading.accounts for reading in readings}
    faults = _joined(CELL_FAULTS, [reading.faults for reading in readings])
    return frames | {CELL_FAULTS: faults} | describe_inputs(project, settings, accounts, frames.__getitem__, problems)


def describe_inputs(
    project: Project,
    settings: Settings,
    accounts: Mapping[str, str],
    positions_of: Callable[[Table], pd.DataFrame],
    problems: Problems = STOP_AT_FIRST,
) -> dict[Table, pd.DataFrame]:
    """The small tables that depend on all inputs at once, from each table's accounts.

    positions_of gives a table's longitude and latitude, and is called only if regions come from GeoJSON.
    """
    every = [Account(**one) for table in in_reading_order(accounts) for one in json.loads(accounts[table.name])]
    edges, of_regions = read_regions(project, settings, positions_of, problems)
    strays = [
        (project.name_of(path), _STRAY, "file_not_read", None) for path in stray_files(project, settings, problems)
    ]
    warnings = pd.DataFrame(
        [*warning_rows(every, settings), *of_regions, *strays], columns=SOURCE_WARNINGS.column_names
    )
    return {
        SOURCES: _joined(SOURCES, [source_rows(every)]),
        SOURCE_COLUMNS: _joined(SOURCE_COLUMNS, [column_rows(every)]),
        SOURCE_WARNINGS: _joined(SOURCE_WARNINGS, [warnings.drop_duplicates(["source_file", "message"])]),
        SETTING_REGION_EDGES: edges,
    }


def _rows(source: Source, records: Records, first_id: int) -> pd.DataFrame:
    count = len(records.rows)
    columns = {
        "record_id": np.arange(first_id, first_id + count),
        "source_file": _repeated(source.name, "str", count),
        "source_row": pd.arrays.IntegerArray(records.rows, np.zeros(count, bool)),
    }
    for column in source.mapping.table.columns:
        supplied = records.values.get(column.name)
        columns[column.name] = _repeated(None, pandas_type(column), count) if supplied is None else supplied
    return pd.DataFrame(columns, copy=False)


def _repeated(value: str | None, dtype: str, count: int) -> pd.Series:
    if dtype == "str":  # laid out at once, which is several times quicker than cell by cell
        text = (value or "").encode()
        starts = pa.py_buffer(np.arange(count + 1, dtype=np.int64) * len(text))
        cells = pa.LargeStringArray.from_buffers(count, starts, pa.py_buffer(text * count))
        return pd.Series(pa.nulls(count, cells.type) if value is None else cells, dtype=dtype, copy=False)
    return pd.Series(pd.array([value], dtype=dtype).take(np.zeros(count, np.int8)), dtype=dtype, copy=False)


def _joined(table: Table, frames: list[pd.DataFrame]) -> pd.DataFrame:
    filled = [frame for frame in frames if len(frame)]
    if not filled:
        return empty_frame(table)
    joined = filled[0].reset_index(drop=True) if len(filled) == 1 else pd.concat(filled, ignore_index=True)
    types = {column.name: pandas_type(column) for column in table.stored_columns}
    return joined.reindex(columns=list(types)).astype(types)
