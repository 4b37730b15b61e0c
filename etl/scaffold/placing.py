"""Which table each sheet is, by its headers, its name, and what it shares with the others."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath

import pandas as pd

from tunaprep.etl.plain_text import WIDTH, listed
from tunaprep.etl.readers import wcpfc
from tunaprep.etl.readers.convert import BOOLEANS
from tunaprep.etl.readers.headers import key
from tunaprep.etl.scaffold.choosing import candidates, unnamed_but_like
from tunaprep.etl.scaffold.dates import date_columns, later_share
from tunaprep.etl.scaffold.ends import Ends, said_side, two_ends
from tunaprep.etl.scaffold.fields import Field, Given
from tunaprep.etl.scaffold.matching import OTHER_SIDE, Fit, fit
from tunaprep.etl.scaffold.section import Choice, Matter, Section
from tunaprep.etl.scaffold.tags import numbers_in, share_numbers, tag_columns
from tunaprep.etl.scaffold.words import parse_header
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.fields import SPECIES
from tunaprep.schemas.table import Column, Role, Table
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES, TAG_NUMBER

_TABLE_OF = {"release": RELEASES, "recovery": RECOVERIES}
_TELLING = {
    "release": ("tagger", "cruise", "tag_quality"),
    "recovery": ("flag", "unloading_location", "found_date", "days_at_liberty"),
}
_ALL_RECOVERED = 0.9
_FEW_STAGES = 8


@dataclass(eq=False)
class _TagSheet:
    given: Given

    @cached_property
    def ends(self) -> Ends | None:
        return two_ends(self.given)

    @cached_property
    def tag(self) -> Field | None:
        found = tag_columns(self.given.fields)
        return max(found, key=lambda one: (one.fit, not one.field.header.side)).field if found else None

    @cached_property
    def history(self) -> pd.DataFrame:
        """The tag and day of each row; for a row with both ends, those of the release."""
        dates = date_columns(self.ends.of("release") if self.ends else self.given.fields)
        if not dates or not self.tag:
            return pd.DataFrame({"tag": pd.Series(dtype="str"), "day": pd.Series(dtype="datetime64[us]")})
        tags = self.tag.by_row(self.tag.text.where(self.tag.is_real).str.upper())
        return pd.DataFrame({"tag": tags, "day": max(dates, key=lambda one: one.fit).days})

    @cached_property
    def first_days(self) -> pd.Series:
        return self.history.groupby("tag")["day"].min()

    @cached_property
    def seen_before(self) -> pd.Series:
        """For each row, whether its tag is on an earlier one."""
        return (self.history["day"] - self.history.groupby("tag")["day"].transform("min")).dt.days > 0


def place(givens: list[Given]) -> tuple[list[Section], list[Matter]]:
    """A section for each table that each sheet feeds, and what is to be said of sheets that feed none for sure."""
    sections, matters, of_tags = [], [], []
    for given in givens:
        if table := _other_table(given):
            sections.append(Section(table, given, given.fields))
        elif _holds_tags(given):
            of_tags.append(_TagSheet(given))
        else:
            matters.append(_unread(given))
    for sheet in of_tags:
        found = list(_sections(sheet, [other for other in of_tags if other is not sheet]))
        sections += found
        if found[0].is_doubtful:
            remedy = "Remove the first # from the lines of one of its two entries, and delete this line."
            matters.append(Matter(f"Is {sheet.given.label} releases or recoveries? {remedy}", key=sheet.given.label))
    has_recoveries = any(section.table is RECOVERIES for section in sections)
    if of_tags and not has_recoveries:
        matters.append(Matter("No recoveries were found among the files."))
    for sheet in of_tags:
        for section in sections:
            if section.given is sheet.given and section.table is RELEASES:
                _mind_repeats(section, sheet, has_recoveries)
    return sections, matters


def _unread(given: Given) -> Matter:
    """A question if it seems to hold records, and not merely notes or a list of codes."""
    text = f"{given.label} is not read, since it is like none of the input tables."
    if not (date_columns(given.fields) or any(one.fit >= Fit.LIKELY for one in tag_columns(given.fields))):
        return Matter(text)
    headers = listed([repr(one.name) for one in given.fields], WIDTH)
    return Matter(f"{text} Its headers are {headers}. Map it if it is one, and delete this line.", key=given.label)


def _holds_tags(given: Given) -> bool:
    """The less its tag number is named as one, the more other signs it needs."""
    fields = given.fields
    level = max((one.fit for one in tag_columns(fields)), default=Fit.NONE)
    signs = (
        bool(date_columns(fields)),
        any(fit(one.header, "latitude") for one in fields),
        any(one.header.side for one in fields) or bool(candidates(fields, SPECIES)),
    )
    return (
        sum(signs[:2]) >= 1
        if level >= Fit.LIKELY
        else sum(signs) >= (2 if level or unnamed_but_like(fields, TAG_NUMBER) else 3)
    )


def _other_table(given: Given) -> Table | None:
    """The table, other than releases and recoveries, whose needed columns the sheet has most of."""
    known = tables(Role.INPUT)
    if wcpfc.is_wide(set(map(key, given.sheet.headers))):
        return known["catch"]
    has_tags = any(one.fit >= Fit.LIKELY for one in tag_columns(given.fields))
    scores = {}
    for table in known.values():
        is_named = key(table.name) in map(key, _names(given))
        is_of_tags = has_tags or ("set_date" in table.column_names and _tells_of_an_end(given))
        if table not in _TABLE_OF.values() and (is_named or not is_of_tags):
            needed = [_best_fit(given, column) for column in table.columns if column.required]
            lacks_one = len(needed) > 4 and needed.count(Fit.NONE) == 1 and Fit.POSSIBLE not in needed
            if any(needed) if is_named else (all(needed) or lacks_one) and needed.count(Fit.SURE) >= 2:
                fitting = sum(bool(_best_fit(given, column)) for column in table.columns)
                scores[table.name] = (is_named, all(needed), fitting)
    return known[max(scores, key=scores.__getitem__)] if scores else None


def _tells_of_an_end(given: Given) -> bool:
    """Recoveries have the date, place and vessel of a set, and may have their tag under any header."""
    name = parse_header(_names(given)[0])
    dates = [one.field.header for one in date_columns(given.fields)]
    return name.says("recovery", "back") or any(header.side in OTHER_SIDE for header in dates)


def _best_fit(given: Given, column: Column) -> Fit:
    found = date_columns(given.fields) if column.name == "set_date" else candidates(given.fields, column)
    return max((one.fit for one in found), default=Fit.NONE)


def _names(given: Given) -> list[str]:
    """The sheet's name, then the member's, then the file's."""
    return [PurePosixPath(name).stem for name in (*reversed(given.part.values()), given.path)]


def _sections(sheet: _TagSheet, others: list[_TagSheet]) -> Iterator[Section]:
    given = sheet.given
    if sheet.ends and (sheet.ends.names_the_release or all(_side_beside(sheet, one) != "recovery" for one in others)):
        yield from _of_both_ends(sheet, sheet.ends, others)
    elif stages := _stages(sheet):
        source, values = stages
        for side, table in _TABLE_OF.items():
            rows = given.where(source.by_row(source.text.isin(values[side])).to_numpy())
            fields = [one for one in rows.fields if one.position != source.position]
            section = Section(table, rows, fields, lines={("keep", source.name): values[side]})
            if side == "release" and (rest := set(source.tally.index).difference(*values.values())):
                section.note(f"Rows whose {source.name!r} is {', '.join(sorted(rest))} are read by neither table.")
            yield section
    else:
        sides = _sides_of_sheet(sheet, others)
        for side in sides:
            fields = [one for one in given.fields if said_side(one.header) != OTHER_SIDE[side]]
            yield Section(_TABLE_OF[side], given, fields, is_doubtful=len(sides) > 1)


def _of_both_ends(sheet: _TagSheet, ends: Ends, others: list[_TagSheet]) -> Iterator[Section]:
    given, is_all_recovered = sheet.given, ends.recovered.mean() > _ALL_RECOVERED
    if is_all_recovered and any(_has_the_releases_of(other, sheet) for other in others):
        fields = ends.of("recovery")
        if not any(one.fit >= Fit.LIKELY for one in tag_columns(fields)):
            fields += [one.field for one in tag_columns(ends.of("release"))]
        yield Section(RECOVERIES, given, fields, ends.unsure)
        return
    releases = Section(RELEASES, given, ends.of("release"), ends.unsure)
    if is_all_recovered:
        releases.ask(
            "all_recovered",
            f"{ends.recovered.mean():.0%} of these fish were recovered. If those that were not are missing, recapture"
            " rates will be far too high. Add them, or delete this line to go on without.",
        )
    if ends.is_reversed:
        releases.ask(
            "dates", "Most recoveries are dated before their release. Check both dates, then delete this line."
        )
    yield releases
    yield Section(RECOVERIES, given, ends.of("recovery"), ends.unsure, releases)


def _has_the_releases_of(sheet: _TagSheet, recovered: _TagSheet) -> bool:
    if not (sheet.tag and recovered.tag) or (sheet.ends and sheet.ends.recovered.mean() > _ALL_RECOVERED):
        return False
    is_larger = len(numbers_in(sheet.tag) - numbers_in(recovered.tag)) > 0
    return is_larger and bool(numbers_in(sheet.tag) & numbers_in(recovered.tag))


def _sides_of_sheet(sheet: _TagSheet, others: list[_TagSheet]) -> list[str]:
    """One side, if all the firm evidence agrees; or, where there is none, all the slight evidence."""
    fields = sheet.given.fields
    names = [parse_header(name) for name in _names(sheet.given)]
    measures = [one.field for one in date_columns(fields)] + [one for one in fields if fit(one.header, "latitude")]
    said = {one.header.side for one in measures if one.header.side}
    named = [
        {side for side, words in (("release", ["release"]), ("recovery", ["recovery", "back"])) if name.says(*words)}
        for name in names
    ]
    firm = set(filter(None, (_side_beside(sheet, other) for other in others)))
    # 'Tagging' names a whole programme as often as its releases, so a name yields to the dates and the headers.
    firm |= said & OTHER_SIDE.keys() if len(said & OTHER_SIDE.keys()) == 1 else set()
    by_name = next((sides for sides in named if len(sides) == 1), set())
    firm |= by_name if not firm or by_name == {"recovery"} else set()
    slight = {said_side(one.header) for one in measures} | {"release" for name in names[:1] if name.says("tag")}
    slight |= {
        side
        for side, telling in _TELLING.items()
        if any(fit(one.header, name) == Fit.SURE and one.tally.size > 2 for one in fields for name in telling)
    }
    sides = firm or slight & OTHER_SIDE.keys()
    return [side for side in OTHER_SIDE if side in sides or not sides]


def _side_beside(sheet: _TagSheet, other: _TagSheet) -> str | None:
    """Recoveries have the releases' tags, on later days."""
    if not sheet.ends and other.ends and other.ends.names_the_release and _has_the_releases_of(sheet, other):
        is_same_day = (sheet.first_days - other.first_days).dropna().dt.days.abs() <= 1
        if is_same_day.mean() >= 0.7:  # the other repeats each fish's release beside its recovery
            return "release"
    own, theirs = sheet.first_days, other.first_days
    if not share_numbers(set(own.index.tolist()), set(theirs.index.tolist())):
        return None
    if later_share(own, theirs) >= 0.7:
        return "recovery"
    return "release" if later_share(theirs, own) >= 0.7 else None


def _later_values(sheet: _TagSheet) -> Iterator[tuple[Field, list[str]]]:
    """Each short list of codes in which some mark the rows whose tag was seen before, and the commonest does not."""
    if sheet.seen_before.any():
        for source in sheet.given.fields:
            if 1 < len(source.tally) + source.by_row(source.text).hasnans <= _FEW_STAGES:
                shares = sheet.seen_before.groupby(source.by_row(source.text)).mean()
                later = list(shares.index[shares >= 0.5])
                rest = sheet.seen_before[~source.by_row(source.text).isin(later)]
                if later and len(rest) and rest.mean() < 0.05:
                    yield source, later


def _stages(sheet: _TagSheet) -> tuple[Field, dict[str, list[str]]] | None:
    """A column that says in words which rows are releases and which recoveries, if the tags bear it out."""
    for source, later in _later_values(sheet):
        values: dict[str, list[str]] = {side: [] for side in OTHER_SIDE}
        for text in source.tally.index:
            said = parse_header(text)
            side = said.side or ("release" if said.says("tag") else None)
            if text.lower() in BOOLEANS and source.header.side == "recovery":
                side = "recovery" if BOOLEANS[text.lower()] else "release"
            if text.upper() == "R" and text in later:  # on a first row it would be a release
                side = "recovery"
            if side in values:
                values[side].append(text)
        if not values["release"] and len(source.tally) == 2 and values["recovery"] == later:
            values["release"] = [text for text in source.tally.index if text not in later]
        if set(values["recovery"]) & set(later) and values["release"]:
            return source, values
    return None


def _mind_repeats(section: Section, sheet: _TagSheet, has_recoveries: bool) -> None:
    """Rows of a tag that was seen before are fish released again, or recaptures that would count as releases."""
    repeats = int(sheet.seen_before.sum())
    source, later = next(_later_values(sheet), (None, []))
    choices: list[Choice] = [(f"to leave out {', '.join(later)}", {("drop", source.name): later})] if source else []
    marked = f" {source.name!r} marks such rows as {', '.join(later)}." if source else ""
    if not has_recoveries and repeats > 0.01 * len(sheet.history):
        keep = f", with keep.{json.dumps(source.name)} = {json.dumps(later)}" if source else ""
        question = (
            f"{repeats:,} rows have a tag that is on an earlier row.{marked} If they are recaptures, leave them out"
            f" here, and name this file under [inputs.recoveries] too{keep}. If not, delete this line."
        )
        section.ask("drop", question, *choices)
    elif source:
        section.note(f"Some fish seem to have been released again, and count as releases.{marked}", *choices)
