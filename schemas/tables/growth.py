"""Growth increments, and the von Bertalanffy curves that are fitted to them."""

from typing import Literal

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count
from tunaprep.schemas.tables.estimates import interval
from tunaprep.schemas.tables.tags import DAYS_AT_LIBERTY, FISH_ID, RELEASE_DATE

Method = Literal["james", "fabens"]

DAYS_PER_YEAR = 365  # as in the inputs of SPC's growth models
METHODS: tuple[Method, ...] = ("james", "fabens")  # the first that can be fitted is the one to use

_SPECIES = f.SPECIES.not_null().meaning("Species at release.")
_METHOD = Column("method", "text", "james, or fabens (least squares).", nullable=False, allowed=METHODS)
_INCREMENT = (
    _SPECIES,
    f.PROGRAMME.not_null(),
    RELEASE_DATE.not_null(),
    Column("release_length_cm", "real", "Fork length at release, in cm.", nullable=False, minimum=0),
    DAYS_AT_LIBERTY.not_null(),
    Column("recapture_length_cm", "real", "Fork length at recapture, in cm.", nullable=False, minimum=0),
    FISH_ID.not_null(),
)

SETTING_GROWTH = Table(
    "setting_growth",
    Role.LOADED,
    "One row: the filters of the growth increments. An empty limit is none.",
    (
        Column("exclude_doubtful", "boolean", "Whether open findings leave a fish out.", nullable=False),
        count("max_date_range_days", "Widest range of possible days of recapture."),
        count("min_days", "Shortest time at liberty, in days."),
        Column("max_days", "integer", "Longest time at liberty, in days."),
        Column("min_release_length_cm", "real", "Shortest length at release, in cm."),
        Column("min_growth_cm_per_day", "real", "Slowest growth, in cm a day."),
        Column("max_growth_cm_per_day", "real", "Fastest growth, in cm a day."),
    ),
)

GROWTH_FILTER_COUNTS = Table(
    "growth_filter_counts",
    Role.RESULT,
    "One row per species and filter of the growth increments, in the order in which they apply.",
    (
        _SPECIES,
        count("step", "Position of the filter, from 1."),
        Column("growth_filter", "text", "The filter, named after its key in [growth] if it has one.", nullable=False),
        count("failing", "Recovered fish that fail it, whatever the other filters say."),
        count("removed", "Of those, fish that passed every earlier filter."),
        count("remaining", "Fish that are left after it."),
    ),
    key=("species", "step"),
)

GROWTH_INCREMENTS = Table(
    "growth_increments",
    Role.RESULT,
    "One row per recovered fish that passes the filters in [growth].",
    _INCREMENT,
    key=("fish_id",),
    is_bulky=True,
)

GROWTH_FITS = Table(
    "growth_fits",
    Role.RESULT,
    "One row per species and method, with its von Bertalanffy curve.",
    (
        _SPECIES,
        _METHOD,
        count("fish", "Increments fitted."),
        Column("reference_length_cm", "real", "Median length at release, in cm.", nullable=False),
        Column("rate_cm_per_year", "real", "Rate of growth at the reference length.", nullable=False),
        *interval("rate", "the rate of growth"),
        Column("k_per_year", "real", "How fast growth slows; below 0, it speeds up.", nullable=False),
        *interval("k", "k"),
        Column("linf_cm", "real", "Mean greatest length, in cm; empty unless k is clearly above 0."),
        *interval("linf", "Linf"),
        Column("residual_sd_cm", "real", "Root mean square of the residuals, in cm.", nullable=False, minimum=0),
    ),
    key=("species", "method"),
)

GROWTH_CURVES = Table(
    "growth_curves",
    Role.RESULT,
    "One row per fit and time, with the length of a fish that was released at the reference length.",
    (
        _SPECIES,
        _METHOD,
        Column("years_at_liberty", "real", "Years since release.", nullable=False, minimum=0),
        Column("length_cm", "real", "Expected fork length in cm.", nullable=False),
        *interval("length", "the expected length"),
    ),
    key=("species", "method", "years_at_liberty"),
)
