"""The row to write in the fixes for one recovery, in the form that the project's own file will accept."""

import csv
import io

import pandas as pd

from tunaprep.etl.check.reading import Reading
from tunaprep.etl.quality.fixes import format_pairs
from tunaprep.schemas.tables.quality import FIXES
from tunaprep.schemas.tables.tags import RECOVERIES

_TAGS = ["tag_number", "second_tag_number"]


def fix_row(reading: Reading, recoveries: pd.DataFrame, when: str, change: dict[str, str]) -> str | None:
    """For the first of these that has no fix yet, since a fix names a record by its values as read."""
    tags = recoveries["tag_number"].fillna(recoveries["second_tag_number"])
    can_be_named = tags.str.fullmatch(r"[^\x00-\x1f\x7f]+") & ~recoveries["record_id"].isin(reading.fixed[RECOVERIES])
    if not can_be_named.any():
        return None
    first = recoveries[can_be_named].iloc[0]
    record = first[_TAGS].dropna().head(1).to_dict()
    if pd.notna(first["recovery_date"]):  # a number may be used again
        record["recovery_date"] = f"{first['recovery_date']:%Y-%m-%d}"
    if "recovery_date" in change and pd.notna(first["recovery_date_latest"]):
        change = change | {"recovery_date_latest": ""}
    cells = {
        "input_table": RECOVERIES.name,
        "record": format_pairs(record),
        "change": format_pairs(change),
        "reason": "YOUR REASON",
    }
    own = next((one for one in reading.sources_of(FIXES) if one.records.headers.keys() >= cells.keys()), None)
    if own:
        by_header = {own.records.headers[name]: cell for name, cell in cells.items()}
        rows = [[by_header.get(header.strip(), "") for header in own.source.sheet.headers]]
        where, delimiter = f"add to {own.source.name}", own.source.sheet.delimiter or ","
    else:
        rows = [FIXES.column_names, [cells.get(name, "") for name in FIXES.column_names]]
        where, delimiter = f"write in {'the fixes' if reading.sources_of(FIXES) else 'inputs/fixes.csv'}", ","
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return f"# {when}, {where}:\n{text.getvalue()[:-1]}"
