"""A check as plain text, for a console of 80 columns."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import pandas as pd

from tunaprep.etl.check.columns import was_changed
from tunaprep.etl.check.concerns import percent, share_of
from tunaprep.etl.check.inputs import InputCheck
from tunaprep.etl.plain_text import CONSOLE_WIDTH, console_lines, printable

_HEADER_WIDTH = 20
_CELL_WIDTH = 24
_SET_ASIDE = {
    "rows_ragged": "not records",
    "rows_filtered": "left out by keep or drop",
    "rows_vacant": "with nothing to load",
}
_OUTSIDE = {
    "outside_regions": "outside its regions",
    "outside_length_bins": "outside its length bins",
    "after_cutoff": "after its last date",
}
_RECOVERED_OUTSIDE = {"recoveries_outside_regions": "outside its regions", "in_no_fishery": "in no fishery"}


def understood_lines(found: InputCheck) -> Iterator[str]:
    for source in found.sources.to_dict("records"):
        yield from _source_lines(found, source)
        yield ""
    facts = [*map(_match, found.matches.to_dict("records")), *map(_assessment, found.assessments.to_dict("records"))]
    for fact in facts:
        yield from console_lines(fact, hanging="  ")
    if facts:
        yield ""
    for level, title in (("note", "Notes"), ("warning", "Warnings")):  # the gravest last, where the eye is
        doubts = found.warnings[found.warnings["level"] == level].fillna({"source_file": "", "line": ""})
        if len(doubts):
            yield title
        for doubt in doubts.itertuples():
            yield from console_lines(": ".join(filter(None, (doubt.source_file, doubt.message))), "  - ", "    ")
            yield from (f"      {line}".rstrip() for line in doubt.line.splitlines())
        if len(doubts):
            yield ""


def verdict(found: InputCheck) -> str:
    """The problems, or that there are none."""
    if found.ok:
        warnings = int((found.warnings["level"] == "warning").sum())
        named = f"{warnings} warnings" if warnings > 1 else "warning"
        look = f" Look at the {named} above, then" if warnings else " Next,"
        return "\n".join(console_lines(f"No problems.{look} run 'tunaprep refresh'."))
    count = len(found.problems)
    lines = [f"{count} problem{'s' * (count > 1)} would stop a refresh."]
    for number, message in enumerate(found.problems["message"], start=1):
        lines += console_lines(message, f"{number:>3}. ", "     ")
    return "\n".join(lines)


def _source_lines(found: InputCheck, source: dict[str, Any]) -> Iterator[str]:
    def own(frame: pd.DataFrame) -> list[dict[str, Any]]:
        is_own = (frame["input_table"] == source["input_table"]) & (frame["source_file"] == source["source_file"])
        return frame[is_own].to_dict("records")

    loaded = source["rows_read"] - sum(source[name] for name in _SET_ASIDE)
    vacant = {"rows_vacant": "with no recovery"} if source["input_table"] == "recoveries" else {}
    aside = _counted(source, _SET_ASIDE | vacant)
    title = f"{source['input_table']}: {loaded:,} row{'s' * (loaded != 1)} from {source['source_file']}"
    yield from console_lines(title + (f" (and {aside})" if aside else ""), hanging="  ")
    yield from _table(own(found.columns))
    if unread := own(found.unread_columns):
        headers = [_short(column["header"], 40) + _bracketed(column["examples"][:2]) for column in unread]
        yield from console_lines(", ".join(headers), "  Not read: ", "    ")


def _bracketed(texts: list[str]) -> str:
    return f" ({', '.join(_short(text, 16) for text in texts) or 'empty'})"


def _table(columns: list[dict[str, Any]]) -> Iterator[str]:
    if not columns:
        return
    rows = [("Column", "Header", "Filled")]
    rows += [
        (
            column["column_name"],
            _short(column["header"], _HEADER_WIDTH) if column["origin"] == "header" else f"({column['origin']})",
            percent(column["filled"], column["filled"] + column["empty"]),
        )
        for column in columns
    ]
    name, header, filled = (max(map(len, cells)) for cells in zip(*rows, strict=True))
    starts = [f"  {row[0]:<{name}}  {row[1]:<{header}}  {row[2]:>{filled}}  " for row in rows]
    room = CONSOLE_WIDTH - len(starts[0])
    yield starts[0] + "Understood as"
    yield "  " + "  ".join("-" * width for width in (name, header, filled, room))
    for start, column in zip(starts[1:], columns, strict=True):
        for left, right in zip_longest([start], _understood(column, room), fillvalue=""):
            yield f"{left:<{len(start)}}{right}".rstrip()


def _understood(column: dict[str, Any], room: int) -> list[str]:
    lines = console_lines(" ".join(column["values"].split()), width=room, break_words=True)
    examples = column["examples"]
    changed = [
        f"{_short(one['text'], _CELL_WIDTH)} -> {_short(one['value'], _CELL_WIDTH)}"
        for one in filter(was_changed, examples)
    ]
    if changed:
        return lines + console_lines(_as_many(changed, room), width=room, break_words=True)
    if pd.notna(column["minimum"]) and len(examples) > 2:
        return [*lines, "such as " + _as_many([one["value"] for one in examples], room - len("such as "))]
    return lines


def _as_many(items: list[str], room: int) -> str:
    """As fit on a line, and at least one."""
    return next((text for count in range(len(items), 1, -1) if len(text := ", ".join(items[:count])) <= room), items[0])


def _short(text: str, width: int) -> str:
    text = " ".join(printable(text).split())
    return text if len(text) <= width else text[: width - 3] + "..."


def _counted(counts: dict[str, Any], wording: dict[str, str]) -> str:
    return ", ".join(f"{counts[name]:,} {words}" for name, words in wording.items() if counts[name])


def _match(row: dict[str, Any]) -> str:
    what = (
        "recoveries match the tag of a release" if row["input_table"] == "recoveries" else "length samples match a set"
    )
    text = f"{share_of(row['matched'], row['rows'])} {what}."
    if row["unmatched"]:
        examples = ", ".join(_short(one, 30) for one in row["examples_unmatched"])
        text += f" Unmatched: {row['unmatched']:,}, such as {examples}."
    return text + (f" Without a number: {row['without_number']:,}." if row["without_number"] else "")


def _assessment(row: dict[str, Any]) -> str:
    released, recovered = (
        f" ({text})" if (text := _counted(row, words)) else "" for words in (_OUTSIDE, _RECOVERED_OUTSIDE)
    )
    return (
        f"Assessment {row['assessment']}: {row['releases']:,} {row['species']} released{released},"
        f" {row['recoveries']:,} recovered{recovered}."
    )
