"""Tag seeding trials, and the reporting-rate priors that come of them."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count, proportion

_TRIAL_ID = Column("trial_id", "text", "The observer trip on which tags were seeded.")
_COMPROMISED = Column(
    "compromised", "code", "Whether the crew saw the seeding.", allowed=("seen", "not seen"), lower_case=True
)
_MEAN = proportion("mean", "Mean of the draws of the reporting rate.")
_SD = Column("sd", "real", "Standard deviation of the draws.", nullable=False, minimum=0)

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

FLAG_REPORTING_RATES = Table(
    "flag_reporting_rates",
    Role.RESULT,
    "One row per programme and flag.",
    (f.PROGRAMME.not_null(), f.FLAG.not_null(), proportion("estimate", "Fitted reporting rate."), _MEAN, _SD),
    key=("programme", "flag"),
)

REPORTING_PRIORS = Table(
    "reporting_priors",
    Role.RESULT,
    "One row per assessment, programme and region: the prior for purse-seine reporting rates.",
    (
        f.ASSESSMENT,
        f.SPECIES,
        f.PROGRAMME.not_null(),
        f.REGION,
        _MEAN,
        _SD,
        Column("penalty", "real", "1 / (2 variance): the weight that MULTIFAN-CL needs.", nullable=False, minimum=0),
        Column("penalty_cv", "real", "1 / (2 CV squared), as in Berger 2014.", nullable=False, minimum=0),
    ),
    key=("assessment", "programme", "region"),
)
