"""Why many recoveries have the tag of no release, and the line that would match them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tunaprep.etl.check.concerns import Concern, is_large_share, share_of
from tunaprep.etl.check.fix_rows import fix_row
from tunaprep.etl.check.lines import alternatives, as_toml, only_if
from tunaprep.etl.check.reading import Reading
from tunaprep.etl.errors import Problems
from tunaprep.etl.readers.discover import find_files
from tunaprep.etl.settings.inputs import InputSettings
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_NOTICE = "many_recoveries_unmatched"


def places_among(values: pd.Series, among: pd.Series) -> np.ndarray:
    """Where each value first stands, or -1."""
    wanted, known = (pa.array(texts, pa.large_string()) for texts in (values, among))
    return np.asarray(pc.index_in(wanted, known, skip_nulls=True).fill_null(-1))


def unmatched_recoveries(reading: Reading, unmatched: pd.Series) -> Iterator[Concern]:
    """`unmatched` has their tags, with the index of the recoveries."""
    out_of = len(reading.frames[RECOVERIES])
    if not is_large_share(len(unmatched), out_of):
        return
    released = reading.frames[RELEASES]["tag_number"]
    places = places_among(_figures(unmatched), _figures(released))
    message = f"{share_of(len(unmatched), out_of)} recoveries have a tag that no release has"
    if (alike := places >= 0).mean() > 0.5:
        at = int(alike.argmax())
        message += (
            f". But for letters, marks or leading zeros, {alike.sum():,} of them would match, as"
            f" {unmatched.iloc[at]!r} would {released.iloc[places[at]]!r}. Write the two alike at the source, or with"
            " computed.tag_number under [inputs.recoveries]."
        )
        line = reading.computing(RECOVERIES, "tag_number", _written_like(released) or "YOUR EXPRESSION OF {}")
    else:
        message += f", such as {unmatched.iloc[0]!r}. Check that all releases are read, and both tags of each."
        mistyped = reading.frames[RECOVERIES].loc[unmatched.index]
        line = alternatives(
            *_other_releases(reading),
            *_second_tags(reading),
            fix_row(reading, mistyped, "If a number is wrong", {"tag_number": "RIGHT NUMBER"}),
            only_if("If they are another programme's", reading.lines.acknowledging(_NOTICE)),
        )
    yield Concern(None, message, _NOTICE, len(unmatched) / out_of, line)


def _other_releases(reading: Reading) -> Iterator[str]:
    """Once a table has an entry, a file that is merely named after it needs one too."""
    options = reading.settings.inputs.get(RELEASES.name, InputSettings())
    if options.query:
        return
    files = find_files(reading.project, reading.settings, Problems(gather=True)).get(RELEASES.name, [])
    unnamed = [] if options.path or options.sources else list(map(reading.project.name_of, files))
    entries = (f"[[inputs.releases.sources]]\npath = {as_toml(path)}" for path in (*unnamed, "YOUR FILE"))
    yield only_if("If another file has their releases, at the end of the settings", "\n".join(entries))


def _second_tags(reading: Reading) -> Iterator[str]:
    for one in reading.sources_of(RELEASES):
        if one.records.unread and "second_tag_number" not in one.records.values:
            line = reading.lines.adding(one.source.mapping, ("columns",), {"second_tag_number": "YOUR HEADER"})
            yield only_if("If a column of the releases has a second tag", line)


def _written_like(released: pd.Series) -> str | None:
    """An expression that gives a tag's figures the releases' prefix and zeros, if they all have one form."""
    parts = released.dropna().str.extract(r"^([A-Za-z_ -]*)([0-9]+)$")
    if parts[0].nunique(dropna=False) > 1 or parts[1].isna().any():
        return None
    width = parts[1].str.len().min()
    if ((parts[1].str.len() > width) & parts[1].str.startswith("0")).any():
        return None
    return f"printf('{parts[0].iloc[0]}%0{width}d', regexp_replace({{}}, '[^0-9]', '', 'g')::bigint)"


def _figures(tags: pd.Series) -> pd.Series:
    figures = tags.str.replace(r"[^0-9]", "", regex=True).str.lstrip("0")
    return figures.mask(figures == "")
