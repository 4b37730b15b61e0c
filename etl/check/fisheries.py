"""Recoveries that none of an assessment's fisheries takes, and the lines that would give them one."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from tunaprep.etl.check.cells import spellings
from tunaprep.etl.check.lines import alternatives, as_toml, only_if
from tunaprep.etl.check.reading import Reading
from tunaprep.etl.plain_text import listed
from tunaprep.etl.refresh.setting_tables.quality import known_codes
from tunaprep.etl.settings.assessments import Fishery
from tunaprep.schemas.tables.tags import RECOVERIES

NOTICE = "code_in_no_fishery"
_CODES = ["gear", "flag", "set_type"]
_MOST_LINES = 4


def in_no_fishery(recoveries: pd.DataFrame, fisheries: list[Fishery]) -> pd.DataFrame:
    """Those that every fishery contradicts. A code that is missing contradicts none."""
    kinds = recoveries.groupby(["region", *_CODES], dropna=False).indices if fisheries else {}
    east, north = recoveries["longitude"].to_numpy(), recoveries["latitude"].to_numpy()
    is_taken = np.full(len(recoveries), not fisheries)
    for (region, *codes), rows in kinds.items():
        for fishery in fisheries:
            listed_codes = zip(codes, (fishery.gears, fishery.flags, fishery.set_types), strict=True)
            if fishery.region == region and all(
                pd.isna(code) or not taken or code in taken for code, taken in listed_codes
            ):
                area = fishery.area
                is_taken[rows] |= area is None or (
                    (np.round(east[rows] - area.west, 9) % 360 < area.width_degrees)
                    & (north[rows] >= area.south)
                    & (north[rows] < area.north)
                )
    return recoveries[~is_taken]


def kinds_in_words(misfits: pd.DataFrame) -> str:
    kinds = [
        f"{' '.join(filter(None, codes))} in region {region} ({count:,})"
        for (region, *codes), count in _kinds(misfits).head(20).items()
    ]
    return listed(kinds, 150)


def _kinds(misfits: pd.DataFrame) -> pd.Series:
    return misfits[["region", *_CODES]].fillna("").value_counts()


def fishery_lines(reading: Reading, name: str, misfits: pd.DataFrame) -> str | None:
    """A code that is not ours is to be translated. What is left needs a fishery, which only the model can number."""
    assessment = reading.settings.assessments[name]
    is_strange = pd.DataFrame({code: _are_strange(reading, assessment.fisheries, misfits[code]) for code in _CODES})
    lines = [line for code in _CODES for line in _translations(reading, misfits.loc[is_strange[code], code])]
    rest = misfits[~is_strange.any(axis=1)]
    if len(rest) and not assessment.preset_model:  # a list of one's own would replace all of a preset's
        lines.append(only_if("If the model has fisheries for these", _additions(reading, name, rest)))
    if len(rest):
        lines.append(only_if("If the model has no fishery for them", reading.lines.acknowledging(NOTICE)))
    return alternatives(*lines)


def _are_strange(reading: Reading, fisheries: list[Fishery], codes: pd.Series) -> pd.Series:
    """Any flag is a known code, so one is strange if it is not written like the fisheries', as JPN beside JP."""
    taken = {code for fishery in fisheries for code in getattr(fishery, f"{codes.name}s")}
    if codes.name == "flag":
        is_usual = codes.str.len().isin(list(map(len, taken)))
    else:
        is_usual = codes.isin([*taken, *(code for name, code in known_codes(reading.settings) if name == codes.name)])
    return codes.notna() & ~is_usual & bool(taken)


def _translations(reading: Reading, codes: pd.Series) -> Iterator[str]:
    name = str(codes.name)
    for one in reading.sources_of(RECOVERIES):
        mapping, own = one.source.mapping, codes[codes.index.isin(reading.rows_of(one).index)]
        texts = [spellings(one, name, code)[0] for code in own.value_counts().index[:_MOST_LINES]]
        if texts:
            line = reading.lines.adding(mapping, ("codes", name), dict.fromkeys(texts, "MEANING"))
            yield only_if(f"If the fisheries have another code for the {name}, in the place of any line for it", line)


def _additions(reading: Reading, name: str, misfits: pd.DataFrame) -> str:
    """Last in the list, and with all of their codes, they take no recovery from another fishery."""
    rules = [
        ["number = NUMBER", f"region = {region}"]
        + [f"{column}s = [{as_toml(code)}]" for column, code in zip(_CODES, codes, strict=True) if code]
        for region, *codes in _kinds(misfits).index[:_MOST_LINES]
    ]
    heading = f"[[assessments.{name}.fisheries]]"
    if re.search(rf"(?m)^\s*{re.escape(heading)}", reading.lines.text):
        return "\n".join([f"# After the last {heading}:", *(line for rule in rules for line in (heading, *rule))])
    entries = (f"{{ {', '.join(rule)} }}," for rule in rules)
    return "\n".join([f"# Under [assessments.{name}], at the end of the list fisheries:", *entries])
