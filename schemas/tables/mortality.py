"""Fishing and natural mortality, from the attrition of tags (Hampton 1997, Equation 1)."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count, proportion
from tunaprep.schemas.tables.assessments import FISHERY
from tunaprep.schemas.tables.estimates import interval

_STOCK = (f.ASSESSMENT.not_null(), f.SPECIES.not_null(), f.PROGRAMME.not_null())
_PERIOD = Column("period", "integer", "Period at liberty, counted from 1.", nullable=False, minimum=1)
_FOLLOWED = Column(
    "followed_releases",
    "real",
    "Releases whose period ended within the data, corrected for all but shedding.",
    nullable=False,
    minimum=0,
)
_RETURNED = count("returned", "Usable recoveries.")

SETTING_MORTALITY = Table(
    "setting_mortality",
    Role.LOADED,
    "One row: how time at liberty is divided.",
    (
        count("period_days", "Length of a period in days."),
        count("periods", "Number of periods."),
        Column("last_return_date", "date", "Periods that end later are left out."),
    ),
)

RETURNS_OVER_TIME = Table(
    "int_returns_over_time",
    Role.MODEL_INPUT,
    "One row per assessment, programme and period at liberty.",
    (*_STOCK, _PERIOD, _FOLLOWED, proportion("double_tagged_share", "Share of those with two tags."), _RETURNED),
    key=("assessment", "programme", "period"),
)

RETURNS_BY_REGION = Table(
    "int_returns_by_region",
    Role.MODEL_INPUT,
    "One row per assessment, programme and region of recapture.",
    (*_STOCK, f.REGION.not_null(), _RETURNED, count("purse_seine_returned", "Of those, recoveries by purse seine.")),
    key=("assessment", "programme", "region"),
)

RETURNS_BY_FISHERY = Table(
    "int_returns_by_fishery",
    Role.MODEL_INPUT,
    "One row per assessment, programme, region, fishery and gear of recapture.",
    (*RETURNS_BY_REGION.columns, FISHERY, f.GEAR),
    key=(*RETURNS_BY_REGION.key, "fishery", "gear"),
)

MORTALITY = Table(
    "mortality",
    Role.RESULT,
    "One row per assessment, programme and cause of death, with its instantaneous rate.",
    (
        *_STOCK,
        Column("cause", "text", "fishing, natural (which includes emigration) or total.", nullable=False),
        Column("rate_per_year", "real", "The estimate.", nullable=False),
        *interval("rate", "the rate, with the uncertainty of releases, shedding and reporting"),
        *interval("conditional", "the rate, were releases, shedding and reporting known"),
        proportion("reporting_rate", "Mean reporting rate used."),
        proportion("seeded_gear_share", "Share of the returns made by purse seiners that have a prior."),
        Column("dispersion", "real", "Variance of the returns over a Poisson's; at least 1.", nullable=False),
        Column("no_interval_because", "text", "Why the interval is empty, if it is."),
    ),
    key=("assessment", "programme", "cause"),
)

TAG_ATTRITION = Table(
    "tag_attrition",
    Role.RESULT,
    "One row per assessment, programme and fitted period, with its returns as observed and as fitted.",
    (
        *_STOCK,
        _PERIOD,
        Column("months_at_liberty", "real", "Middle of the period.", nullable=False, minimum=0),
        _FOLLOWED,
        _RETURNED,
        Column("fitted", "real", "Returns that the model expects.", nullable=False, minimum=0),
    ),
    key=("assessment", "programme", "period"),
)
