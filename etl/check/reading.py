"""Read every source, going on past each problem, and apply the fixes."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property

import duckdb
import pandas as pd
import pyarrow as pa

from tunaprep.etl.check.lines import SettingLines
from tunaprep.etl.errors import Problems
from tunaprep.etl.project import Project
from tunaprep.etl.quality.fixes import Fix, match_fixes, parse_fix, unreadable_fix
from tunaprep.etl.readers.convert import Conventions, convert
from tunaprep.etl.readers.inputs import frames_of, table_reading
from tunaprep.etl.readers.keys import InputFiles
from tunaprep.etl.readers.records import Records, read_records
from tunaprep.etl.readers.sources import Source, sources_by_table
from tunaprep.etl.scaffold.matching import suggest_columns
from tunaprep.etl.settings.load import settings_text
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.connect import OFFLINE, Connection, quote_name
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import empty_frame
from tunaprep.schemas.table import SQL_TYPES, Role, Table
from tunaprep.schemas.tables.quality import FIXES
from tunaprep.schemas.tables.sources import CELL_FAULTS, SOURCE_WARNINGS, SOURCES

_MOST_PROBLEMS = 30


@dataclass(frozen=True, eq=False)
class ReadSource:
    source: Source
    records: Records

    @property
    def table(self) -> Table:
        return self.source.mapping.table


@dataclass(frozen=True, eq=False)
class Reading:
    project: Project
    settings: Settings
    sources: list[ReadSource]
    frames: dict[Table, pd.DataFrame]  # as the raw schema would hold them, but with the fixes made
    fixed: dict[Table, set[int]] = field(default_factory=lambda: defaultdict(set))  # the records that they changed

    @cached_property
    def lines(self) -> SettingLines:
        return SettingLines(settings_text(self.project))

    def sources_of(self, table: Table) -> list[ReadSource]:
        return [one for one in self.sources if one.table is table]

    def has(self, table: Table, *columns: str) -> bool:
        """Whether the table has rows, and these columns were read from each of its sources."""
        supplied = (name in one.records.values for one in self.sources_of(table) for name in columns)
        return len(self.frames[table]) > 0 and all(supplied)

    def computing(self, table: Table, name: str, expression: str) -> str | None:
        """Lines that work a column out from its present header, for which the expression has {}."""
        sources = [one for one in self.sources_of(table) if name in one.records.headers]
        lines = (
            self.lines.adding(
                one.source.mapping,
                ("computed",),
                {name: expression.replace("{}", quote_name(one.records.headers[name]))},
            )
            for one in sources
        )
        remove = f"# Remove any columns.{name} from the same section."
        return "\n".join([*dict.fromkeys(lines), remove]) if sources else None

    def rows_of(self, one: ReadSource) -> pd.DataFrame:
        frame = self.frames[one.table]
        return frame if len(frame) == len(one.records.rows) else frame[frame["source_file"] == one.source.name]


def nothing_read(project: Project) -> Reading:
    every = (*tables(Role.INPUT).values(), SOURCES, SOURCE_WARNINGS, CELL_FAULTS)
    return Reading(project, Settings(), [], {table: empty_frame(table) for table in every})


def read_on(project: Project, settings: Settings, problems: Problems) -> Reading:
    read: list[ReadSource] = []
    readings, lines = [], SettingLines(settings_text(project))
    for table, sources in sources_by_table(project, settings, InputFiles(), tables(Role.INPUT), problems):
        with problems.noted():
            for source in sources:
                with problems.noted():
                    is_dotted = lines.has_dotted_columns(source.mapping)
                    mapping = replace(source.mapping, suggest=suggest_columns, has_dotted_keys=is_dotted)
                    read.append(ReadSource(source, read_records(source.sheet, source.name, mapping, problems)))
        readings.append(table_reading(table, ((one.source, one.records) for one in read if one.table is table)))
    reading = Reading(project, settings, read, frames_of(project, settings, readings, problems))
    if reading.has(FIXES, *(column.name for column in FIXES.columns if column.required)):
        _make(_fixes(reading.frames, problems), reading, problems)
    return reading


def _fixes(frames: dict[Table, pd.DataFrame], problems: Problems) -> list[Fix]:
    faults = frames[CELL_FAULTS][frames[CELL_FAULTS]["input_table"] == FIXES.name]
    for fault in faults.fillna({"column_name": ""}).itertuples():
        problems.report(unreadable_fix(fault.source_file, fault.source_row, fault.problem, fault.column_name))
    fixes = []
    for row in frames[FIXES].fillna(dict.fromkeys(FIXES.column_names, "")).to_dict("records"):
        with problems.noted():
            place = f"{row['source_file']}, row {row['source_row']}"
            fixes.append(parse_fix(row["record_id"], place, [row[name] for name in FIXES.column_names]))
    return fixes


def _make(fixes: list[Fix], reading: Reading, problems: Problems) -> None:
    frames = reading.frames
    with duckdb.connect(config=OFFLINE | {"temp_directory": ""}) as connection:
        connection.execute("create schema raw")
        for table in {CELL_FAULTS, *(fix.table for fix in fixes)}:
            connection.register(f"read_{table.name}", pa.Table.from_pandas(frames[table], preserve_index=False))
            typed = [
                f"{quote_name(one.name)}::{SQL_TYPES[one.kind]} as {quote_name(one.name)}"
                for one in table.stored_columns
            ]
            connection.execute(
                f"create view {table.qualified_name} as select {', '.join(typed)} from read_{table.name}"
            )
        matches = _matches(connection, fixes, reading.settings, problems)
    for (name, column_name), cells in matches.groupby(["input_table", "column_name"]):
        table = tables(Role.INPUT)[name]
        cells = cells.drop_duplicates("record_id")
        values, _ = convert(cells["new_value"], table.column(column_name), {}, Conventions(thousands=None))
        fixed = frames[table][column_name].copy()
        fixed.iloc[cells["record_id"].to_numpy() - 1] = values.array
        frames[table] = frames[table].assign(**{column_name: fixed})
        reading.fixed[table].update(cells["record_id"])


def _matches(connection: Connection, fixes: list[Fix], settings: Settings, problems: Problems) -> pd.DataFrame:
    """Matching stops at the first fix at fault, so each half is then tried for more."""
    with problems.noted():
        return match_fixes(connection, fixes, settings)
    if len(fixes) == 1 or len(problems.messages) >= _MOST_PROBLEMS:
        return match_fixes(connection, [], settings)
    halves = fixes[: len(fixes) // 2], fixes[len(fixes) // 2 :]
    return pd.concat([_matches(connection, half, settings, problems) for half in halves], ignore_index=True)
