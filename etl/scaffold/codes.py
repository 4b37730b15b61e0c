"""Translate the codes of species, gears and set types, where a spelling can mean only one thing."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from tunaprep.etl.scaffold.fields import NINES, ZERO, Field
from tunaprep.etl.scaffold.section import Lines, Section
from tunaprep.etl.scaffold.words import plain
from tunaprep.schemas.fields import SET_TYPES, TUNAS

_LIST_OF = {"release_gear": "gear"}
_FRENCH = re.compile(r"\b(listao|patudo|germon|thon|espece|marque|marquage|engin|longueur|taille|peche)\b")
_LETTERS = {"species": {"S", "Y", "B"}, "gear": {"S", "P", "L"}}  # which the readers take for SPC's codes
_SHOWN = 8


@cache
def _lists() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("codes.toml").read_text(encoding="utf-8"))


@cache
def _meanings(column: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for code, listed in _lists().get(_LIST_OF.get(column, column), {}).items():
        names = listed[1] if column == "species" else listed
        found |= dict.fromkeys([code.lower(), *names.split(", ")], code)
    return found


def _spelling(text: str) -> str:
    return " ".join(re.findall("[a-z0-9]+", plain(text).lower()))


def meaning(column: str, text: str) -> str | None:
    """Our code for the text. 'Yellowfin tuna (YFT)' has one if its parts agree."""
    known = _meanings(column)
    parts = [re.sub(" tuna$", "", _spelling(part)) for part in (text, *re.split(r"[()]| - ", text))]
    codes = {known[part] for part in parts if part in known}
    return codes.pop() if len(codes) == 1 else None


def known_share(column: str, source: Field) -> float:
    tally = source.tally.iloc[:50]
    return sum(rows for text, rows in tally.items() if meaning(column, text)) / max(source.tally.sum(), 1)


def reads_as(column: str, source: Field) -> bool:
    """By the values alone: mostly names or codes of the column's, or else its letters and no others."""
    texts = {text.upper() for text in source.tally.index}
    return known_share(column, source) >= 0.5 or (len(texts) > 1 and texts - {"U"} <= _LETTERS[column])


def longest_cm(species: str) -> float | None:
    return _lists()["species"].get(species, [None])[0]


def species_named_in(text: str) -> set[str]:
    """By a file's name, say. A short code counts only if it is a tuna's, since 'top' and 'had' are also words."""
    words = f" {_spelling(re.sub('(?<=[a-z])(?=[A-Z0-9])|(?<=[A-Z])(?=[0-9])', ' ', text))} "
    return {
        code
        for name, code in _meanings("species").items()
        if f" {name} " in words and (len(name) > 4 or name in ("skj", "yft", "bet", "bft", "sbt"))
    }


def translate(section: Section, name: str, source: Field, species: set[str]) -> None:
    column, kind = section.table.column(name), _LIST_OF.get(name, name)
    if kind not in _lists():
        return
    strange = []
    for text in source.tally.index[:500]:
        code = meaning(name, text)
        if _spelling(text) in _meanings("any") or (section.releases and re.fullmatch(f"{ZERO}|{NINES}", text)):
            section.lines["codes", name, text] = ""
        elif kind == "species" and _spelling(text) == "albacore" and _is_french(section, source):
            _settle_albacore(section, source, text)
        elif code and code != column.normalise(text):
            section.lines["codes", name, text] = code
        elif not code and column.normalise(text) not in column.synonyms.values():
            strange.append(text)
    if kind in _LETTERS:
        _guard_letters(section, name, source, _LETTERS[kind], species)
    if strange and name in ("gear", "set_type"):
        counted = ", ".join(f"{text} ({source.tally[text]:,})" for text in strange[:_SHOWN])
        ours = SET_TYPES if name == "set_type" else _lists()[kind]
        section.note(
            f"{source.name!r} has codes that are kept as they are: {counted}. Ours are {', '.join(ours)}.",
            ("to translate one", {("codes", name, strange[0]): "OUR CODE"}),
        )


def _is_french(section: Section, source: Field) -> bool:
    return bool(_FRENCH.search(_spelling(" ".join([*section.given.sheet.headers, *source.tally.index[:50]]))))


def _settle_albacore(section: Section, source: Field, text: str) -> None:
    """In French it is yellowfin. That is sure beside the French name of another tuna, with none for yellowfin."""
    others = {_spelling(other): meaning("species", other) for other in source.tally.index[:50]}
    if others.keys() & {"listao", "germon", "thon obese"} and "YFT" not in others.values():
        section.lines["codes", "species", text] = "YFT"
        return
    del section.lines["columns", "species"]
    section.ask(
        "species",
        f"Is {text!r} yellowfin, as in French, or albacore, as in English?",
        *((code, {("columns", "species"): source.name, ("codes", "species", text): code}) for code in ("YFT", "ALB")),
    )


def _guard_letters(section: Section, name: str, source: Field, ours: set[str], species: set[str]) -> None:
    """P is pole-and-line in the tuna fisheries, but may be a pot in another."""
    letters = {text.upper() for text in source.tally.index if len(text) == 1 and text.isalpha()} - {"U"}  # unknown
    are_tunas = not species or not species.isdisjoint(TUNAS)
    is_spc = (letters <= ours and len(letters) > 1) if name == "species" else are_tunas
    if is_spc or not (taken := sorted(letters & ours)) or not section.gives(name):
        return
    column = section.table.column(name)
    read: Lines = {("columns", name): section.lines.pop(("columns", name))}
    section.ask(
        name,
        f"In {source.shown()}, does {', '.join(f'{letter} mean {column.normalise(letter)}' for letter in taken)}?",
        ("yes", read),
        ("no", read | {("codes", name, letter): f"CODE {letter}" for letter in taken}),
    )
