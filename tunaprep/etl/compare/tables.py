"""Whether a rebuilt result table is the stored one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

TOLERANCE = 1e-6  # relative; another processor may round a fit's sums differently
_ZERO = 1e-12


@dataclass(frozen=True)
class Agreement:
    name: str
    rows: int
    identical: bool
    difference: str | None  # None if they agree within the tolerance


def compare_tables(name: str, stored: pd.DataFrame, rebuilt: pd.DataFrame) -> Agreement:
    if len(stored) != len(rebuilt):
        return Agreement(name, len(stored), False, f"{len(stored):,} rows are stored and {len(rebuilt):,} were rebuilt")
    reals = list(stored.select_dtypes("float").columns)
    order = [column for column in stored.columns if column not in reals] + reals  # so that rounding moves no row
    stored, rebuilt = (frame.sort_values(order, ignore_index=True) for frame in (stored, rebuilt))
    same = stored.eq(rebuilt).fillna(False).astype(bool) | (stored.isna() & rebuilt.isna())
    identical = bool(same.all(axis=None))
    for column in reals:
        same[column] = np.isclose(rebuilt[column], stored[column], rtol=TOLERANCE, atol=_ZERO, equal_nan=True)
    if same.all(axis=None):
        return Agreement(name, len(stored), identical, None)
    differing = ", ".join(column for column in same.columns if not same[column].all())
    return Agreement(name, len(stored), False, f"{(~same.all(axis=1)).sum():,} row(s) differ, in {differing}")
