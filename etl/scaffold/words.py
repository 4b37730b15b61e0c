"""Take a header apart into the meanings of its words, so that RC_LAT, lat_rec and LatitudRecaptura are one thing."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

_CAMEL_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
# These are still recognised with an unknown word stuck to them, as in HLAT.
_STEM = "latitude|longitude|length|species|date|year|month|size|gear|long|lat|lon|lng|len|tag"
_STUCK = re.compile(rf"({_STEM})(.+)|(.+?)({_STEM})")
_DATE_FORM = re.compile(r"(?<![a-z])(dd|jj|mm|yy(yy)?|aa(aa)?)([-/._ ]?(dd|jj|mmm?|yy(yy)?|aa(aa)?)){2}(?![a-z])", re.I)
_SHORT_END_WORDS = {"x", "y", "s", "e", "t", "in"}
_SIDES = ("found", "recovery", "release")


@dataclass(frozen=True)
class Header:
    text: str
    spelled: tuple[str, ...]  # its words
    date_form: str = ""  # such as dmy, where the header spells out dd/mm/yyyy
    repeat: int = 0  # which it is, of several with one text
    end_words: frozenset[str] = frozenset()  # words that, in its sheet, only tell one end of a row from the other

    @cached_property
    def words(self) -> list[frozenset[str]]:
        """What each known word can mean."""
        return [_meanings()[word] for word in self.spelled if word in _meanings() and word not in self.end_words]

    @cached_property
    def unknown(self) -> list[str]:
        return [word for word in self.spelled if word not in _meanings() and word not in self.end_words]

    def says(self, *meanings: str) -> bool:
        return any(not word.isdisjoint(meanings) for word in self.words)

    @property
    def side(self) -> str | None:
        """release, recovery or found, where the header says so outright."""
        said = [side for side in _SIDES if self.says(side)]
        return said[0] if said and said != ["recovery", "release"] else None

    @property
    def marks(self) -> frozenset[str]:
        """What may set it apart from its twin at the other end of a row: Catch in CatchLat, 2 in Lat2, H in HLAT."""
        weak = ("catch", "back", "either_end", "tag", "first", "second")
        return frozenset(filter(self.says, weak)).union(
            self.unknown, self.end_words.intersection(self.spelled), [f"[{self.repeat}]"] * bool(self.repeat)
        )


@cache
def parse_header(text: str) -> Header:
    spelled = re.sub(r"#|\b[Nn]\u00b0", " no ", plain(text))
    form = _DATE_FORM.search(spelled)
    if form:
        spelled = spelled.replace(form[0], " date ")
    words = [word for chunk in re.findall(r"[^\W\d_]+|\d+", spelled) for word in _words_of(chunk)]
    if words[:1] == ["f"] and len(words) == 2 and _meanings().get(words[1], frozenset()) & {*_SIDES, "catch"}:
        words[0] = "fecha"  # as in F_RECAPTURA
    return Header(
        text.strip(),
        tuple(words),
        "".join(dict.fromkeys(re.sub("[^dmy]", "", form[0].lower().translate(str.maketrans("ja", "dy")))))
        if form
        else "",
    )


def end_words(headers: list[Header]) -> frozenset[str]:
    """An unknown word on a latitude and a longitude, as H in HLAT and HLON; or a letter or 'in', if on a date too."""
    latitudes, longitudes, dates = (
        {word for header in headers if header.says(*meanings) for word in header.spelled}
        for meanings in (["latitude"], ["longitude"], ["date", "year"])
    )
    on_both = latitudes & longitudes
    found = (on_both - _meanings().keys()) | (on_both & dates & _SHORT_END_WORDS)
    # Marcado and recaptura, or marquage and recapture. Beside a column of degrees, M would be minutes.
    letters = sorted("".join(sorted({"m", "r"} & set(one.spelled))) for one in headers if one.says("latitude"))
    return frozenset(found | ({"m", "r"} & on_both if letters == ["m", "r"] else set()))


def plain(text: str) -> str:
    """Without accents."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


@cache
def _meanings() -> dict[str, frozenset[str]]:
    found = defaultdict(set)
    for meaning, words in tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8")).items():
        for word in words.split():
            found[word].add(meaning)
    return {word: frozenset(meanings) for word, meanings in found.items()}


def _words_of(chunk: str) -> list[str]:
    whole, humps = chunk.lower(), [hump.lower() for hump in _CAMEL_WORD.findall(chunk)]
    if not chunk.isascii() or not humps:
        return [whole]
    are_known = all(hump in _meanings() for hump in humps)
    if whole in _meanings() and not (are_known and len(humps[0]) > 2):  # ReCap is one word, but LatIn two
        return [whole]
    if not are_known and (words := _run_together(whole)):
        has_filler = any("filler" in _meanings()[word] for word in words)  # TLATDEG is not 'TL at deg'
        return list((has_filler and _after_one_letter(whole)) or words)
    return [word for hump in humps for word in _run_together(hump) or _stuck(hump)]


@cache
def _run_together(text: str) -> tuple[str, ...]:
    """The fewest known words that spell the text. Single letters and fillers would spell nearly anything."""
    if text in _meanings():
        return (text,)
    splits = [
        (text[:cut], *rest)
        for cut in range(min(len(text) - 2, 16), 1, -1)
        if text[:cut] in _meanings() and len(text) <= 60 and (rest := _run_together(text[cut:]))
        if "filler" not in _meanings()[rest[-1]]
    ]
    return min(splits, key=len, default=())


def _after_one_letter(text: str) -> tuple[str, ...]:
    """The letter often names an end of the row, as in RLATMIN."""
    rest = _run_together(text[1:])
    return (text[0], *rest) if rest and re.fullmatch(f"{_STEM}|day", rest[0]) else ()


def _stuck(text: str) -> tuple[str, ...]:
    found = _STUCK.fullmatch(text)
    return _after_one_letter(text) or (tuple(filter(None, found.groups())) if found else (text,))
