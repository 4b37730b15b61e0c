"""Whether each assessment's regions, length bins, years and fisheries fit the records of its species."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely

from tunaprep.etl.check import fisheries
from tunaprep.etl.check.concerns import Concern, is_large_share, share_of
from tunaprep.etl.check.reading import Reading
from tunaprep.etl.errors import Problems
from tunaprep.etl.scaffold.assessments import bins_lines, box_line
from tunaprep.etl.settings.regions import RegionPart, geojson_file, placed_regions
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.catch import CATCH
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_COUNTS = [
    *("releases", "outside_regions", "outside_length_bins", "after_cutoff"),
    *("recoveries", "recoveries_outside_regions", "in_no_fishery"),
]
_SIGN_SLIPS = {f"the sign of the {axis} changed": axis for axis in ("longitude", "latitude")}
_NEARLY_ALL = 0.9
_NUDGE_DEGREES = 1e-9  # a region owns its western and southern edges


def assessment_frame(
    reading: Reading, released_as: pd.Series, problems: Problems
) -> tuple[pd.DataFrame, list[Concern]]:
    """`released_as` is the species of each recovery's release."""
    rows, concerns = [], []
    releases, recoveries = reading.frames[RELEASES], reading.frames[RECOVERIES]
    for name, assessment in reading.settings.assessments.items() if reading.has(RELEASES, "species") else ():
        with problems.noted():
            own = releases[releases["species"] == assessment.species]
            recovered = recoveries[released_as == assessment.species]
            counts, found = _fit(reading, name, own, recovered)
            rows.append((name, assessment.species, *counts))
            concerns += found
    if reading.has(RELEASES, "species"):
        concerns += _of_species_left_out(reading)
    return pd.DataFrame(rows, columns=["assessment", "species", *_COUNTS]), concerns


def _regions(reading: Reading, name: str) -> list[RegionPart]:
    regions, positions = reading.settings.assessments[name].regions, None
    if geojson_file(reading.project, regions):
        frames = (reading.frames[table] for table in (RELEASES, RECOVERIES, CATCH))
        positions = np.vstack([frame[["longitude", "latitude"]].dropna() for frame in frames])
    return placed_regions(reading.project, name, regions, positions)[0]


def _region_of(parts: list[RegionPart], longitudes: pd.Series, latitudes: pd.Series) -> np.ndarray:
    """0 outside every region, and -1 without a position."""
    places, points = pd.factorize(longitudes.to_numpy() % 360 + 1j * latitudes.to_numpy())
    east, north = points.real + _NUDGE_DEGREES, points.imag + _NUDGE_DEGREES
    regions = np.zeros(len(points), int)
    for region, polygon in parts:
        regions[shapely.contains_xy(polygon, np.where(east < polygon.bounds[0], east + 360, east), north)] = region
    return np.append(regions, -1)[places]


def _fit(
    reading: Reading, name: str, releases: pd.DataFrame, recoveries: pd.DataFrame
) -> tuple[list[int], list[Concern]]:
    assessment, parts = reading.settings.assessments[name], _regions(reading, name)
    bins, dates, lengths = assessment.bins, releases["release_date"], releases["length_cm"]
    end_cm = bins.first_cm + bins.count * bins.width_cm
    outside = releases[_region_of(parts, releases["longitude"], releases["latitude"]) == 0]
    unbinned = lengths[((lengths > 0) & (lengths < bins.first_cm)) | (lengths >= end_cm)]
    late = (dates.dt.year > (assessment.last_year or np.inf)) | (dates > pd.Timestamp(assessment.last_release_date))
    recoveries = recoveries.assign(region=_region_of(parts, recoveries["longitude"], recoveries["latitude"]))
    strayed = recoveries[recoveries["region"] == 0]
    misfits = fisheries.in_no_fishery(recoveries[recoveries["region"] > 0], assessment.fisheries)

    concerns = []

    def warn(lost: int, of: pd.DataFrame, what: str, notice_id: str | None = None, line: str | None = None) -> None:
        if is_large_share(lost, len(of)) or lost == len(of) > 0:
            concerns.append(Concern(None, f"{name}: {share_of(lost, len(of))} {what}", notice_id, lost / len(of), line))

    def warn_outside(table: Table, lost: pd.DataFrame, of: pd.DataFrame) -> None:
        if lost.empty:
            return
        if slip := _slip(parts, lost):
            why = f"Nearly all would lie inside with {slip}: check the columns, or else assessments.{name}.regions."
            axis = _SIGN_SLIPS.get(slip) if len(lost) >= _NEARLY_ALL * of["longitude"].count() else None
            line = reading.computing(table, axis, "-{}::double") if axis else None
        else:
            why = f"Check assessments.{name}.regions. One box around all of its fish would be:"
            places = pd.concat([releases, recoveries])[["latitude", "longitude"]].dropna()
            line = f"{under}, in the place of its regions or preset:\n{box_line(places)}"
        warn(len(lost), of, f"{table.name} lie outside its regions. {why}", line=line)

    under = f"# Under [assessments.{name}]"
    if releases.empty:
        message = f"{name}: no release is of its species, {assessment.species}. If the files have another code for it:"
        mapping = reading.sources_of(RELEASES)[0].source.mapping
        line = reading.lines.adding(mapping, ("codes", "species"), {"YOUR CODE": assessment.species})
        concerns.append(Concern(None, message, line=line))
    warn_outside(RELEASES, outside, releases)
    wider = bins_lines(assessment.species, lengths)
    warn(
        len(unbinned),
        releases,
        f"releases lie outside its length bins, {bins.first_cm} to {end_cm} cm; they measure {unbinned.min():g} to"
        f" {unbinned.max():g}. Check inputs.releases.length_unit, or set assessments.{name}.length_bins.",
        line=f"{under}, if the unit is right:\n{wider[0]}" if wider else None,
    )
    if late.all():
        line = f"{under}, with any last_release_date removed:\nlast_year = {dates.dt.year.max():.0f}"
        warn(len(late), releases, "releases come after its last_year or last_release_date.", line=line)
    warn_outside(RECOVERIES, strayed, recoveries)
    warn(
        len(misfits),
        recoveries,
        f"recoveries fit none of its fisheries: {fisheries.kinds_in_words(misfits)}.",
        fisheries.NOTICE,
        fisheries.fishery_lines(reading, name, misfits),
    )
    counts = [len(releases), len(outside), len(unbinned), int(late.sum()), len(recoveries), len(strayed), len(misfits)]
    return counts, concerns


def _slip(parts: list[RegionPart], outside: pd.DataFrame) -> str | None:
    """What would bring nearly all of these inside."""
    east, north = outside["longitude"], outside["latitude"]
    slips = dict(zip(_SIGN_SLIPS, [(-east, north), (east, -north)], strict=True))
    slips["latitude and longitude exchanged"] = (north, (east + 180) % 360 - 180)
    return next((slip for slip, at in slips.items() if (_region_of(parts, *at) > 0).mean() >= _NEARLY_ALL), None)


def _of_species_left_out(reading: Reading) -> Iterator[Concern]:
    assessed = {assessment.species for assessment in reading.settings.assessments.values()}
    counts = reading.frames[RELEASES]["species"].value_counts()
    left = counts[counts.index.isin(set(TUNAS) - assessed)]
    if len(left):
        named = ", ".join(f"{species} ({count:,})" for species, count in left.items())
        yield Concern(
            None,
            f"No assessment takes the releases of {named}, so they get no tag file. For one, add this, with regions:",
            effect=left.sum() / counts.sum(),
            line="\n".join(f"[assessments.{species.lower()}]" for species in left.index),
            level="note" if assessed else "warning",
        )
