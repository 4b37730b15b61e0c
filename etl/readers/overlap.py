"""Which files of catch cover the same fishing, as a publisher's files at two resolutions or of two years' issue do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tunaprep.etl.readers.doubts import Doubt
from tunaprep.schemas.tables.composition import CATCH_COLUMNS

_NUMBERS, _CODES = ["year", "quarter", "month", "latitude", "longitude"], ["flag", "fleet", "set_type"]
_POSITION = ["latitude", "longitude"]
_FINE_DEGREES, _COARSE_DEGREES = 1, 5
_LEAST_SHARE = 0.1  # of a year's strata in the file with fewer, since neighbouring areas may meet inside a cell


@dataclass(frozen=True)
class Overlap:
    later: int  # a file's place among those given
    earlier: list[int]
    rows: int  # of the later file
    years: str  # the first and last, in words

    def doubt(self, names: Sequence[str]) -> Doubt:
        others = f" and {len(self.earlier) - 1} more" if len(self.earlier) > 1 else ""
        message = (
            f"it has catch of the same times, places and flags as {names[self.earlier[0]]}{others}, in {self.years},"
            " and the two would be added. If it is the same catch, read it from only one of them."
        )
        return Doubt(message, notice_id="catch_read_twice", rows=self.rows)


def catch_overlaps(catches: Sequence[pd.DataFrame]) -> Iterator[Overlap]:
    """One for each file that shares strata with any before it. A frame need have only the columns that were read."""
    files = [_File(catch) for catch in catches] if len(catches) > 1 else []
    for later, file in enumerate(files):
        shared = {place: rows for place, other in enumerate(files[:later]) if len(rows := _shared_rows(file, other))}
        if shared:
            years = file.rows["year"].loc[np.unique(np.concatenate([*shared.values()]))]
            span = dict.fromkeys(f"{year:.0f}" for year in (years.min(), years.max()))
            yield Overlap(later, list(shared), len(years), " to ".join(span))


class _File:
    def __init__(self, catch: pd.DataFrame) -> None:
        numbers, codes = catch.reindex(columns=[*_NUMBERS, *CATCH_COLUMNS]).astype(float), catch.filter(_CODES)
        numbers["quarter"] = numbers["quarter"].fillna((numbers["month"] + 2) // 3)
        numbers["longitude"] %= 360
        rows = numbers.join(codes.mask(codes.isin(["ALL", "all"])))
        self.rows = rows = rows.dropna(subset=["year", *_POSITION])
        self.species = {name for name in CATCH_COLUMNS if (rows[name] > 0).any()}
        found = {name: set(rows[name].dropna().unique()) for name in ("year", "quarter", "month", *codes)}
        self.values = {name: values for name, values in found.items() if values}
        is_coarse = (rows[_POSITION] % (_COARSE_DEGREES / 2) == 0).all(axis=1).mean() > 0.5  # centres or corners
        self.cell_degrees = _COARSE_DEGREES if is_coarse else _FINE_DEGREES

    def strata(self, names: list[str], species: list[str], years: set[float], cell_degrees: int) -> pd.DataFrame:
        rows = self.rows[self.rows["year"].isin(years)]
        rows = rows[(rows[species] > 0).any(axis=1)]
        return rows[names].join(rows[_POSITION] // cell_degrees)


def _shared_rows(file: _File, other: _File) -> np.ndarray:
    """The labels of the first's rows in strata that the other has too. Strata are as fine as both files allow."""
    common = {name: values & other.values[name] for name, values in file.values.items() if name in other.values}
    species = sorted(file.species & other.species)
    if not (species and all(common.values())):  # so that files by year or by flag cost nothing
        return np.empty(0, int)
    cell_degrees = max(file.cell_degrees, other.cell_degrees)
    ours, theirs = (one.strata(list(common), species, common["year"], cell_degrees) for one in (file, other))
    distinct = ours.drop_duplicates(), theirs.drop_duplicates()
    both = pd.merge(*distinct)
    fewer = np.minimum(*(both["year"].map(one["year"].value_counts()) for one in distinct))
    doubled = both[both["year"].map(both["year"].value_counts()) >= _LEAST_SHARE * fewer]
    return np.asarray(ours.reset_index(names="label").merge(doubled)["label"])
