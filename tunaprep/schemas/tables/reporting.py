"""Tag seeding: the inputs, and what dbt makes of them for the reporting-rate models."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count, proportion

METHODS = ("peatman", "berger", "hampton")

_TRIAL_ID = Column("trial_id", "text", "The observer trip on which tags were seeded.")
_COMPROMISED = Column(
    "compromised", "code", "Whether the crew saw the seeding.", allowed=("seen", "not seen"), lower_case=True
)
_FOUND_AT = Column("found_at", "code", "Where the fish was found, such as vessel or cannery.", lower_case=True)
_RULES_PROGRAMME = f.PROGRAMME.meaning("The programme; empty for all that have no settings of their own.")
_LAST_TRIAL_DATE = Column("last_trial_date", "date", "Trials that start later are left out.")
SEEDED = count("seeded", "Tags planted in the catch.")
RETURNED = count("returned", "Of those, tags reported.")
RETURN_GROUP = (
    f.PROGRAMME.not_null(),
    Column("breakdown", "text", "What the tags are split by: all, species, location or year.", nullable=False),
    Column("within_location", "code", "The unloading location, where the years of one location are split."),
)
RETURN_LEVEL = Column("level", "text", "The species, location or year; empty for all, or where it is unknown.")

SEEDING_TRIALS = Table(
    "seeding_trials",
    Role.INPUT,
    "One row per trip's seeded tags of one kind.",
    (
        _TRIAL_ID.must_exist(),
        f.PROGRAMME,
        Column("start_date", "date", "First day of the trip."),
        f.FLAG,
        _COMPROMISED,
        f.TAG_TYPE,
        f.SPECIES,
        f.UNLOADING_LOCATION,
        Column("seeded", "integer", "Tags planted in the catch.", required=True, minimum=0),
        Column("returned", "integer", "Of those, tags reported.", required=True, minimum=0),
    ),
)

SEEDED_DOUBLE_TAGS = Table(
    "seeded_double_tags",
    Role.INPUT,
    "One row per seeded fish that carried two tags, or per several such fish with one fate.",
    (
        _TRIAL_ID,
        f.PROGRAMME,
        Column("first_tag_type", "code", "Kind of the first tag, such as s13.", required=True, lower_case=True),
        Column("second_tag_type", "code", "Kind of the second tag.", required=True, lower_case=True),
        Column("first_tag_returned", "boolean", "Whether the first tag came back.", required=True),
        Column("second_tag_returned", "boolean", "Whether the second tag came back.", required=True),
        _FOUND_AT,
        Column("fish_count", "integer", "Number of fish; 1 if empty.", minimum=0),
    ),
)

LOCATION_RETURNS = Table(
    "location_returns",
    Role.INPUT,
    "One row per count of a programme's ordinary tags returned from an unloading location.",
    (
        f.PROGRAMME,
        f.UNLOADING_LOCATION.must_exist(),
        f.FLAG.meaning("Flag of the vessels, needed only for a product flow."),
        Column("returned", "integer", "Tags returned.", required=True, minimum=0),
    ),
)

SETTING_REPORTING = Table(
    "setting_reporting",
    Role.LOADED,
    "One row: the limits that choose trials and flags.",
    (
        Column("last_trial_date", "date", "Trials that start later are left out."),
        proportion("min_flag_share", "Flags with this share of a region's catch, or less, get no weight."),
    ),
)

MODELLED_TRIALS = Table(
    "int_modelled_trials",
    Role.MODEL_INPUT,
    "One row per seeding trial that the reporting-rate model uses.",
    (
        f.PROGRAMME.not_null(),
        _TRIAL_ID.not_null(),
        f.FLAG.not_null(),
        _COMPROMISED,
        f.YEAR,
        count("seeded", "Tags planted in the catch."),
        count("returned", "Of those, tags reported."),
    ),
)

FLAG_WEIGHTS = Table(
    "int_flag_weights",
    Role.MODEL_INPUT,
    "One row per flag that counts towards a region's prior.",
    (
        f.ASSESSMENT.not_null(),
        f.SPECIES.not_null(),
        f.PROGRAMME.not_null(),
        f.REGION.not_null(),
        f.FLAG.not_null(),
        proportion("weight", "The flag's share of the catch, among the flags that count."),
    ),
    key=("assessment", "programme", "region", "flag"),
)
