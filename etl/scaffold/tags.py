"""Find a sheet's tag numbers, and see that the recoveries' are written as the releases' are."""

from dataclasses import replace

import pandas as pd

from tunaprep.etl.scaffold.choosing import Candidate, candidates, choose, offer
from tunaprep.etl.scaffold.fields import ZERO, Field
from tunaprep.etl.scaffold.matching import Fit, fit
from tunaprep.etl.scaffold.section import Section, sql_cell
from tunaprep.schemas.tables.tags import SECOND_TAG_NUMBER, TAG_NUMBER

_SHARED_ENOUGH = 0.3  # of the shorter of two lists of numbers


def tag_columns(fields: list[Field]) -> list[Candidate]:
    return [
        replace(one, fit=Fit.POSSIBLE) if _counts_rows(one.field) else one for one in candidates(fields, TAG_NUMBER)
    ]


def _counts_rows(source: Field) -> bool:
    """A database's own key, such as tag_release_id, runs from 1 without a gap."""
    numbers = source.numbers.dropna()
    is_keyed = source.header.side is not None and source.name.lower().endswith("id")
    return is_keyed and len(numbers) == len(source.cells) == numbers.max()


def numbers_in(source: Field) -> set[str]:
    return set(source.text[source.is_real].str.upper().tolist())


def likeliest_numbers(fields: list[Field]) -> list[set[str]]:
    """Beside a column that is named as the tag, a row number's overlap with another is chance."""
    found = tag_columns(fields)
    return [numbers_in(one.field) for one in [one for one in found if one.fit >= Fit.LIKELY] or found]


def share_numbers(first: set[str], second: set[str]) -> bool:
    return len(first & second) >= max(1, _SHARED_ENOUGH * min(len(first), len(second)))


def draft_tags(section: Section, others: list[set[str]]) -> None:
    """`others` has the numbers in each column that may be a tag number at the other end of the story."""
    found = tag_columns(section.fields)
    linked = [
        one for one in found if one.fit >= Fit.LIKELY and share_numbers(numbers_in(one.field), set().union(*others))
    ]
    # A recovery on its release's row needs no number. One that is not the release's is a new tag, or no tag at all.
    is_spared = section.releases is not None and not linked
    if not is_spared and (
        source := choose(section, TAG_NUMBER.name, linked or found, enough=Fit.LIKELY if linked else Fit.SURE)
    ):
        _read_first(section, source)
    seconds = candidates(section.fields, SECOND_TAG_NUMBER)
    if source := choose(section, SECOND_TAG_NUMBER.name, seconds):
        section.read(SECOND_TAG_NUMBER.name, source, _gaps(source))
    elif not seconds and section.gives(TAG_NUMBER.name):
        spare = [one.field for one in tag_columns(section.fields) if one.fit >= Fit.LIKELY and one.field.tally.size]
        offer(section, SECOND_TAG_NUMBER.name, spare, None)


def _gaps(source: Field) -> list[str]:
    is_nines = source.text.str.fullmatch("9{2,}") & (source.counts > 3)
    return list(source.text[source.text.str.fullmatch(rf"{ZERO}|-\d+") | is_nines].unique())


def _read_first(section: Section, source: Field) -> None:
    name = TAG_NUMBER.name
    prefixes = [one for one in section.fields if fit(one.header, "tag prefix") == Fit.SURE and len(one.tally) > 1]
    if not prefixes or source.share(source.numbers.notna()) < 0.5:
        section.read(name, source, _gaps(source))
        return
    section.take(source)
    joined = f"coalesce({sql_cell(prefixes[0])}, '') || {sql_cell(source, _gaps(source))}"
    section.ask(
        name,
        f"Is {prefixes[0].shown()} part of the tag number in {source.shown()}?",
        ("yes", {("computed", name): joined}),
        ("no", {("columns", name): source.name}),
    )


def check_links(section: Section, released: pd.Series) -> None:
    """A recovery that matches no release lowers every recapture rate."""
    numbers = section.values(TAG_NUMBER.name).dropna()
    if numbers.empty or released.empty or section.releases:
        return
    is_matched = _among(numbers, released)
    matched, bare = is_matched.mean(), _among(_bare(numbers), _bare(released)).mean()
    if matched < 0.5 or bare > matched + 0.05:
        stray = numbers[~is_matched].iloc[0]
        section.ask(
            "tag_matches",
            f"Only {matched:.0%} of these tags are among the releases: {stray} is not, and theirs are like"
            f" {released.iloc[0]}."
            + (f" By their figures alone, {bare:.0%} are." if bare > matched else "")
            + " Write them alike with computed.tag_number, or add the missing releases; then delete this line.",
        )


def _among(numbers: pd.Series, others: pd.Series) -> pd.Series:
    return numbers.astype(object).isin(others.tolist())  # Arrow's own is slow with a long list


def _bare(numbers: pd.Series) -> pd.Series:
    return numbers.str.replace(r"\D", "", regex=True).str.lstrip("0")
