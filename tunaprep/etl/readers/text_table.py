"""Read a file as a table of text. Nothing is converted here, so that nothing is guessed."""

import csv
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from tunaprep.etl.errors import InputError


@dataclass(frozen=True)
class TextTable:
    cells: pd.DataFrame  # headers as in the file; the index is the row number
    ragged: dict[int, str]  # row number -> the row's text


def read_text_table(path: Path, name: str) -> TextTable:
    rows: dict[int, list[str]] = {}
    ragged: dict[int, str] = {}
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file, strict=True)
            header = next(reader, None)
            if not header:
                raise InputError(f"{name}: the first row is empty. Put the column names there.")
            for row in reader:
                if len(row) == len(header):
                    rows[reader.line_num] = row
                elif row:
                    ragged[reader.line_num] = ",".join(row)
    except csv.Error as error:
        raise InputError(f"{name}, row {reader.line_num}: {error}. Mend the quotes, or export it again.") from None
    except UnicodeDecodeError:
        raise InputError(f"{name}: this is not UTF-8 text. Save it as CSV in UTF-8.") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}. Make the file readable.") from None
    return TextTable(pd.DataFrame(list(rows.values()), index=list(rows), columns=header, dtype="str"), ragged)
