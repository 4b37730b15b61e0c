"""What each run was given, and what it has to say."""

from tunaprep.schemas.fields import ASSESSMENT, INPUT_TABLE
from tunaprep.schemas.table import Column, Role, Table, count

RUNS = Table(
    "runs",
    Role.RESULT,
    "One row per published refresh.",
    (
        Column("started_at", "timestamp", "When the refresh began, in UTC.", nullable=False),
        Column("input_checksums", "text", "JSON: the SHA-256 of each source.", nullable=False),
        Column("settings", "text", "JSON: every setting, defaults included.", nullable=False),
        count("seed", "Seed of all random draws."),
        Column("software_versions", "text", "JSON: the versions of tunaprep and its libraries.", nullable=False),
        Column("simulated", "boolean", "Whether the settings declare the data simulated.", nullable=False),
    ),
)

LABELS = Table(
    "labels",
    Role.RESULT,
    "One row per name given to a run.",
    (Column("label", "text", "The name, unique in the project.", nullable=False),),
)

NOTICES = Table(
    "notices",
    Role.RESULT,
    "One row per thing that a reader of the run should know: a skipped stage, an assumption or a warning.",
    (
        Column("stage", "text", "The part of the refresh that speaks.", nullable=False),
        Column("level", "text", "warning, skipped or note.", nullable=False, allowed=("warning", "skipped", "note")),
        Column("message", "text", "What happened, in plain words.", nullable=False),
    ),
)

ROW_ACCOUNTS = Table(
    "row_accounts",
    Role.RESULT,
    "One row per step and outcome. Within a step, the outcomes add up to the rows that it received.",
    (
        INPUT_TABLE,
        Column("step", "text", "The step that kept the rows or set them aside.", nullable=False),
        ASSESSMENT.meaning("The assessment, for a step that depends on one."),
        Column("outcome", "text", "kept, or the first reason for setting the rows aside.", nullable=False),
        count("row_count", "Number of rows."),
    ),
    key=("input_table", "step", "assessment", "outcome"),
)

GATE_CHECKS = Table(
    "gate_checks",
    Role.RESULT,
    "One row per limit in [gates] and thing held to it. A published run fails one only if it was accepted by hand.",
    (
        Column("gate", "text", "The limit's name in the settings.", nullable=False),
        Column("subject", "text", "The assessment, input table or factor that was checked.", nullable=False),
        Column("value", "real", "The share, or the size of the relative change; empty for a rise from zero."),
        Column("limit", "real", "The limit in the settings.", nullable=False),
        Column("passed", "boolean", "Whether the value is within the limit.", nullable=False),
        Column("message", "text", "The check in plain words.", nullable=False),
    ),
    key=("gate", "subject"),
)
