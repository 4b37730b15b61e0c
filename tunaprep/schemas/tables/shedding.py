"""Tag shedding, from double-tagged fish."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count, proportion
from tunaprep.schemas.tables import tags

DOUBLE_TAG_RETURNS = Table(
    "int_double_tag_returns",
    Role.MODEL_INPUT,
    "One row per recovered double-tagged fish with a known time at liberty.",
    (
        tags.FISH_ID.not_null(),
        f.SPECIES,
        tags.TAGGER,
        tags.DAYS_AT_LIBERTY.not_null(),
        Column("first_tag_returned", "boolean", "Whether the first tag came back.", nullable=False),
        Column("second_tag_returned", "boolean", "Whether the second tag came back.", nullable=False),
    ),
    key=("fish_id",),
)

SHEDDING = Table(
    "shedding",
    Role.RESULT,
    "One row per fit of the shedding model.",
    (
        Column("subset", "text", "The fish in the fit: pooled for all.", nullable=False),
        count("both_tags", "Fish returned with both tags."),
        count("one_tag", "Fish returned with one tag."),
        proportion("immediate_rate", "Share of tags shed at once."),
        Column("continuous_rate_per_month", "real", "Rate of later shedding.", nullable=False, minimum=0),
        proportion("retained_2yr", "Share of tags still in place after two years."),
        Column("neg_log_likelihood", "real", "Negative log-likelihood at the estimate.", nullable=False),
    ),
    key=("subset",),
)
