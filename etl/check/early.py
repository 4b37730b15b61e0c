"""Recoveries that are dated before their release, and what would put them after it."""

from collections.abc import Iterator

import pandas as pd

from tunaprep.etl.check.concerns import Concern, is_large_share, share_of
from tunaprep.etl.check.fix_rows import fix_row
from tunaprep.etl.check.lines import alternatives, only_if
from tunaprep.etl.check.reading import Reading
from tunaprep.etl.readers.convert import Conventions, convert
from tunaprep.etl.readers.dates import ORDERS
from tunaprep.etl.settings.inputs import DateOrder
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_DATES = {RELEASES: "release_date", RECOVERIES: "recovery_date"}
_LEFT_EARLY = 0.1  # of those that are early now, since some may be slips of their own


def early_recoveries(reading: Reading, releases: pd.DataFrame) -> Iterator[Concern]:
    """`releases` has the record_id of each recovery's release."""
    recoveries = reading.frames[RECOVERIES]
    early = recoveries[_are_early(reading, releases, {})]
    if not is_large_share(len(early), len(recoveries)):
        return
    first = early.iloc[0]
    message = (
        f"{share_of(len(early), len(recoveries))} recoveries are dated before their release; the first is"
        f" {first['source_file']}, row {first['source_row']}."
    )
    if len(cures := _orders_that_cure(reading, releases, len(early))) == 1:
        message += " Hardly any would be with another order of day, month and year. If that is the file's, write:"
        line: str | None = cures.pop()
    else:
        message += " Check each table's date_order and date column."
        line = _for_the_user_to_find(reading, _without_placeholders(reading, early))
    yield Concern(None, message, effect=len(early) / len(recoveries), line=line)


def _are_early(reading: Reading, releases: pd.DataFrame, instead: dict[Table, pd.Series]) -> pd.Series:
    dates = {table: reading.frames[table][name] for table, name in _DATES.items()} | instead
    released = dates[RELEASES].set_axis(reading.frames[RELEASES]["record_id"]).reindex(releases["record_id"])
    return reading.frames[RECOVERIES]["recovery_date_latest"].fillna(dates[RECOVERIES]) < released.to_numpy()


def _orders_that_cure(reading: Reading, releases: pd.DataFrame, early: int) -> set[str]:
    """The lines of each way to read one table's dates, or both tables', that leaves hardly any early."""
    cures = set()
    for order in ORDERS:
        read = {table: _in_order(reading, table, order) for table in _DATES}
        for chosen in ([RELEASES], [RECOVERIES], list(_DATES)):
            dates = {table: read[table][0] for table in chosen}
            if _are_early(reading, releases, dates).sum() <= _LEFT_EARLY * early:
                cures.add("\n".join(line for table in chosen for line in read[table][1]))
    return cures


def _in_order(reading: Reading, table: Table, order: DateOrder) -> tuple[pd.Series, list[str]]:
    """The table's dates, and the lines that give them. A source keeps its own order if this one would lose a date."""
    name, lines = _DATES[table], []
    dates = reading.frames[table][name].copy()
    for one in (one for one in reading.sources_of(table) if name in one.records.texts):
        rows, mapping = reading.rows_of(one), one.source.mapping
        codes, conventions = mapping.options.codes.get(name, {}), Conventions(date_order=order)
        other = convert(one.records.texts[name], table.column(name), codes, conventions)[0].set_axis(rows.index)
        now = one.records.values[name].set_axis(rows.index)
        if not (other.isna() & now.notna()).any() and (other.dt.month != now.dt.month)[now.notna()].any():
            dates.update(other[~rows["record_id"].isin(reading.fixed[table])])
            line = reading.lines.adding(mapping, (), {"date_order": order})
            lines.append(line.replace(":\n", ", in the place of any date_order:\n", 1))
    return dates, list(dict.fromkeys(lines))


def _without_placeholders(reading: Reading, early: pd.DataFrame) -> pd.DataFrame:
    """One day that many have, before any release, has a warning and a line of its own."""
    days = early["recovery_date"]
    counts = days[days < reading.frames[RELEASES]["release_date"].min()].value_counts().head(1)
    return early[~days.isin([day for day, n in counts.items() if is_large_share(n, len(reading.frames[RECOVERIES]))])]


def _for_the_user_to_find(reading: Reading, early: pd.DataFrame) -> str | None:
    """No other column is named, since the day on which a tag was found would fit as well as the right one."""
    with_unread = (
        one.source.mapping
        for one in reading.sources_of(RECOVERIES)
        if one.records.unread and early["source_file"].eq(one.source.name).any()
    )
    columns = (
        only_if(
            "If another column has the day of recapture, in the place of any line for recovery_date",
            reading.lines.adding(mapping, ("columns",), {"recovery_date": "YOUR HEADER"}),
        )
        for mapping in with_unread
    )
    return alternatives(*columns, fix_row(reading, early, "If a date is wrong", {"recovery_date": "YYYY-MM-DD"}))
