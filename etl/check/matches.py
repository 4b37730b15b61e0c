"""How many recoveries have the tag of a release, and how many samples the number of a set."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tunaprep.etl.check.concerns import Concern, is_large_share, share_of
from tunaprep.etl.check.early import early_recoveries
from tunaprep.etl.check.reading import Reading
from tunaprep.etl.check.unmatched import places_among, unmatched_recoveries
from tunaprep.schemas.tables.observers import LENGTH_SAMPLES, OBSERVER_SETS
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_TAGS = ("tag_number", "second_tag_number")
_COLUMNS = ["input_table", "matched_to", "rows", "matched", "unmatched", "without_number", "examples_unmatched"]
_EXAMPLES = 3


def first_releases(reading: Reading) -> pd.DataFrame:
    """For each recovery, the earliest release with one of its tags: its record_id and species, or nothing."""
    releases, recoveries = reading.frames[RELEASES], reading.frames[RECOVERIES]
    earliest_first = np.argsort(releases["release_date"].to_numpy(), kind="stable")
    tags = pd.concat([releases[name] for name in _TAGS]).take(
        np.column_stack([earliest_first, earliest_first + len(releases)]).ravel()
    )
    by_first, by_second = (places_among(recoveries[name], tags) for name in _TAGS)
    places = np.where(by_first >= 0, by_first, by_second)
    rows = np.append(np.repeat(earliest_first, 2), -1)[places]
    return releases[["record_id", "species"]].reindex(rows).set_axis(recoveries.index)


def match_frame(reading: Reading, releases: pd.DataFrame) -> tuple[pd.DataFrame, list[Concern]]:
    rows, concerns = [], []
    recoveries = reading.frames[RECOVERIES]
    if reading.has(RECOVERIES, "tag_number") and reading.has(RELEASES, "tag_number"):
        tags = recoveries["tag_number"].fillna(recoveries["second_tag_number"])
        unmatched = tags[releases["record_id"].isna()].dropna()
        rows.append((RECOVERIES.name, RELEASES.name, *_counts(tags, unmatched)))
        concerns += [*unmatched_recoveries(reading, unmatched), *early_recoveries(reading, releases)]
        concerns += _of_second_tags(reading)
    if len(recoveries) and not reading.sources_of(RELEASES):
        concerns.append(
            Concern(None, "No releases were read, so no recovery can match. Add inputs/releases.csv.", effect=1)
        )
    if reading.has(RELEASES, "tag_number"):
        concerns += _of_repeats(reading.frames[RELEASES])
    if reading.has(LENGTH_SAMPLES, "set_id") and reading.has(OBSERVER_SETS, "set_id"):
        of_samples, of_sets = (reading.frames[table]["set_id"] for table in (LENGTH_SAMPLES, OBSERVER_SETS))
        unmatched = of_samples[places_among(of_samples, of_sets) < 0].dropna()
        rows.append((LENGTH_SAMPLES.name, OBSERVER_SETS.name, *_counts(of_samples, unmatched)))
        if is_large_share(len(unmatched), len(of_samples)):
            message = (
                f"{share_of(len(unmatched), len(of_samples))} length samples have a set_id that no set has, such as"
                f" {unmatched.iloc[0]!r}. Check that the two tables number their sets alike."
            )
            concerns.append(Concern(None, message, effect=len(unmatched) / len(of_samples)))
    return pd.DataFrame(rows, columns=_COLUMNS), concerns


def _counts(numbers: pd.Series, unmatched: pd.Series) -> tuple[int, int, int, int, list[str]]:
    numbered = int(numbers.count())
    examples = unmatched.drop_duplicates().head(_EXAMPLES).tolist()
    return len(numbers), numbered - len(unmatched), len(unmatched), len(numbers) - numbered, examples


def _of_repeats(releases: pd.DataFrame) -> Iterator[Concern]:
    tags = releases["tag_number"].dropna()
    repeats = tags[places_among(tags, tags) != np.arange(len(tags))]
    if len(repeats):
        message = (
            f"{share_of(len(repeats), len(releases))} releases repeat a tag number, such as {repeats.iloc[0]!r}. A"
            " refresh tells duplicates, fish released again and reused numbers apart."
        )
        is_usual = len(repeats) < len(releases) / 3 or len(repeats) == 1
        yield Concern(None, message, effect=len(repeats) / len(releases), level="note" if is_usual else "warning")


def _of_second_tags(reading: Reading) -> Iterator[Concern]:
    doubled = int(reading.frames[RELEASES]["second_tag_number"].count())
    telling = ["second_tag_number", "tags_returned", "first_tag_returned", "second_tag_returned"]
    if doubled and reading.frames[RECOVERIES][telling].isna().all(axis=None):
        message = (
            f"{doubled:,} fish were released with two tags, but no recovery says which came back, so shedding cannot"
            f" be estimated. If a column says so, map it to {', '.join(telling[:-1])} or {telling[-1]}."
        )
        line = reading.lines.adding(
            reading.sources_of(RECOVERIES)[0].source.mapping, ("columns",), {"tags_returned": "YOUR HEADER"}
        )
        yield Concern(None, message, line=line, level="note")
