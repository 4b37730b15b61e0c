"""What a refresh would run with, but probably should not."""

from typing import Literal, NamedTuple

_FEWEST, _LEAST_SHARE = 2, 0.1  # as in the dbt macro is_large_share


class Concern(NamedTuple):
    source_file: str | None
    message: str
    notice_id: str | None = None  # of the refresh's own notice, which may be acknowledged
    effect: float | None = None
    line: str | None = None  # what to write in tunaprep.toml or the fixes, below comments that say where
    level: Literal["warning", "note"] = "warning"


def is_large_share(count: int, out_of: int) -> bool:
    return count >= max(_FEWEST, _LEAST_SHARE * out_of)


def share_of(count: int, out_of: int) -> str:
    return f"{count:,} of {out_of:,} ({percent(count, out_of)})"


def percent(count: int, out_of: int) -> str:
    """Never rounded to all or to none."""
    share = round(100 * count / max(out_of, 1))
    return "<1%" if count and not share else ">99%" if share == 100 and count < out_of else f"{share}%"
