"""Cells that will cost records: unknown codes, unreadable texts, empty columns and marks of a fish never caught."""

from collections.abc import Iterator

import pandas as pd

from tunaprep.etl.check.columns import shown
from tunaprep.etl.check.concerns import Concern, is_large_share, share_of
from tunaprep.etl.check.reading import Reading, ReadSource
from tunaprep.etl.refresh.setting_tables.quality import known_codes
from tunaprep.schemas.fields import SET_TYPES
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_NAMED = 8  # codes or texts in one message
_LEAST_EMPTY_SHARE = 0.5  # real programmes lack the position of a fifth of their recoveries
_EMPTY_NOTICES = {RELEASES.name: "release_column_empty", RECOVERIES.name: "recovery_column_empty"}
_USUAL_CODES = {"species": "SKJ, YFT or BET", "gear": "PS, PL or LL", "set_type": ", ".join(SET_TYPES)}


def unknown_codes(reading: Reading) -> tuple[pd.DataFrame, list[Concern]]:
    known: dict[str, set[str]] = {}
    for name, code in known_codes(reading.settings):
        known.setdefault(name, set()).add(code)
    rows, concerns = [], []
    for one in reading.sources:
        for name in filter(known.__contains__, one.records.values):
            values = reading.rows_of(one)[name]
            counts = values.value_counts()
            counts = counts[~counts.index.isin(known[name])]
            rows += [(one.table.name, one.source.name, name, code, count) for code, count in counts.items()]
            if len(counts):
                concerns.append(_of_codes(reading, one, name, counts, len(values)))
    return pd.DataFrame(rows, columns=["input_table", "source_file", "column_name", "code", "rows"]), concerns


def _of_codes(reading: Reading, one: ReadSource, name: str, counts: pd.Series, out_of: int) -> Concern:
    codes = [text for code in counts.index[:_NAMED] for text in spellings(one, name, code)[:1]]
    named = ", ".join(f"{text[:40]} ({count:,})" for text, count in zip(codes, counts, strict=False))
    more = f" and {len(counts) - _NAMED:,} more" if len(counts) > _NAMED else ""
    usual = _USUAL_CODES.get(name.removeprefix("release_"))
    is_large = is_large_share(counts.sum(), out_of)
    return Concern(
        one.source.name,
        f"{share_of(counts.sum(), out_of)} {one.table.name} have an unknown {name}: {named}{more}. To translate a code,"
        f" give its meaning{f' (such as {usual})' if usual else ''}:",
        "species_code_unknown" if name == "species" else "code_in_no_fishery",
        counts.sum() / out_of,
        reading.lines.adding(one.source.mapping, ("codes", name), dict.fromkeys(codes, "MEANING")),
        "warning" if is_large else "note",
    )


def spellings(one: ReadSource, name: str, value: object) -> list[str]:
    """The texts in the source that were read as the value, the commonest first."""
    texts = one.records.texts.get(name)
    counts = (
        texts[(one.records.values[name] == value).to_numpy(bool, na_value=False)].value_counts()
        if texts is not None
        else {}
    )
    return [text.strip() for text, count in counts.items() if count] or [shown(value)]


def unreadable_cells(reading: Reading) -> Iterator[Concern]:
    for one in reading.sources:
        faults = one.records.faults.sort_values("source_row").reindex(
            columns=["source_row", "value", "problem", "column_name"]
        )
        out_of = max(one.records.counts["rows_read"] - one.records.counts["rows_vacant"], 1)
        for name, cells in faults.groupby(faults["column_name"].fillna(""), sort=False):
            first, counts = cells.iloc[0], cells["value"].value_counts()
            is_many = len(cells) >= 0.01 * out_of
            message = (
                f"{len(cells):,} {f'cell(s) of {name}' if name else 'row(s)'} could not be read. The first, in row"
                f" {first['source_row']:.0f}, is {first['value'][:60]!r}: {first['problem']}."
            )
            line = None
            repeated = [text.strip() for text, count in counts[:_NAMED].items() if count > 2]
            if name in one.records.headers and repeated:
                message += " To translate a text that recurs, give its value, or nothing if it means none:"
                line = reading.lines.adding(one.source.mapping, ("codes", name), dict.fromkeys(repeated, ""))
            notice_id = "cells_unreadable" if is_many else "few_cells_unreadable"
            yield Concern(
                one.source.name, message, notice_id, min(len(cells) / out_of, 1), line, "warning" if is_many else "note"
            )


def empty_columns(reading: Reading) -> Iterator[Concern]:
    for one in reading.sources:
        rows = reading.rows_of(one)
        if one.table.name not in _EMPTY_NOTICES:
            continue
        if not one.records.counts["rows_read"]:
            yield Concern(one.source.name, "it has a header, but no rows. Check the export.", effect=1)
        for name in (column.name for column in one.table.columns if column.required):
            if name not in one.records.values or (name == "tag_number" and rows["second_tag_number"].notna().any()):
                continue
            empty = int(rows[name].isna().sum())
            if empty > _LEAST_EMPTY_SHARE * len(rows) and is_large_share(empty, len(rows)):
                message = (
                    f"{share_of(empty, len(rows))} {one.table.name} have no {name}, and cannot be used without it."
                    f" If another column holds it, write this in the place of any other line for {name}:"
                )
                line = reading.lines.adding(one.source.mapping, ("columns",), {name: "YOUR HEADER"})
                yield Concern(one.source.name, message, _EMPTY_NOTICES[one.table.name], empty / len(rows), line)


def placeholders(reading: Reading) -> Iterator[Concern]:
    """Values that no real capture has."""
    first_release = reading.frames[RELEASES]["release_date"].min()
    for one in reading.sources_of(RECOVERIES):
        rows, mapping = reading.rows_of(one), one.source.mapping
        dates = rows["recovery_date"]
        impossible = dates[(rows["recovery_date_latest"].fillna(dates) < first_release) | (dates > pd.Timestamp.now())]
        for day, count in impossible.value_counts().head(1).items():
            header = one.records.headers.get("recovery_date")
            if is_large_share(count, len(rows)) and header:
                texts = spellings(one, "recovery_date", day)[:_NAMED]
                yield Concern(
                    one.source.name,
                    f"{share_of(count, len(rows))} recoveries have the impossible date {shown(day)}. If that marks a"
                    " fish that was never caught, write:",
                    "placeholder_makes_recoveries",
                    count / len(rows),
                    reading.lines.adding(mapping, ("codes", "recovery_date"), dict.fromkeys(texts, ""))
                    if mapping.releases
                    else reading.lines.adding(mapping, ("drop",), {header: texts}),
                )
        at_zero = int(((rows["latitude"] == 0) & (rows["longitude"] == 0)).sum())
        if is_large_share(at_zero, len(rows)) and "recoveries.at_zero_zero" not in reading.settings.quality.exclude:
            yield Concern(
                one.source.name,
                f"{share_of(at_zero, len(rows))} recoveries are at 0, 0. If that means no position, write:",
                "recoveries_at_zero_zero",
                at_zero / len(rows),
                '# Under [quality], in the list exclude:\n"recoveries.at_zero_zero"'
                if reading.settings.quality.exclude
                else '# Under [quality]:\nexclude = ["recoveries.at_zero_zero"]',
            )
