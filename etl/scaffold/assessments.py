"""An assessment for each species: a preset if the records fit one, or else a box around them."""

import math
import re

import numpy as np
import pandas as pd

from tunaprep.etl.geography import is_inland
from tunaprep.etl.scaffold.settings_text import comment, value_text
from tunaprep.etl.settings.assessments import AssessmentSettings, Box
from tunaprep.etl.settings.presets import presets
from tunaprep.etl.settings.regions import built_in_sets
from tunaprep.schemas.fields import SET_TYPES

_FITS = 0.95  # of the positions, or of the recoveries
_GRID_DEGREES = 5
_INLAND_KM = 30
_WHOLE_WORLD = {"region": 1, "west": -180, "east": 180, "south": -90, "north": 90}


def assessment_lines(fish: pd.DataFrame, recoveries: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The settings, and a line to print about each assessment. Both frames have species, latitude and longitude."""
    counts = fish["species"].value_counts()
    if counts.empty:
        example = [
            "[assessments.name]",
            'species = "CODE"',
            *_regions("", fish, recoveries)[0],
            *bins_lines("", fish["length_cm"]),
        ]
        advice = comment("Each species that is to get a tag file needs an assessment.")
        return ["", *advice, *(f"#{line}" for line in example)], [
            "none, for want of a species: fill in the one at the end of the settings"
        ]
    least = AssessmentSettings().min_group_releases
    lines, said, names = [], [], set[str]()
    are_linked = recoveries["species"].notna().any()  # if their tags are not settled, any may be of any species
    for species, count in counts.items():
        name = re.sub(r"[^a-z0-9]+", "_", species.lower()).strip("_")[:50] or "species"
        name += f"_{len(names)}" * (name in names)
        names.add(name)
        own = fish[fish["species"] == species]
        caught = recoveries[recoveries["species"] == species] if are_linked else recoveries
        keys, about = _regions(species, own, caught)
        bins = bins_lines(species, own["length_cm"])
        block = [f"[assessments.{name}]", f"species = {value_text(species)}", *keys, *bins]
        if count < least <= counts.max():
            lines += ["", *comment(f"Too few for a release group: {count}."), *(f"#{line}" for line in block)]
        else:
            lines += ["", *comment(about), *block]
            said.append(f"{name}: {keys[0]}")
    return lines, said


def _regions(species: str, fish: pd.DataFrame, caught: pd.DataFrame) -> tuple[list[str], str]:
    released = _at_sea(fish)
    if released.empty:
        about = "The positions are not settled, so the one region is the whole world."
        return [f"regions = [{value_text(_WHOLE_WORLD)}]"], about
    fitting = [
        name
        for name, preset in presets().items()
        if preset.species == species and _inside(released, built_in_sets()[preset.regions]).mean() >= _FITS
    ]
    if not fitting:
        return [
            box_line(pd.concat([released, _at_sea(caught)]))
        ], "One box holds the positions at sea; divide it as your model does."
    newest = max(fitting)
    if _suit_fisheries(caught):
        return [f"preset = {value_text(newest)}"], f"The positions fit the preset(s) {', '.join(fitting)}."
    about = (
        f"The positions fit the preset {newest}, but its fisheries need each recovery's gear, two-letter flag and set"
        " type, so only its regions are used."
    )
    return [f"regions = {value_text(presets()[newest].regions)}", f"#preset = {value_text(newest)}"], about


def _suit_fisheries(caught: pd.DataFrame) -> bool:
    """A recovery that fits none of a preset's fisheries is unusable."""
    has_set_type = caught["set_type"].isin(SET_TYPES) | (caught["gear"] != "PS")
    fits = caught["gear"].isin(["PS", "PL", "LL", "HL"]) & caught["flag"].str.fullmatch("[A-Z]{2}") & has_set_type
    return caught.empty or bool(fits.mean() >= _FITS)


def _at_sea(records: pd.DataFrame) -> pd.DataFrame:
    places = records[["latitude", "longitude"]].dropna().astype(float)
    places = places[(places != 0).any(axis=1)]
    inland = is_inland(places["latitude"].to_numpy(), places["longitude"].to_numpy(), _INLAND_KM)
    return places if inland.sum() > len(places) / 2 else places[~inland]  # fish are tagged in lakes and rivers too


def _inside(places: pd.DataFrame, boxes: list[Box]) -> np.ndarray:
    latitudes, longitudes = places["latitude"], places["longitude"]
    return np.any(
        [
            latitudes.between(box.south, box.north, inclusive="left")
            & ((longitudes - box.west) % 360 < box.width_degrees)
            for box in boxes
        ],
        axis=0,
    )


def box_line(places: pd.DataFrame) -> str:
    """It leaves out the widest stretch of longitude that has no position, and so may cross the date line."""
    step = _GRID_DEGREES
    strips = np.unique(places["longitude"] // step * step % 360).astype(int)
    gaps = np.diff(strips, append=strips[0] + 360)
    west, east = int(strips[(gaps.argmax() + 1) % len(strips)]), int(strips[gaps.argmax()]) + step
    south, north = (math.floor(edge / step) * step for edge in places["latitude"].agg(["min", "max"]))
    across = {"west": (west + 180) % 360 - 180, "east": 180 - (180 - east) % 360} if gaps.max() > step else {}
    box = _WHOLE_WORLD | across | {"south": min(south, 90 - step), "north": min(north + step, 90)}
    return f"regions = [{value_text(box)}]"


def bins_lines(species: str, lengths: pd.Series) -> list[str]:
    """A release outside the bins is set aside, and the default ones are for tropical tunas."""
    usual, lengths = AssessmentSettings(species=species).bins, lengths[lengths > 0]
    top = usual.first_cm + usual.count * usual.width_cm
    if lengths.empty or lengths.between(usual.first_cm, top, inclusive="left").mean() >= 0.995:
        return []
    first = min(usual.first_cm, int(lengths.min() // 2 * 2))
    count = min(int((max(lengths.quantile(0.999), top - 1) - first) // 2) + 1, 1000)
    return [f"length_bins = {value_text({'first_cm': first, 'count': count, 'width_cm': 2})}"]
