"""Find each input table's sources and read them, as the settings direct, into frames for the raw schema."""

import hashlib
from collections import defaultdict
from pathlib import Path

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.readers.convert import convert
from tunaprep.etl.readers.text_table import read_text_table
from tunaprep.etl.settings.inputs import InputSettings
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import empty_frame
from tunaprep.schemas.table import Role, Table
from tunaprep.schemas.tables.sources import CELL_FAULTS, SOURCE_COLUMNS, SOURCES


def find_files(project: Project, settings: Settings) -> dict[str, list[Path]]:
    """The files of each input table that the project has."""
    found = {}
    for name in tables(Role.INPUT):
        pattern = settings.inputs.get(name, InputSettings()).path
        found[name] = sorted(project.root.glob(pattern or f"inputs/{name}.*"))
        if pattern and not found[name]:
            raise InputError(f"{project.settings_file}: no file matches inputs.{name}.path, {pattern!r}. Correct it.")
    if not any(found.values()):
        raise InputError(f"{project.inputs}: there are no input files. Add one, such as releases.csv.")
    return {name: paths for name, paths in found.items() if paths}


def read_inputs(project: Project, settings: Settings) -> dict[Table, pd.DataFrame]:
    """Every input table, empty where the project has none, and the tables that describe the sources."""
    parts: dict[Table, list[pd.DataFrame]] = defaultdict(list)
    for name, paths in find_files(project, settings).items():
        table = tables(Role.INPUT)[name]
        for path in paths:
            first_id = sum(map(len, parts[table])) + 1
            source = _read(path, project.name_of(path), table, settings.inputs.get(name, InputSettings()), first_id)
            for target, frame in source.items():
                parts[target].append(frame)
    every = (*tables(Role.INPUT).values(), SOURCES, SOURCE_COLUMNS, CELL_FAULTS)
    return {table: pd.concat(parts[table] or [empty_frame(table)], ignore_index=True) for table in every}


def _read(path: Path, name: str, table: Table, options: InputSettings, first_id: int) -> dict[Table, pd.DataFrame]:
    text = read_text_table(path, name)
    cells = _filtered(text.cells, name, options)
    records = pd.DataFrame(
        {"record_id": range(first_id, first_id + len(cells)), "source_file": name, "source_row": cells.index},
        index=cells.index,
    )
    faults = [pd.DataFrame({"source_row": text.ragged.keys(), "value": text.ragged.values(), "problem": "ragged row"})]
    supplied = []
    for column in table.columns:
        header = options.columns.get(column.name, column.name)
        if column.name in options.constants:
            values = pd.Series(str(options.constants[column.name]), index=cells.index, dtype="str")
        elif header in cells or column.required or column.name in options.columns:
            values = _column(cells, header, name, f"inputs.{table.name}.columns.{column.name}")
        else:
            records[column.name] = None
            continue
        supplied.append(column.name)
        records[column.name], problems = convert(values, column, options.codes.get(column.name, {}))
        faulty = records.loc[problems.index, ["record_id", "source_row"]]
        faults.append(faulty.assign(column_name=column.name, value=values.loc[problems.index], problem=problems))
    origin = {"input_table": table.name, "source_file": name}
    counts = {
        "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
        "rows_read": len(text.cells) + len(text.ragged),
        "rows_ragged": len(text.ragged),
        "rows_filtered": len(text.cells) - len(cells),
    }
    return {
        table: records,
        SOURCES: pd.DataFrame([origin | counts]),
        SOURCE_COLUMNS: pd.DataFrame({"column_name": supplied}).assign(**origin),
        CELL_FAULTS: pd.concat(faults).assign(**origin),
    }


def _filtered(cells: pd.DataFrame, name: str, options: InputSettings) -> pd.DataFrame:
    for key, filters in (("keep", options.keep), ("drop", options.drop)):
        for header, values in filters.items():
            text = _column(cells, header, name, key).str.strip().str.casefold()
            cells = cells[text.isin([str(value).casefold() for value in values]) == (key == "keep")]
    return cells


def _column(cells: pd.DataFrame, header: str, name: str, setting: str) -> pd.Series:
    found = list(cells.columns).count(header)
    if found != 1:
        raise InputError(
            f"{name}, header: {found or 'no'} columns are named {header!r}. Name the one to use in the setting"
            f" {setting}; the file has {', '.join(cells.columns)}."
        )
    return cells[header]
