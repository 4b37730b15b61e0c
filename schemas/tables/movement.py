"""Each released fish, for models of movement."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import RECORD_ID, Column, Role, Table
from tunaprep.schemas.tables.tags import LENGTH_BIN_CM

FATES = ("perhaps_recovered", "tracked", "date_only", "position_only", "no_date_or_position")

_RELEASE = RECORD_ID.meaning("The fish's row of release_records.")

RELEASED_FISH = Table(
    "released_fish",
    Role.RESULT,
    "One row per released fish and assessment that keeps it. release_records has the release itself.",
    (f.ASSESSMENT.not_null(), _RELEASE, f.REGION.not_null().meaning("Region of release."), LENGTH_BIN_CM),
    key=("assessment", "record_id"),
    is_bulky=True,
)

FISH_FATES = Table(
    "fish_fates",
    Role.RESULT,
    "One row per fish of released_fish that was recovered, or may have been.",
    (
        f.ASSESSMENT.not_null(),
        Column(
            "fate",
            "text",
            f"What is known of its recapture, leaving out filled and doubtful values: {', '.join(FATES)}.",
            nullable=False,
            allowed=FATES,
        ),
        _RELEASE,
    ),
    key=("assessment", "record_id"),
    is_bulky=True,
)
