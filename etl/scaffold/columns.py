"""Draft every column of one section, then have the readers try the result."""

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.readers import wcpfc
from tunaprep.etl.readers.headers import key
from tunaprep.etl.readers.numbers import decimal_mark_shown
from tunaprep.etl.readers.records import read_records
from tunaprep.etl.scaffold import codes
from tunaprep.etl.scaffold.choosing import Candidate, candidates, choose, offer
from tunaprep.etl.scaffold.dates import draft_date, draft_date_order, placeholder_dates
from tunaprep.etl.scaffold.fields import NINES, ZERO, Field
from tunaprep.etl.scaffold.lengths import draft_length
from tunaprep.etl.scaffold.matching import Fit
from tunaprep.etl.scaffold.positions import draft_positions
from tunaprep.etl.scaffold.rows import mind_rows
from tunaprep.etl.scaffold.section import Choice, Section
from tunaprep.etl.scaffold.tags import draft_tags
from tunaprep.schemas.table import Column

AT_RELEASE = ["species", "latitude", "longitude", "length_cm"]
_MAIN_DATES = ("release_date", "recovery_date", "set_date")
NO_CODE = "ALL"


def draft_columns(section: Section, other_tags: list[set[str]], released: pd.DataFrame) -> None:
    """`released` has the columns AT_RELEASE of the releases that are settled, by tag number."""
    _draft_encoding(section)
    if wcpfc.is_wide(set(map(key, section.given.sheet.headers))):
        if not any(one.header.says("flag") for one in section.fields):
            section.lines["constants", "flag"] = NO_CODE
        _try_reading(section)
        return
    names = section.table.column_names
    if section.side:
        draft_tags(section, other_tags)
    known = released.iloc[:0].reindex(section.given.sheet.cells.index)
    if section.side == "recovery":
        known = released.reindex(section.values("tag_number")).reset_index(drop=True)
    done = {"tag_number", "second_tag_number", "species", "latitude", "longitude", "length_cm", *_MAIN_DATES}
    if "species" in names:
        _draft_plain(section, section.table.column("species"), set())
        known["species"] = known["species"].fillna(section.values("species"))
    for name in set(_MAIN_DATES).intersection(names):
        draft_date(section, name)
    if "latitude" in names:
        draft_positions(section, known)
    for column in sorted(section.table.columns, key=lambda column: not column.required):
        if column.name not in done:
            _draft_plain(section, column, set(known["species"].dropna().unique()))
    draft_date_order(section)
    if "length_cm" in names:
        draft_length(section, known)
    if section.side == "release":
        mind_rows(section)
    _draft_decimal(section)
    _leave_namesakes_unread(section)
    _try_reading(section)


def _draft_encoding(section: Section) -> None:
    given = section.given
    accented = (
        [text for one in given.fields for text in (one.name, *one.tally.index[:20]) if not text.isascii()][:3]
        if given.encoding
        else []
    )
    if given.encoding == "cp1252":
        section.lines["encoding",] = given.encoding
        section.note(f"The file was read as Western European text, which gives {', '.join(accented) or 'accents'}.")
    elif given.encoding:
        question = f"The file is not UTF-8. Is it {given.encoding}, which gives {', '.join(accented)}?"
        section.ask("encoding", question, ("", {("encoding",): given.encoding}))


def _draft_plain(section: Section, column: Column, species: set[str]) -> None:
    found = [one for one in candidates(section.fields, column) if _suits(section, column.name, one)]
    if not found and column.required and _give_constant(section, column.name):
        return
    if not (source := choose(section, column.name, found)):
        return
    section.read(column.name, source, _gaps(section, column, source))
    codes.translate(section, column.name, source, species)
    if column.name.endswith("_reliability"):
        section.note(f"List the codes of {source.shown()} that are not to be trusted in quality.unreliable_codes.")


def _suits(section: Section, name: str, one: Candidate) -> bool:
    source = one.field
    if name == "event_id" and key(source.name) != key(name):  # one school is tagged on one day
        days = section.values("release_date").groupby(source.by_row(source.text)).nunique()
        return bool((days <= 2).mean() >= 0.9) and (len(days) < len(source.cells) or one.fit == Fit.SURE)
    if name == "tags_returned":  # yes or no, as 1 or 0, is not a count
        return bool((source.numbers == 2).any()) or source.header.says("count") or key(source.name) == key(name)
    return not (section.releases and name == "vessel" and one.fit < Fit.SURE)


def _gaps(section: Section, column: Column, source: Field) -> list[str]:
    if column.kind == "date":
        return placeholder_dates(source)
    pattern = f"{ZERO}|{NINES}" if section.releases and column.kind in ("code", "text") else r"-9{2,}([.,]\d*)?"
    return list(source.text[source.text.str.fullmatch(pattern)].unique())


def _give_constant(section: Section, name: str) -> bool:
    """For a column that must exist, and that no header names. Values that are like its own make that a question."""
    if name in ("species", "gear") and (alike := [one for one in section.fields if codes.reads_as(name, one)]):
        offer(section, name, alike, None)
        return True
    named = codes.species_named_in(section.given.label)
    if name == "species" and len(named) == 1:
        section.lines["constants", name] = named.pop()
        section.note(f"No column gives the species, so it was taken from the name of {section.given.label}.")
    elif name == "species":
        section.ask(name, "No column gives the species. Which is it?", ("by its code", {("constants", name): "CODE"}))
    elif (section.table.name, name) in (("recoveries", "gear"), ("catch", "flag")):
        section.lines["constants", name] = NO_CODE
        instead: Choice = ("if one does, in the place of the constant", {("columns", name): "YOUR HEADER"})
        section.note(f"No column was found for the {name}, so all rows have the one {name} {NO_CODE}.", instead)
    else:
        return False
    return True


def _draft_decimal(section: Section) -> None:
    headers = {value for (kind, *_), value in section.lines.items() if kind == "columns"}
    read = [one for one in section.given.fields if one.name in headers and one.text.str.contains(r"\d,\d").any()]
    if read and decimal_mark_shown(pd.concat([one.text for one in read])) == ",":
        section.lines["decimal",] = ","


def _leave_namesakes_unread(section: Section) -> None:
    """The readers take any header that is one of our names, though it was judged here to be something else."""
    mapping, headers = section.mapping(), section.given.sheet.headers
    for column in section.table.columns:
        is_settled = column.required or section.gives(column.name) or section.asks(column.name)
        if not is_settled and (header := mapping.header_for(column, headers)):
            source = next((one for one in section.given.fields if key(one.name) == key(header)), None)
            if source is None or source.tally.size or column.name == "flag":  # with no flag, a recovery is unusable
                section.lines["columns", column.name] = ""


def _try_reading(section: Section) -> None:
    if any(matter.key for one in (section, section.releases) if one for matter in one.matters):
        return
    try:
        section.records = pd.DataFrame(read_records(section.given.sheet, section.given.label, section.mapping()).values)
    except InputError as error:
        section.ask("reading", f"{error} Then delete this line.")
