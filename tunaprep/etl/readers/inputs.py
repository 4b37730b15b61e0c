"""Find each input table's sources and read them, as the settings direct, into frames for the raw schema."""

import hashlib
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from tunaprep.etl.project import Project
from tunaprep.etl.readers import wcpfc
from tunaprep.etl.readers.convert import convert
from tunaprep.etl.readers.discover import find_files
from tunaprep.etl.readers.files import read_file
from tunaprep.etl.readers.headers import key
from tunaprep.etl.readers.mapping import Mapping
from tunaprep.etl.readers.sheet import Sheet
from tunaprep.etl.settings.inputs import InputSettings
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import empty_frame
from tunaprep.schemas.table import Role, Table
from tunaprep.schemas.tables.sources import CELL_FAULTS, SOURCE_COLUMNS, SOURCE_WARNINGS, SOURCES


def read_inputs(project: Project, settings: Settings) -> dict[Table, pd.DataFrame]:
    """Every input table, empty where the project has none, and the tables that describe the sources."""
    parts: dict[Table, list[pd.DataFrame]] = defaultdict(list)
    for name, paths in find_files(project, settings).items():
        mapping = Mapping(tables(Role.INPUT)[name], settings.inputs.get(name, InputSettings()))
        for path in paths:
            for source, sheet in read_file(path, project.name_of(path), mapping).items():
                for target, frame in _load(
                    path, sheet, source, mapping, sum(map(len, parts[mapping.table])) + 1
                ).items():
                    parts[target].append(frame)
    every = (*tables(Role.INPUT).values(), SOURCES, SOURCE_COLUMNS, SOURCE_WARNINGS, CELL_FAULTS)
    return {table: pd.concat(parts[table] or [empty_frame(table)], ignore_index=True) for table in every}


def _load(path: Path, sheet: Sheet, name: str, mapping: Mapping, first_id: int) -> dict[Table, pd.DataFrame]:
    sheet = sheet.where(~np.all([sheet.test(at, lambda text: text == "") for at in sheet.cells], axis=0))
    occupied = np.ones(len(sheet.rows), bool)
    if wcpfc.is_wide(set(map(key, sheet.headers))):
        sheet, mapping, occupied = wcpfc.lengthen(sheet, name, mapping)
    table, options = mapping.table, mapping.options
    found = mapping.locate(sheet.headers, name)
    kept = np.ones(len(sheet.rows), bool)
    for setting, filters in (("keep", options.keep), ("drop", options.drop)):
        for header, listed in filters.items():
            wanted = [str(value).casefold() for value in listed]
            at = mapping.position(header, sheet.headers, name, setting)
            kept &= sheet.test(at, lambda text: text.str.casefold().isin(wanted)) == (setting == "keep")  # noqa: B023
    sheet = sheet.where(kept & occupied)
    records = pd.DataFrame(
        {"record_id": np.arange(len(sheet.rows)) + first_id, "source_file": name, "source_row": sheet.rows}
    )
    ragged = [(row, *about) for row, about in sheet.ragged.items()]
    faults = [pd.DataFrame(ragged, columns=["source_row", "value", "problem"])]
    for column in table.columns:
        if column.name in options.constants:
            values = pd.Series(str(options.constants[column.name]), index=records.index, dtype="str")
        elif column.name in found:
            values = sheet.cells[found[column.name]]
        else:
            records[column.name] = None
            continue
        records[column.name], problems = convert(values, column, options.codes.get(column.name, {}))
        if options.corner_of_cell_degrees and column.kind in ("latitude", "longitude"):
            records[column.name] += options.corner_of_cell_degrees / 2
        faulty = records.loc[problems.index, ["record_id", "source_row"]]
        value = values.loc[problems.index].astype("str")
        faults.append(faulty.assign(column_name=column.name, value=value, problem=problems))
    origin = {"input_table": table.name, "source_file": name}
    counts = {
        "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
        "rows_read": len(kept) + len(ragged),
        "rows_ragged": len(ragged),
        "rows_filtered": (~kept).sum(),
        "rows_vacant": (kept & ~occupied).sum(),
    }
    return {
        table: records,
        SOURCES: pd.DataFrame([origin | counts]),
        SOURCE_COLUMNS: pd.DataFrame({"column_name": [*found, *options.constants]}).assign(**origin),
        CELL_FAULTS: pd.concat(faults).assign(**origin),
    }
