"""Quality rules and their findings, the worklist, suggested repairs, and fixes."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import RECORD_ID, SOURCE_FILE, SOURCE_ROW, Column, Role, Table, count

SEVERITIES = ("error", "warning", "note")
REPAIRS = (
    "wrong_character",
    "swapped_characters",
    "lost_prefix_or_zero",
    "flipped_latitude",
    "flipped_longitude",
    "swapped_coordinates",
    "swapped_day_and_month",
)

RULE_ID = Column("rule_id", "text", "The rule, as its input table and its name: recoveries.on_land.", nullable=False)
SEVERITY = Column(
    "severity",
    "text",
    "error: wrong or missing; warning: doubtful; note: may be right, but cannot be used.",
    nullable=False,
    allowed=SEVERITIES,
)
DESCRIPTION = Column("description", "text", "What the rule finds, in plain words.", nullable=False)
THRESHOLD = Column("threshold", "text", "The limit that the rule applied in this run, if it has one.")
RULE_FILE = Column("rule_file", "text", "The project's file that defines the rule; empty for a built-in rule.")
COLUMN_NAME = Column("column_name", "text", "The column at fault; several are separated by commas.")
VALUE = Column("value", "text", "The offending value, after any fix; several are separated by commas.")
DETAIL = Column("detail", "text", "What is wrong with this record, in plain words.")

RECORD = Column("record", "text", "The record, by its values as read: tag_number=P12; recovery_date=2010-03-04.")
CHANGE = Column("change", "text", "New values, written in the same way: latitude=-2.5; longitude=151.")
ACCEPT = Column("accept", "text", "The rule whose finding on the record has been checked, and is accepted.")
REJECT = Column("reject", "text", "A suggested change that is wrong, and is not to be suggested again.")
REASON = Column("reason", "text", "Why the fix is right.")
FIX_ID = Column("fix_id", "integer", "Position of the fix among the fixes, within one run.", nullable=False)

FIXES = Table(
    "fixes",
    Role.INPUT,
    "One row per correction to a record, finding that is accepted or suggestion that is rejected.",
    (
        Column("input_table", "code", "The table that holds the record.", required=True, lower_case=True),
        RECORD.must_exist(),
        CHANGE,
        ACCEPT,
        REASON.must_exist(),
        REJECT,
    ),
)

FIX_OUTCOMES = Table(
    "fixes",
    Role.RESULT,
    "One row per fix that the run was given, with what came of it.",
    (
        FIX_ID,
        f.INPUT_TABLE,
        RECORD.not_null(),
        CHANGE,
        ACCEPT,
        REASON.not_null(),
        Column(
            "outcome",
            "text",
            "applied: values were changed; accepted: a finding was accepted; rejected: a suggestion was rejected;"
            " unmatched: the fix did nothing.",
            nullable=False,
            allowed=("applied", "accepted", "rejected", "unmatched"),
        ),
        count("records", "Records that the fix changed, or whose finding or suggestion it settled."),
        SOURCE_FILE.meaning("The file that holds the fix."),
        SOURCE_ROW.meaning("Row of the fix in its file."),
        REJECT,
    ),
    key=("fix_id",),
)

FIX_MATCHES = Table(
    "fix_matches",
    Role.RESULT,
    "One row per cell that a fix changes, or record on which it accepts a rule or rejects a suggestion.",
    (
        FIX_ID,
        f.INPUT_TABLE,
        RECORD_ID,
        SOURCE_FILE,
        SOURCE_ROW,
        COLUMN_NAME.meaning("The column that is changed; empty where the fix changes nothing."),
        Column("raw_value", "text", "The value as read, which stays in the raw schema."),
        Column("new_value", "text", "The value that the run used."),
        Column("accepted_rule_id", "text", "The rule that is accepted, if any."),
        Column("rejected_change", "text", "The suggested change that is rejected, if any."),
    ),
    key=("fix_id", "record_id", "column_name"),
)

RULES = Table(
    "rules",
    Role.RESULT,
    "One row per quality rule, built in or the project's own, with how much it found.",
    (
        RULE_ID,
        f.INPUT_TABLE,
        SEVERITY,
        DESCRIPTION,
        THRESHOLD,
        Column("threshold_source", "text", "Whose limit it is: ours (tunaprep's choice), a paper, or the project's."),
        Column("excludes", "boolean", "Whether a finding sets its record aside in this run.", nullable=False),
        Column("can_exclude", "boolean", "Whether the setting quality.exclude may name the rule.", nullable=False),
        RULE_FILE,
        count("findings", "Findings that are not accepted."),
        count("accepted", "Findings that a fix accepts."),
    ),
    key=("rule_id",),
)

FINDINGS = Table(
    "findings",
    Role.RESULT,
    "One row per record, rule that it breaks and column at fault.",
    (
        RULE_ID,
        SEVERITY,
        f.INPUT_TABLE,
        Column("record_id", "integer", "Position of the record in its input table; empty for a row that was not read."),
        SOURCE_FILE,
        SOURCE_ROW,
        RECORD,
        COLUMN_NAME,
        VALUE,
        DETAIL,
        Column("accepted", "boolean", "Whether a fix accepts the finding.", nullable=False),
        Column("accepted_reason", "text", "The reason that the fix gives."),
    ),
    is_bulky=True,
)

WORKLIST = Table(
    "worklist",
    Role.RESULT,
    "One row per batch of unusable recoveries that need the same mending and come from one fleet, port and year.",
    (
        Column("rank", "integer", "1 is first: batches with one field to mend, by gain, then others.", nullable=False),
        f.ASSESSMENT.not_null(),
        Column("field", "text", "What to mend, such as position; several are separated by commas.", nullable=False),
        count("fields_to_mend", "How many fields each of the recoveries needs."),
        Column("reasons", "text", "Why the recoveries are unusable, separated by commas.", nullable=False),
        f.FLAG,
        f.GEAR,
        f.UNLOADING_LOCATION,
        f.YEAR.meaning("Year of recovery; of release where the date is what needs mending."),
        Column("year_of", "text", "recovery or release.", nullable=False, allowed=("recovery", "release")),
        count("recoveries", "Recoveries that would become usable."),
        Column(
            "effective_releases_gained",
            "real",
            "Change in effective releases if this batch alone were mended. It can be negative, where a bin gives up a"
            " borrowed usability factor for its own.",
            nullable=False,
        ),
    ),
    key=("rank",),
)

SUGGESTIONS = Table(
    "suggestions",
    Role.RESULT,
    "One row per record and repair that is suggested for it. None is applied until it is copied to the fixes.",
    (
        f.INPUT_TABLE,
        RECORD_ID,
        SOURCE_FILE,
        SOURCE_ROW,
        RECORD.not_null(),
        Column("repair", "text", f"The fault supposed: {', '.join(REPAIRS)}.", nullable=False, allowed=REPAIRS),
        CHANGE.not_null(),
        Column("confidence", "text", "confident or possible.", nullable=False, allowed=("confident", "possible")),
        Column("evidence", "text", "Why the repair is likely, in plain words.", nullable=False),
    ),
    key=("input_table", "record_id", "repair"),
)

PROJECT_RULES = Table(
    "project_rules",
    Role.RESULT,
    "One row per rule file of the project. The table rules has these with the built-in ones.",
    (RULE_ID, f.INPUT_TABLE, SEVERITY, DESCRIPTION, THRESHOLD, RULE_FILE.not_null()),
    key=("rule_id",),
)

PROJECT_FINDINGS = Table(
    "project_findings",
    Role.RESULT,
    "One row per row that a rule file of the project returned. The table findings has these with the built-in ones.",
    (RULE_ID, f.INPUT_TABLE, RECORD_ID, SOURCE_FILE, SOURCE_ROW, COLUMN_NAME, VALUE, DETAIL),
)

PROJECT_EXCLUSIONS = Table(
    "project_exclusions",
    Role.RESULT,
    "The rows of project_findings whose rules are named in quality.exclude. They are found before records are linked.",
    PROJECT_FINDINGS.columns,
)

STAGED_RELEASES = Table(
    "stg_releases", Role.MODEL_INPUT, "One row per release record, after fixes.", (RECORD_ID,), is_staged=True
)
STAGED_RECOVERIES = Table(
    "stg_recoveries", Role.MODEL_INPUT, "One row per recovery record, after fixes.", (RECORD_ID,), is_staged=True
)

BUILT_IN_RULES = Table("int_rule_register", Role.MODEL_INPUT, "One row per built-in rule.", (RULE_ID,))

BUILT_IN_FINDINGS = Table(
    "int_findings", Role.MODEL_INPUT, "One row per finding of a built-in rule.", (RULE_ID, COLUMN_NAME, DETAIL)
)


def _limit(name: str, description: str) -> Column:
    return Column(name, "real", description, nullable=False, minimum=0)


SETTING_QUALITY = Table(
    "setting_quality",
    Role.LOADED,
    "One row: the limits of the plausibility rules and of suggested repairs.",
    (
        _limit("max_speed_km_per_day", "Fastest believable travel."),
        _limit("position_error_km", "Distance that is put down to rough positions."),
        _limit("max_growth_cm_per_month", "Fastest believable growth."),
        _limit("length_error_cm", "Change in length that is put down to measurement."),
        _limit("coastal_tolerance_km", "Distance from the sea beyond which a position is on land."),
        _limit("event_distance_km", "Furthest that a release may be from its event."),
        count("event_days", "Most days between a release and its event."),
        _limit("cruise_distance_km", "Furthest that a release may be from its cruise."),
        _limit("repair_distance_km", "Furthest that a repaired release may be from other releases."),
        _limit("confident_probability", "Lowest probability of a confident repair."),
        _limit("possible_probability", "Lowest probability of a suggested repair."),
        count("duplicate_within_days", "Most days between two entries of one release."),
    ),
)

SETTING_PLAUSIBILITY_RULES = Table(
    "setting_plausibility_rules",
    Role.LOADED,
    "One row per rule that the settings may make exclude.",
    (RULE_ID, Column("is_excluding", "boolean", "Whether the settings do.", nullable=False)),
    key=("rule_id",),
)

SETTING_LENGTH_LIMITS = Table(
    "setting_length_limits",
    Role.LOADED,
    "One row per species whose lengths are checked.",
    (
        f.SPECIES.not_null(),
        _limit("shortest_cm", "Shortest believable length."),
        _limit("longest_cm", "Longest believable length."),
    ),
    key=("species",),
)

SETTING_KNOWN_CODES = Table(
    "setting_known_codes",
    Role.LOADED,
    "One row per known code of each column whose codes are checked.",
    (COLUMN_NAME.not_null().meaning("The column."), Column("code", "text", "A known code.", nullable=False)),
    key=("column_name", "code"),
)

SETTING_UNRELIABLE_CODES = Table(
    "setting_unreliable_codes",
    Role.LOADED,
    "One row per reliability code that marks a value as not to be trusted.",
    (COLUMN_NAME.not_null().meaning("The column."), Column("code", "text", "An unreliable code.", nullable=False)),
    key=("column_name", "code"),
)

SETTING_INLAND = Table(
    "setting_inland",
    Role.LOADED,
    "One row per run of 5-minute cells that lie further from the sea than the coastal tolerance.",
    (
        count("first_cell", "First cell of the run. Cells count eastwards from 0 E, row by row from the South Pole."),
        count("last_cell", "Last cell of the run."),
    ),
)
