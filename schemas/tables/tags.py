"""Releases and recoveries, and the effective releases that come of them."""

from dataclasses import replace

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import RECORD_ID, SOURCE_FILE, SOURCE_ROW, Column, Role, Table, count, proportion
from tunaprep.schemas.tables.assessments import FISHERY

TAG_NUMBER = Column("tag_number", "tag", "Number on the tag, as text, trimmed and in upper case.")
SECOND_TAG_NUMBER = Column("second_tag_number", "tag", "Number on the second tag of a double-tagged fish.")
FISH_ID = Column("fish_id", "text", "One release, named by its first tag: K1, then K1 (release 2) if that is repeated.")
CRUISE = Column("cruise", "text", "Tagging cruise or cruise leg.")
EVENT_ID = Column("event_id", "text", "Tagging event: one school.")
TAGGER = Column("tagger", "code", "Who tagged the fish.")
STATION = Column("station", "code", "Where on the vessel the fish was tagged.", lower_case=True)
CONDITION = Column("condition", "code", "Condition of the fish at release; good is the best.", lower_case=True)
TAG_QUALITY = Column("tag_quality", "code", "How well the tag was placed; good is the best.", lower_case=True)
VESSEL = Column("vessel", "code", "The tagging vessel.")
RELEASE_DATE = Column("release_date", "date", "Day of release.")
RECOVERY_DATE = Column("recovery_date", "date", "Day of recapture, or the earliest possible day.")
DAYS_AT_LIBERTY = Column("days_at_liberty", "integer", "Days from release to recapture; the middle of a date range.")
LENGTH_BIN_CM = Column("length_bin_cm", "real", "Lower edge of the release length bin, in cm.", nullable=False)
LENGTH_RELIABILITY = Column("length_reliability", "code", "The database's own code for how sure the length is.")
FISHING_VESSEL = Column("vessel", "code", "Name or number of the fishing vessel.")
WELL = Column("well", "code", "The vessel's well that held the catch; several are separated by commas.")
_CIRCUMSTANCES = (
    FISHING_VESSEL,
    WELL,
    Column("found_date", "date", "Day on which the tag was found, which may be long after the recapture."),
    Column("found_location", "code", "Port or town where the tag was found."),
    f.FOUND_AT,
    Column("date_reliability", "code", "The database's own code for how sure the date of recapture is."),
    Column("position_reliability", "code", "The database's own code for how sure the position of recapture is."),
    LENGTH_RELIABILITY,
)

RELEASES = Table(
    "releases",
    Role.INPUT,
    "One row per release of a tagged fish.",
    (
        TAG_NUMBER.must_exist(),
        SECOND_TAG_NUMBER,
        f.PROGRAMME,
        CRUISE,
        EVENT_ID,
        f.SPECIES.must_exist(),
        RELEASE_DATE.must_exist(),
        f.LATITUDE.must_exist(),
        f.LONGITUDE.must_exist(),
        f.LENGTH_CM.must_exist(),
        TAGGER,
        STATION,
        CONDITION,
        TAG_QUALITY,
        f.TAG_TYPE,
        VESSEL,
        Column("release_gear", "code", "Gear that caught the fish for tagging.", synonyms=f.GEAR.synonyms),
        LENGTH_RELIABILITY,
    ),
)

RECOVERIES = Table(
    "recoveries",
    Role.INPUT,
    "One row per returned fish.",
    (
        TAG_NUMBER.must_exist(),
        SECOND_TAG_NUMBER,
        RECOVERY_DATE.must_exist(),
        Column("recovery_date_latest", "date", "Latest possible day of recapture, where only a range is known."),
        f.LATITUDE.must_exist(),
        f.LONGITUDE.must_exist(),
        f.GEAR.must_exist(),
        f.FLAG,
        f.SET_TYPE,
        f.SPECIES,
        f.LENGTH_CM,
        f.UNLOADING_LOCATION,
        Column("tags_returned", "integer", "How many of the fish's tags came back.", minimum=0, maximum=2),
        Column("first_tag_returned", "boolean", "Whether the first tag of the release came back."),
        Column("second_tag_returned", "boolean", "Whether the second tag of the release came back."),
        *_CIRCUMSTANCES,
        Column("best_date", "date", "The database's best estimate of the day of recapture. Only a fill rule uses it."),
        replace(f.LATITUDE, name="best_latitude", description="Best estimate of the latitude, likewise."),
        replace(f.LONGITUDE, name="best_longitude", description="Best estimate of the longitude, likewise."),
    ),
)

STATUSES = ("unmatched", "duplicate", "release_excluded", "unusable", "usable")

CLASSIFIED_RECOVERIES = Table(
    "recoveries",
    Role.RESULT,
    "One row per recovery and assessment of its species (once, if there is none).",
    (
        f.ASSESSMENT,
        TAG_NUMBER,
        SECOND_TAG_NUMBER,
        Column("status", "text", f"The first that fits: {', '.join(STATUSES)}.", nullable=False, allowed=STATUSES),
        Column("reasons", "text", "Every reason why the recovery is not usable, separated by commas."),
        FISH_ID,
        f.SPECIES.meaning("Species at release, or as reported where no release matches."),
        f.PROGRAMME,
        RECOVERY_DATE,
        DAYS_AT_LIBERTY,
        f.LATITUDE,
        f.LONGITUDE,
        f.REGION,
        f.GEAR,
        f.FLAG,
        f.SET_TYPE,
        f.UNLOADING_LOCATION,
        FISHERY,
        RECORD_ID,
        SOURCE_FILE,
        SOURCE_ROW,
        *_CIRCUMSTANCES,
        Column("is_date_filled", "boolean", "Whether a fill rule gave the date, and so the days at liberty."),
        Column("is_position_filled", "boolean", "Whether a fill rule gave the position, and so the region."),
        Column("filled_fields", "text", "The fields that fill rules gave, separated by commas."),
        RECOVERIES.column("recovery_date_latest").meaning("Latest possible day of recapture."),
        f.LENGTH_CM.meaning("Fork length at recapture, in cm."),
    ),
    key=("assessment", "record_id"),
    is_bulky=True,
)

EXCLUDED_RELEASES = Table(
    "excluded_releases",
    Role.RESULT,
    "One row per release record that an assessment sets aside, or that is faulty and has no assessment.",
    (
        f.ASSESSMENT,
        TAG_NUMBER,
        f.SPECIES,
        f.PROGRAMME,
        Column("reasons", "text", "Every reason for setting the record aside, separated by commas.", nullable=False),
        RECORD_ID,
        SOURCE_FILE,
        SOURCE_ROW,
    ),
    key=("assessment", "record_id"),
)

RELEASE_GROUP = (
    f.ASSESSMENT.not_null(),
    f.SPECIES.not_null(),
    f.PROGRAMME.not_null(),
    f.REGION.not_null().meaning("Region of release."),
    f.YEAR.not_null().meaning("Year of release."),
    f.QUARTER.not_null().meaning("Quarter of release."),
)
RELEASE_GROUP_KEY = ("assessment", "programme", "region", "year", "quarter")
_COUNTS = (
    count("released", "Fish released."),
    count("recovered", "Of those, fish recovered, apart from any known to be after the assessment's last year."),
    count("usable", "Of those, recoveries that the assessment can use."),
)
EFFECTIVE_RELEASES = Column(
    "effective_releases", "real", "Releases after all corrections, in fish.", nullable=False, minimum=0
)

RELEASE_CORRECTIONS = Table(
    "release_corrections",
    Role.RESULT,
    "One row per release group and length bin that has releases.",
    (
        *RELEASE_GROUP,
        LENGTH_BIN_CM,
        *_COUNTS,
        proportion("usability_factor", "Correction for recoveries that cannot be used."),
        Column(
            "usability_basis",
            "text",
            "Where the usability factor came from.",
            nullable=False,
            allowed=(
                *("calibrated", "smoothed", "bin", "group median", "group", "programme"),
                *("no recoveries", "no usable", "switched off"),
            ),
        ),
        Column("tagger_factor", "real", "Correction for tagging conditions.", nullable=False, minimum=0),
        proportion("base_factor", "Correction for base shedding and tagging mortality."),
        EFFECTIVE_RELEASES,
        Column("double_tagged", "integer", "Fish released with two tags.", minimum=0),
        Column("shedding_factor", "real", "The base factor's part for shedding; empty where switched off."),
        Column("mortality_factor", "real", "Its part for tagging mortality; empty where switched off."),
    ),
    key=(*RELEASE_GROUP_KEY, "length_bin_cm"),
    is_bulky=True,
)

RELEASE_GROUPS = Table(
    "release_groups",
    Role.RESULT,
    "One row per release group: programme, region, year and quarter.",
    (
        *RELEASE_GROUP,
        Column("group_number", "integer", "Position of the group in the tag file.", nullable=False, minimum=1),
        *_COUNTS,
        EFFECTIVE_RELEASES,
        Column(
            "recovery_rate_drift",
            "real",
            "Relative change in the recovery rate made by the usability correction; 0 keeps it exactly.",
        ),
    ),
    key=RELEASE_GROUP_KEY,
)

RECAPTURES = Table(
    "recaptures",
    Role.RESULT,
    "One row per release group, length bin, fishery and quarter with usable recoveries.",
    (
        *RELEASE_GROUP,
        LENGTH_BIN_CM,
        FISHERY.not_null(),
        Column("recapture_year", "integer", "Year of recapture.", nullable=False),
        Column("recapture_quarter", "integer", "Quarter of recapture.", nullable=False, minimum=1, maximum=4),
        count("recaptured", "Usable recoveries."),
        Column("raised_recaptures", "integer", "Those, raised for unreported tags; empty if not raised.", minimum=0),
    ),
    key=(*RELEASE_GROUP_KEY, "length_bin_cm", "fishery", "recapture_year", "recapture_quarter"),
    is_bulky=True,
)
