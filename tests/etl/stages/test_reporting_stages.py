"""One awkward project, in which each programme shows another way for the evidence to fall short."""

import numpy as np
import pandas as pd
import pytest

from tests.dbt_project.results import Results
from tests.support import query, tunaprep, write_project
from tunaprep.etl.simulate.tags import CONTINUOUS_SHEDDING_PER_MONTH, IMMEDIATE_SHEDDING
from tunaprep.etl.stages import mortality, reporting, shedding

F, M, REPORTED = 0.8, 1.2, 0.5

SETTINGS = f"""
[assessments.skj]
regions = [
    {{ region = 1, west = 140, east = 150, south = 0, north = 10 }},
    {{ region = 2, west = 150, east = 160, south = 0, north = 10 }},
    {{ region = 3, west = 160, east = 170, south = 0, north = 10 }},
]

[programmes.OFF]
reporting_rates = false

[programmes.PORTS]
reporting_rates = ["YFT"]

[corrections]
base_shedding = 0.2
base_mortality = 0.1

[mortality]
last_return_date = 2011-12-31

[reporting_rates]
draws = 2000
last_trial_date_by_flag = {{ US = 2010-12-31 }}
programmes.PORTS.method = "hampton"
programmes.MAIN.borrow.TW.like = "US"
fixed = [
    {{ programme = "MAIN", regions = [2], gear = "PS", mean = 0.7, sd = 0.1, source = "A port study" }},
    {{ programme = "LIVES", mean = {REPORTED}, sd = 0.05 }},
]
"""
TRIALS = """programme,trial_id,flag,start_date,unloading_location,seeded,returned
MAIN,1,US,2010-01-01,,20,15
MAIN,2,US,2010-01-01,,20,9
MAIN,3,US,2010-01-01,,20,12
MAIN,4,US,2011-01-01,,20,0
MAIN,5,KR,2010-01-01,,10,0
MAIN,6,JP,2010-01-01,,10,10
MAIN,7,US,2010-01-01,,10,11
MAIN,8,US,2010-01-01,,-10,3
FEW,1,US,2010-01-01,,20,0
OFF,1,US,2010-01-01,,20,15
OFF,2,US,2010-01-01,,20,5
PORTS,1,,2010-01-01,NORO,20,15
"""
CATCH = """year,flag,latitude,longitude,skj_t,yft_t,bet_t
2010,US,5,145,40,0,0
2010,KR,5,145,10,0,0
2010,JP,5,145,10,0,0
2010,TW,5,145,20,0,0
2010,VU,5,145,20,0,0
2010,US,5,155,10,0,0
"""
# Peatman 2019, section 3.2: of 634 fish with one tag of each type, 585 steel and 577 plastic tags came back.
SEEDED_PAIRS = """programme,first_tag_type,second_tag_type,first_tag_returned,second_tag_returned,fish_count,found_at
MAIN,S13,Y13,true,true,528,
MAIN,Y13,S13,false,true,57,
MAIN,Y13,S13,true,false,49,
MAIN,S13,S13,true,true,138,
MAIN,S13,S13,true,false,17,
MAIN,Y13,Y13,true,true,50,
MAIN,Y13,Y13,false,true,9,
PORTS,S13,S13,true,true,4,cannery
PORTS,S13,S13,true,false,3,vessel
PORTS,S13,S13,true,false,-3,vessel
"""


def simulated_lives(rng, fish=40_000):
    """A fifth shed their tag at once and a tenth die of tagging. Late releases are still at liberty at the end."""
    place = {"latitude": 5, "longitude": 145}
    days = pd.to_timedelta(rng.integers(0, 600, fish), "D")
    releases = pd.DataFrame({"tag_number": range(fish), "release_date": pd.Timestamp("2010-01-01") + days} | place)
    died = releases["release_date"] + pd.to_timedelta(rng.exponential(365.25 / (F + M), fish) // 1, "D")
    is_returned = (rng.random(fish) < 0.8 * 0.9 * F / (F + M) * REPORTED) & (died < "2012-01-01")
    recoveries = releases[["tag_number", *place]].assign(recovery_date=died, gear="PS")[is_returned]
    recoveries.loc[rng.random(len(recoveries)) < 0.2, "gear"] = None
    return {"releases": releases.assign(programme="LIVES", species="SKJ", length_cm=50), "recoveries": recoveries}


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    write_project(
        folder,
        SETTINGS,
        seeding_trials=TRIALS,
        catch=CATCH,
        seeded_double_tags=SEEDED_PAIRS,
        location_returns="programme,unloading_location,returned\nPORTS,Noro,100\nPORTS,Bangkok,50\n",
        double_tag_counts="both_tags,one_tag,first_tag_only\n12,2,\n40,2,3\n-40,2,\n",
        **simulated_lives(np.random.default_rng(1)),
    )
    return Results(folder, notices_of=(shedding.STAGE, reporting.STAGE, mortality.STAGE, "notices__reporting"))


def test_every_programme_gets_a_finite_prior_that_says_where_it_came_from(awkward):
    priors = awkward.query(
        "select programme, species, region, gear, method, round(own_trials_share, 2), source"
        " from latest.reporting_priors where isfinite(penalty) and sd > 0 order by all",
    )
    assert [prior[:-1] for prior in priors] == [
        ("FEW", None, None, None, "uninformative", 0),
        ("LIVES", None, None, None, "fixed", 0),
        ("MAIN", "SKJ", 1, "PS", "peatman", 0.6),
        ("MAIN", None, 2, "PS", "fixed", 0),
        ("OFF", None, None, None, "uninformative", 0),
        ("PORTS", "YFT", None, "PS", "hampton", 0.67),
    ]
    phrases = ["none of the seeded", "Expert knowledge", "5 trials", "A port study", "switched off", "20 seeded tags"]
    assert all(phrase in prior[-1] for phrase, prior in zip(phrases, priors, strict=True))


def test_each_flag_says_where_its_rate_came_from(awkward):
    assert dict(awkward.query("select flag, source from latest.flag_reporting_rates")) == {
        "JP": "own trials",
        "KR": "own trials",
        "TW": "borrowed from US",
        "US": "own trials",
        "VU": "no trials: the spread between flags",
    }


def test_bad_records_are_set_aside_by_reason(awkward):
    assert awkward.query(
        "select input_table, outcome, row_count from latest.row_accounts"
        " where step = 'select' and outcome <> 'kept' and input_table similar to '.*(seed|double).*' order by all",
    ) == [
        ("double_tag_counts", "missing_count", 1),
        ("double_tag_counts", "more_first_tags_than_fish", 1),
        ("seeded_double_tags", "missing_count", 1),
        ("seeding_trials", "after_cutoff", 1),
        ("seeding_trials", "missing_count", 1),
        ("seeding_trials", "more_returned_than_seeded", 1),
    ]


@pytest.mark.parametrize(
    "phrase",
    [
        "only 14 double-tagged fish came back",
        "MAIN: no prior is estimated for regions with no catch to weight the flags by: skj 3.",
        "MAIN: VU had no trials",
        "MAIN: fixed priors replace 1",
        "FEW: no prior is estimated",
        "PORTS: BANGKOK had no seeded tags",
        "LIVES in skj: all shedding is taken as immediate",
    ],
)
def test_what_falls_short_is_said(awkward, phrase):
    assert phrase in " ".join(message for (message,) in awkward.query("select message from latest.notices"))


def test_peatmans_double_tagged_seeded_fish(awkward):
    tests = awkward.query(
        "select test, sample_size, share, against_share, round(p_value, 3) from latest.tag_type_tests"
    )
    assert {test[0]: test[1:] for test in tests} == {
        "double tags": pytest.approx((848, 686 / 752, 878 / 944, 0.183)),  # see test_tag_types.py
        "unlike pairs": pytest.approx((634, 577 / 634, 585 / 634, 0.497)),  # binom.test(49, 106)
        "like pairs": pytest.approx((214, 50 / 59, 138 / 155, 0.482)),  # fisher.test(cbind(c(50, 9), c(138, 17)))
        "place found": pytest.approx((7, 0, 1, round(1 / 35, 3))),
    }


def test_mortality_is_recovered_through_every_loss_of_tags(awkward):
    fishing, natural, _ = awkward.query("select rate_per_year from latest.mortality order by cause")
    assert (*fishing, *natural) == pytest.approx((F, M), rel=0.06)


def test_only_total_mortality_has_an_interval_where_the_tagger_factor_is_unknown(awkward):
    fishing, natural, total = awkward.query(
        "select rate_lower, rate_upper, no_interval_because from latest.mortality order by cause"
    )
    assert fishing == natural == (None, None, "the tagger factor is unknown, and taken as 1")
    assert total[0] < F + M < total[1]


def test_the_demos_fishing_mortality_is_at_least_as_uncertain_as_its_releases(demo):
    [(rate, conditional, releases)] = query(
        demo,
        "select ln(rate_upper / rate_lower), ln(conditional_upper / conditional_lower),"
        " ln(effective_releases_upper / effective_releases_lower)"
        " from latest.mortality join latest.release_uncertainty using (assessment, programme)"
        " where assessment = 'skj' and programme = 'PTTP' and cause = 'fishing' and level = 'programme'",
    )
    assert rate > np.hypot(conditional, releases)


def test_the_demos_intervals_hold_the_simulators_retention(demo):
    [(lower, upper)] = query(
        demo, "select retained_2yr_lower, retained_2yr_upper from latest.shedding where subset = 'pooled'"
    )
    assert lower < (1 - IMMEDIATE_SHEDDING) * np.exp(-24 * CONTINUOUS_SHEDDING_PER_MONTH) < upper
    assert query(
        demo,
        "select retained_lower, retained_upper from latest.retention_curves"
        " where subset = 'pooled' and months_at_liberty = 24",
    ) == [(lower, upper)]


@pytest.mark.parametrize(
    ("settings", "phrase"),
    [
        ('fixed = [{ programme = "A", mean = 0.5 }]', "exactly one of sd"),
        ('fixed = [{ programme = "A", mean = 0.5, sd = 0 }]', "fixed[1].sd"),
        (
            'fixed = [{ programme = "A", mean = 0.5, sd = 1 }, { programme = "a", mean = 0.6, sd = 1 }]',
            "same fisheries",
        ),
        ('fixed = [{ programme = "A", mean = 0.5, sd = 1, assessment = "skk" }]', "'skk'"),
        ('borrow = { JP.like = "TW", TW.like = "KR" }', "itself borrows"),
        ("programmes.A.locations.NORO = { fixed = 1, minimum = 0.2 }", "exactly one of minimum"),
        ('programmes.A.metod = "berger"', "Did you mean method?"),
        ("catch_years = [2012, 2007]", "lower value first"),
    ],
)
def test_settings_that_could_give_no_prior_are_refused(tmp_path, settings, phrase):
    write_project(tmp_path, f"[reporting_rates]\n{settings}", seeding_trials=TRIALS)
    outcome = tunaprep("refresh", "--project", tmp_path)
    assert outcome.status == 2
    assert phrase in outcome.err
