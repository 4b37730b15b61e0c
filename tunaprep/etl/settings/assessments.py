"""[assessments.<name>]: one stock assessment's species, regions, fisheries and length bins."""

from datetime import date
from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from tunaprep.etl.settings.base import Flag, Gear, Section, SetType, Species


class Box(Section):
    region: PositiveInt
    """Number of the region. Several boxes may share one."""
    west: float = Field(ge=-180, le=360)
    """Western edge in degrees east, which belongs to the box."""
    east: float = Field(ge=-180, le=360)
    """Eastern edge. West 170 and east -150 cross the date line, as do 170 and 210."""
    south: float = Field(ge=-90, le=90)
    """Southern edge in degrees north, which belongs to the box."""
    north: float = Field(ge=-90, le=90)
    """Northern edge."""

    @model_validator(mode="after")
    def _has_area(self) -> Self:
        if self.south >= self.north or self.west == self.east:
            raise ValueError("south must be less than north, and west must differ from east")
        return self


class Fishery(Section):
    number: PositiveInt
    """The fishery's number in MULTIFAN-CL. Repeat a number to give one fishery several rules."""
    name: str | None = None
    """A name for tables and reports."""
    region: PositiveInt
    """The region in which it fishes."""
    gears: list[Gear] = []
    """Gears that it takes; any, if none is given."""
    flags: list[Flag] = []
    """Flags that it takes; any, if none is given."""
    set_types: list[SetType] = []
    """Set types that it takes; any, if none is given."""


class LengthBins(Section):
    first_cm: int = Field(ge=0)
    """Lower edge of the first bin."""
    count: PositiveInt = Field(le=1000)
    """Number of bins."""
    width_cm: PositiveInt = 2
    """Width of a bin. Whole centimetres, because a tag file gives a recapture's bin as an integer."""


class AssessmentSettings(Section):
    species: Species = ""
    """The species assessed. By default, the assessment's name where that is a species."""
    regions: str | list[Box] = ""
    """A built-in set, a GeoJSON file or a list of boxes. By default, the species' set of 2014."""
    fisheries: list[Fishery] = []
    """The first that fits takes a recovery. With none, each region and gear is one fishery."""
    length_bins: LengthBins | None = None
    """By default 2 cm bins: 2 to 110 cm for skipjack, and 10 to 200 cm for other species."""
    last_year: int | None = Field(None, ge=1900, le=2200)
    """Later releases and recoveries are left out."""
    last_release_date: date | None = None
    """Later releases are left out, because their recoveries are still being reported."""
    min_group_releases: int = Field(10, ge=0)
    """Fewest fish in a release group that is kept."""
    usability_method: Literal["length-bin", "whole-group"] = "length-bin"
    """Correct for unusable recoveries in each length bin (Berger 2014), or by one ratio for a whole release group."""

    @property
    def bins(self) -> LengthBins:
        if self.length_bins:
            return self.length_bins
        return LengthBins(first_cm=2, count=54) if self.species == "SKJ" else LengthBins(first_cm=10, count=95)

    @model_validator(mode="after")
    def _fisheries_have_one_region(self) -> Self:
        regions: dict[int, int] = {}
        for fishery in self.fisheries:
            if regions.setdefault(fishery.number, fishery.region) != fishery.region:
                raise ValueError(f"fishery {fishery.number} is given two regions; give each its own number")
        return self
