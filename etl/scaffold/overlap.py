"""Whether two files of catch cover the same fishing, as a publisher's files at two resolutions do."""

import pandas as pd

_CELL_DEGREES = 5
_LEAST_SHARE = 0.1  # of the smaller file's strata, since files of neighbouring areas may meet inside a cell


def catches_overlap(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """The strata are as fine as both files allow."""
    strata = [_strata(catch) for catch in (first, second)]
    shared = [name for name in strata[0] if all(one[name].notna().any() for one in strata)]
    if not {"year", "latitude", "longitude"} <= set(shared):
        return False
    ours, theirs = (one[shared].drop_duplicates() for one in strata)
    return len(ours.merge(theirs)) >= _LEAST_SHARE * min(len(ours), len(theirs))


def _strata(catch: pd.DataFrame) -> pd.DataFrame:
    numbers = catch.reindex(columns=["year", "quarter", "month", "latitude", "longitude"]).astype(float)
    codes = catch.reindex(columns=["flag", "fleet", "set_type"]).astype(object)
    return numbers.assign(
        quarter=numbers["quarter"].fillna((numbers["month"] + 2) // 3),
        latitude=numbers["latitude"] // _CELL_DEGREES,
        longitude=numbers["longitude"] % 360 // _CELL_DEGREES,
    ).join(codes.mask(codes == "ALL"))
