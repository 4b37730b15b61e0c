"""CSV and xlsx files that are safe to open in a spreadsheet: text from the inputs never becomes a formula."""

import csv
import json
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, count, islice
from pathlib import Path
from types import NoneType
from typing import IO, Any, NamedTuple

EXCEL_ROWS = 1_048_576
EXCEL_CELL_CHARACTERS = 32_767
_BATCH_ROWS = 10_000
_EXCEL_NAME_CHARACTERS = 31
_EXCEL_EXACT_INTEGERS = 10**15
_STARTS_A_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)")

Rows = Iterable[Sequence[Any]]


class Sheet(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Rows


def write_csv(stream: IO[str], columns: Sequence[str], rows: Rows) -> None:
    """Text that a spreadsheet would evaluate gets a leading apostrophe. Open the stream with newline=""."""
    writer, rows = csv.writer(stream), iter(rows)
    writer.writerow(map(_csv_cell, columns))
    while batch := list(islice(rows, _BATCH_ROWS)):
        writer.writerows(zip(*map(_csv_column, zip(*batch, strict=True)), strict=True))


def _csv_column(values: Sequence[Any]) -> Iterable[Any]:
    """Numbers need no look, and a text only one however often it stands."""
    kinds = set(map(type, values)) - {NoneType}
    if kinds <= {int, float, date}:
        return values
    if kinds in ({str}, {bool}):
        return map({value: _csv_cell(value) for value in set(values)}.get, values)
    return map(_csv_cell, values)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if _STARTS_A_FORMULA.match(value) and not _PLAIN_NUMBER.fullmatch(value) else value
    if isinstance(value, bool):
        return str(value).lower()
    return _as_json(value) if isinstance(value, list | tuple | dict) else value


def _as_json(value: Any) -> str:
    return json.dumps(value, default=str, ensure_ascii=False, separators=(",", ":"))


def write_xlsx(
    target: Path | IO[bytes], sheets: Iterable[Sheet], *, title: str = "", rows_per_sheet: int = EXCEL_ROWS - 1
) -> None:
    """One workbook. A table too long for a sheet continues on "name (2)", under the same header."""
    import xlsxwriter  # slow to import, and a refresh seldom needs it

    with xlsxwriter.Workbook(target, {"constant_memory": True, "use_zip64": True}) as workbook:
        workbook.set_properties({"title": title, "created": datetime(2000, 1, 1)})  # fixed, for the same bytes
        writer = _SheetWriter(workbook)
        for sheet in sheets:
            rows = iter(sheet.rows)
            writer.add(sheet, islice(rows, rows_per_sheet))
            for first in rows:
                writer.add(sheet, chain([first], islice(rows, rows_per_sheet - 1)))


class _SheetWriter:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._bold = workbook.add_format({"bold": True})
        self._date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        self._time = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})

    def add(self, sheet: Sheet, rows: Rows) -> None:
        worksheet = self._workbook.add_worksheet(self._free_name(sheet.name))
        worksheet.freeze_panes(1, 0)
        worksheet.set_row(0, None, self._bold)
        for column, header in enumerate(sheet.columns):
            worksheet.set_column(column, column, max(len(header) + 4, 19 if header.endswith("_at") else 12))
        last_row = 0
        for last_row, row in enumerate(chain([sheet.columns], rows)):
            for column, value in enumerate(row):
                if value is not None:
                    write_cell(worksheet, last_row, column, value, self._style(value))
        worksheet.autofilter(0, 0, last_row, len(sheet.columns) - 1)

    def _style(self, value: Any) -> Any:
        return self._time if isinstance(value, datetime) else self._date if isinstance(value, date) else None

    def _free_name(self, wanted: str) -> str:
        legal = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", wanted) or "Sheet"
        taken = {worksheet.name.casefold() for worksheet in self._workbook.worksheets()} | {"history"}  # Excel's own
        suffixes = chain([""], (f" ({number})" for number in count(2)))
        names = (legal[: _EXCEL_NAME_CHARACTERS - len(suffix)] + suffix for suffix in suffixes)
        return next(name for name in names if name.casefold() not in taken)


def write_cell(worksheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    """Text stays text, whatever it begins with. A date needs a style that shows it as one."""
    if value is None:
        worksheet.write_blank(row, column, None, style)
    elif isinstance(value, bool):
        worksheet.write_boolean(row, column, value, style)
    elif (isinstance(value, float | Decimal) and math.isfinite(value)) or (
        isinstance(value, int) and abs(value) < _EXCEL_EXACT_INTEGERS
    ):
        worksheet.write_number(row, column, value, style)
    elif isinstance(value, date) and value.year > 1900:  # Excel's calendar is wrong before March 1900
        worksheet.write_datetime(row, column, value, style)
    else:
        text = _as_json(value) if isinstance(value, list | tuple | dict) else str(value)
        if len(text) > EXCEL_CELL_CHARACTERS:
            text = f"({len(text):,} characters, too long for a cell: export CSV or Parquet instead)"
        if text.startswith("<r>"):  # XlsxWriter would take the whole for its own markup
            worksheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
        else:
            worksheet.write_string(row, column, text, style)
