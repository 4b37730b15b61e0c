"""The tagger-effects model: what goes in and what comes out."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count
from tunaprep.schemas.tables import tags

TERMS = ("tagger", "station", "condition", "tag_quality")

_MODEL = (f.SPECIES.not_null(), f.PROGRAMME.not_null())
_FACTOR = Column(
    "correction_factor", "real", "Chance of recovery as tagged, over that if tagged best.", nullable=False, minimum=0
)

SETTING_TAGGER_FILTERS = Table(
    "setting_tagger_filters",
    Role.LOADED,
    "One row per set of sample-size limits; the most specific row that fits a model applies.",
    (
        f.SPECIES.meaning("Species to which the limits apply; empty for any."),
        f.PROGRAMME.meaning("Programme to which the limits apply; empty for any."),
        count("min_tagger_fish", "Fewest fish for a tagger to be modelled."),
        count("min_level_fish", "Fewest fish for a station, condition or tag quality to be modelled."),
        count("min_event_fish", "Fewest fish for an event to be modelled."),
    ),
)

TAGGER_FISH = Table(
    "int_tagger_fish",
    Role.MODEL_INPUT,
    "One row per completely recorded fish whose programme has the tagger correction.",
    (
        *_MODEL,
        tags.FISH_ID.not_null(),
        tags.EVENT_ID,
        tags.TAGGER,
        tags.STATION,
        tags.CONDITION,
        tags.TAG_QUALITY,
        f.LENGTH_CM.not_null(),
        Column("is_recovered", "boolean", "Whether any recovery links to the fish.", nullable=False),
        Column("modelled", "boolean", "Whether the fish passes every filter of the model.", nullable=False),
    ),
    key=("fish_id",),
)

TAGGER_SELECTION = Table(
    "tagger_selection",
    Role.RESULT,
    "One row per candidate term at each step of the backward selection.",
    (
        *_MODEL,
        Column("step", "integer", "Step of the selection, from 1.", nullable=False, minimum=1),
        Column("dropped_term", "text", "The term left out of the reduced model."),
        Column("delta_aic", "real", "The reduced model's AIC minus the current one's."),
        count("modelled_fish", "Fish in the fit."),
    ),
    key=("species", "programme", "step", "dropped_term"),
)

FISH_CORRECTIONS = Table(
    "fish_corrections",
    Role.RESULT,
    "One row per fish of a programme that has a tagger model.",
    (*_MODEL, tags.FISH_ID.not_null(), _FACTOR),
    key=("fish_id",),
)

EVENT_CORRECTIONS = Table(
    "event_corrections",
    Role.RESULT,
    "One row per species and tagging event.",
    (
        *_MODEL,
        tags.EVENT_ID.not_null(),
        _FACTOR,
        Column("modelled", "boolean", "Whether the event has an effect of its own in the model.", nullable=False),
    ),
    key=("species", "programme", "event_id"),
)
