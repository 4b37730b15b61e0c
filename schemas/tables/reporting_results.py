"""Reporting rates, their tests, and the priors that come of them."""

from tunaprep.schemas import fields as f
from tunaprep.schemas.table import Column, Role, Table, count, proportion
from tunaprep.schemas.tables.estimates import DEGREES_OF_FREEDOM, DRAW, P_VALUE, interval
from tunaprep.schemas.tables.reporting import METHODS, RETURN_GROUP, RETURN_LEVEL, RETURNED, SEEDED

_PROGRAMME = f.PROGRAMME.not_null()
_MEAN = proportion("mean", "Mean of the reporting rate's distribution.")
_SD = Column("sd", "real", "Standard deviation of the reporting rate.", nullable=False, minimum=0)
_TRIALS = count("trials", "Number of seeding trials.")
_FISHERY = Column("fishery", "integer", "The fishery's number; empty for any.", minimum=1)
_PRIOR_SCOPE = (
    f.ASSESSMENT.meaning("The assessment; empty for any."),
    f.SPECIES.meaning("The species; empty for any."),
    _PROGRAMME,
    f.REGION.meaning("The region of recapture; empty for any."),
    f.GEAR.meaning("The gear: PS for a prior from purse-seine seeding; empty for any."),
)

REPORTING_PRIORS = Table(
    "reporting_priors",
    Role.RESULT,
    "One row per prior for a reporting rate. A fishery takes the most specific row that fits it.",
    (
        *_PRIOR_SCOPE,
        _FISHERY,
        _MEAN,
        _SD,
        Column("penalty", "real", "1 / (2 variance): the weight that MULTIFAN-CL needs.", nullable=False, minimum=0),
        Column("penalty_cv", "real", "1 / (2 CV squared), as in Berger 2014.", nullable=False, minimum=0),
        *interval("rate", "the rate"),
        Column(
            "method",
            "text",
            "peatman, berger, hampton, fixed or uninformative.",
            nullable=False,
            allowed=(*METHODS, "fixed", "uninformative"),
        ),
        Column("source", "text", "Where the prior came from, in words.", nullable=False),
        Column(
            "own_trials_share",
            "real",
            "Share of the catch whose flags' rates rest on trials of their own. For Hampton's method, share of the"
            " returns whose locations' rates do. 0 for a fixed or uninformative prior.",
            nullable=False,
            minimum=0,
            maximum=1,
        ),
        Column("main_uncertainty", "text", "The flag, or unloading location, that gives most of the variance."),
        Column("main_uncertainty_share", "real", "Its share of the variance.", minimum=0, maximum=1),
        Column("variance_shares", "text", "Each flag's or location's share of the variance, as a JSON object."),
    ),
    key=("assessment", "species", "programme", "region", "gear", "fishery"),
)

REPORTING_DRAWS = Table(
    "reporting_draws",
    Role.RESULT,
    "One row per kept draw from each informative prior that the fit of mortality can use.",
    (*_PRIOR_SCOPE, DRAW, proportion("rate", "The reporting rate drawn."), _FISHERY),
    is_bulky=True,
)

REPORTING_FITS = Table(
    "reporting_fits",
    Role.RESULT,
    "One row per programme whose trials were fitted by regression.",
    (
        _PROGRAMME,
        Column("method", "text", "peatman or berger.", nullable=False, allowed=METHODS),
        Column("terms", "text", "The terms of the model.", nullable=False),
        _TRIALS,
        SEEDED,
        RETURNED,
        Column("overdispersion", "real", "The beta-binomial's sigma, or the quasibinomial's dispersion.", minimum=0),
        Column("log_likelihood", "real", "Log-likelihood at the estimate; a quasibinomial or pooled fit has none."),
        Column("flag_spread", "real", "Standard deviation of the logit between flags, if they are pooled.", minimum=0),
    ),
    key=("programme",),
)

FLAG_REPORTING_RATES = Table(
    "flag_reporting_rates",
    Role.RESULT,
    "One row per programme and flag that has trials, a rule for borrowing, or weight in a prior.",
    (
        _PROGRAMME,
        f.FLAG.not_null(),
        proportion("estimate", "Fitted reporting rate."),
        _MEAN,
        _SD,
        *interval("rate", "the rate"),
        Column("logit_se", "real", "Standard error of the rate's logit.", nullable=False, minimum=0),
        Column("source", "text", "Where the rate came from, in words.", nullable=False),
        _TRIALS,
        SEEDED,
        RETURNED,
    ),
    key=("programme", "flag"),
)

_EFFECT = (
    Column("effect", "real", "Difference in the logit of the rate.", nullable=False),
    *interval("effect", "the effect"),
    P_VALUE.not_null(),
)

REPORTING_EFFECTS = Table(
    "reporting_effects",
    Role.RESULT,
    "One row per term of a programme's regression, other than flag.",
    (
        _PROGRAMME,
        Column("term", "text", "compromised, compromise unknown, abnormal year, or a tag type.", nullable=False),
        *_EFFECT,
    ),
    key=("programme", "term"),
)

REPORTING_YEAR_EFFECTS = Table(
    "reporting_year_effects",
    Role.RESULT,
    "One row per programme and year: its trials against those of the other normal years, flag for flag.",
    (
        _PROGRAMME,
        f.YEAR.not_null(),
        _TRIALS,
        *_EFFECT,
        Column("is_listed_abnormal", "boolean", "Whether the settings list the year as abnormal.", nullable=False),
        Column("stands_out", "boolean", "Whether P is under 0.05 after Holm's correction.", nullable=False),
    ),
    key=("programme", "year"),
)

TAG_TYPE_TESTS = Table(
    "tag_type_tests",
    Role.RESULT,
    "One row per test of whether seeded tags of one type are lost more often (Peatman 2019, section 2.2).",
    (
        _PROGRAMME,
        Column("test", "text", "mixed trials, double tags, like pairs, unlike pairs or place found.", nullable=False),
        Column("level", "text", "The tag type, or place, that is tested.", nullable=False),
        Column("against", "text", "The tag type, or place, that it is compared with.", nullable=False),
        count("sample_size", "Trials in the test of mixed trials, and fish in the others."),
        proportion("share", "Share of the level's tags that came back; for like pairs, of its fish with both."),
        proportion("against_share", "The same share, for what it is compared with."),
        Column("effect", "real", "Difference in the logit, for a test by regression."),
        *interval("effect", "the effect"),
        P_VALUE.not_null(),
    ),
    key=("programme", "test", "level"),
)

SEEDED_RETURN_RATES = Table(
    "seeded_return_rates",
    Role.RESULT,
    "One row per programme and species, location or year, with its return rate (Hampton 1997, Tables 3 to 5).",
    (
        *RETURN_GROUP,
        RETURN_LEVEL,
        SEEDED,
        RETURNED,
        proportion("rate", "Share of the seeded tags that came back."),
        *interval("rate", "the rate; empty if there is no telling how much trials vary"),
    ),
)

SEEDED_RETURN_TESTS = Table(
    "seeded_return_tests",
    Role.RESULT,
    "One row per test of whether return rates differ among the known species, locations or years.",
    (
        *RETURN_GROUP,
        Column("without_abnormal_years", "boolean", "Whether the listed abnormal years are left out.", nullable=False),
        Column("chi_square", "real", "Statistic of the contingency test.", nullable=False, minimum=0),
        DEGREES_OF_FREEDOM.not_null(),
        P_VALUE.not_null(),
        proportion("p_value_returns_only", "P as Hampton 1997 computes it, from the returns alone; conservative."),
    ),
)

LOCATION_REPORTING_RATES = Table(
    "location_reporting_rates",
    Role.RESULT,
    "One row per programme and unloading location, and one for all locations (Hampton 1997, Table 6).",
    (
        _PROGRAMME,
        f.UNLOADING_LOCATION.meaning("Where the catch was unloaded; empty for all locations."),
        Column("distribution", "text", "What the rate was drawn from.", nullable=False),
        count("returned", "Ordinary tags returned."),
        proportion("rate", "Median reporting rate."),
        *interval("rate", "the rate"),
        Column("recovered", "real", "Median number of tags recovered, reported or not.", nullable=False, minimum=0),
        *interval("recovered", "the number recovered"),
    ),
    key=("programme", "unloading_location"),
)
