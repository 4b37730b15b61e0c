"""Convert a column of text to its defined type, and say why a cell cannot be."""

import numpy as np
import pandas as pd

from tunaprep.schemas.checks import pandas_type
from tunaprep.schemas.table import Column

_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def convert(cells: pd.Series, column: Column, codes: dict[str, str]) -> tuple[pd.Series, pd.Series]:
    """Return the typed values, and the problem of each cell that had to be left empty."""
    positions, distinct = pd.factorize(cells, use_na_sentinel=False)
    text = pd.Series(distinct, dtype="str").str.strip()
    if codes:
        text = text.str.casefold().map({old.casefold(): new for old, new in codes.items()}).fillna(text).astype("str")
    text = text.mask(text == "")
    values = _parse(text, column)
    problems = pd.Series(None, index=text.index, dtype="str").mask(values.isna() & text.notna(), _expected(column))
    if column.minimum is not None:
        problems = problems.mask(values < column.minimum, f"less than {column.minimum:g}")
    if column.maximum is not None:
        problems = problems.mask(values > column.maximum, f"more than {column.maximum:g}")
    values = values.mask(problems.notna()).astype(pandas_type(column))
    faulty = problems.notna().to_numpy()[positions]
    return values.take(positions).set_axis(cells.index), problems.take(positions[faulty]).set_axis(cells.index[faulty])


def _parse(text: pd.Series, column: Column) -> pd.Series:
    match column.kind:
        case "text":
            return text
        case "tag":
            return text.str.upper()
        case "code":
            codes = text.map(column.normalise, na_action="ignore")
            return codes.where(codes.isin(column.allowed)) if column.allowed else codes
        case "date" | "timestamp":
            return pd.to_datetime(text, format="%Y-%m-%d", errors="coerce")
        case "boolean":
            return text.str.lower().map(_BOOLEANS)
        case _:
            if column.kind in ("latitude", "longitude"):
                text = text.str.replace(r"^(.*)[SW]$", r"-\1", regex=True).str.rstrip("NE")
            numbers = pd.to_numeric(text, errors="coerce").astype(float)
            whole = (numbers % 1 == 0) & (numbers.abs() < 2**53)
            return numbers.where(whole if column.kind == "integer" else np.isfinite(numbers))


def _expected(column: Column) -> str:
    if column.allowed:
        return f"not one of {', '.join(column.allowed)}"
    return {"date": "not a date", "boolean": "not true or false", "integer": "not a whole number"}.get(
        column.kind, "not a number"
    )
