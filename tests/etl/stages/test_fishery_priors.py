"""Region 5 of skj-2022, where fishery 12 is Indonesian and Philippine, and 14 and 15 are the distant-water fleet."""

import pandas as pd
import pytest

from tests.dbt_project.results import Results
from tests.support import write_project
from tunaprep.etl.stages import reporting

RATES = {"PH": 0.8, "ID": 0.8, "KR": 0.4, "US": 0.6}
SEEDED = ["CAUGHT", "NAMED", "RETURNED", "FIXED"]
SETTINGS = """
[assessments.skj]
preset = "skj-2022"

[corrections]
reporting_lag_years = 0

[reporting_rates]
programmes.NAMED.catch_years = [2011, 2011]
programmes.RETURNED.catch_years = [2012, 2012]
programmes.PORT = { method = "hampton", releases = 5000 }
fixed = [{ programme = "FIXED", fishery = 15, mean = 0.9, penalty = 50 }]
"""
CATCH = """year,flag,set_type,latitude,longitude,skj_t,yft_t,bet_t
2010,PH,log,5,125,900,0,0
2010,ID,,5,125,100,0,0
2010,VN,log,5,125,5000,0,0
2010,KR,log,5,125,300,0,0
2010,US,unassociated,5,125,100,0,0
2011,KR,log,5,125,300,0,0
2011,JP,log,5,165,300,0,0
2011,US,log,5,165,300,0,0
"""
LOCATION_RETURNS = "programme,unloading_location,gear,returned\nPORT,Noro,PS,800\nPORT,Noro,PL,900\n"


def trials():
    rows = [
        (programme, f"{flag}{trial}", flag, 20, round(20 * rate) + (-2, 2)[trial % 2], None)
        for programme in SEEDED
        for flag, rate in RATES.items()
        for trial in range(40)
    ]
    rows += [("PORT", "all", None, 1000, 500, "Noro"), ("PORT", "filled", None, 2147483647, 9.96921e36, "Noro")]
    columns = ["programme", "trial_id", "flag", "seeded", "returned", "unloading_location"]
    return pd.DataFrame(rows, columns=columns, dtype=object).assign(start_date="2010-01-01")


def tags():
    """Each programme has 80 returns from Korean and 30 from American seiners."""
    programmes = [name for name in [*SEEDED, "UNSEEDED"] for _ in range(200)]
    releases = pd.DataFrame({"programme": programmes, "latitude": 5, "longitude": 125}).rename_axis("tag_number")
    recoveries = releases[releases.index % 200 < 110].drop(columns="programme")
    recoveries["flag"] = ["KR" if number % 200 < 80 else "US" for number in recoveries.index]
    return {
        "releases": releases.reset_index().assign(species="SKJ", length_cm=50, release_date="2010-01-01"),
        "recoveries": recoveries.reset_index().assign(gear="PS", set_type="log", recovery_date="2010-06-01"),
    }


@pytest.fixture(scope="module")
def fleets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fleets")
    tables = {"seeding_trials": trials(), "catch": CATCH, "location_returns": LOCATION_RETURNS, **tags()}
    return Results(write_project(folder, SETTINGS, **tables), notices_of=(reporting.STAGE, "notices__exported_priors"))


def cells(project, programme, column):
    sql = f"select fishery, {column} from latest.reporting_groups where programme = '{programme}'"
    return dict(project.query(sql))


@pytest.mark.parametrize(
    ("programme", "targets"),
    [
        ("CAUGHT", {12: 80, 14: 45, 15: 45}),  # 14 and 15 share a rate: (300 x 40 + 100 x 60) / 400
        ("NAMED", {12: 80, 14: 40, 15: 40}),  # 12 has no catch, but names its flags
        ("RETURNED", {12: 80, 14: 44, 15: 44}),  # no catch at all: 110 / (80 / 0.4 + 30 / 0.6)
        ("FIXED", {12: 80, 14: 40, 15: 90}),
    ],
)
def test_a_fishery_takes_the_rate_of_its_own_fleet(fleets, programme, targets):
    found = cells(fleets, programme, "target_percent")
    assert {fishery: found[fishery] for fishery in targets} == pytest.approx(targets, abs=1)


def test_the_purse_seiners_of_a_reporting_group_keep_one_parameter(fleets):
    groups = cells(fleets, "NAMED", "reporting_group")
    assert (groups[14], groups[25]) == (groups[15], groups[26])
    assert groups[2] == groups[5] == groups[8] != groups[1] == groups[3]


def test_the_fleets_rates_reach_the_rates_file(fleets):
    text = fleets.model_files("skj")["skj_reporting_rates.txt"].decode()
    first_row = text.split("target\n")[1].splitlines()[0].split()
    assert [float(first_row[fishery - 1]) for fishery in (12, 14)] == pytest.approx([80, 45], abs=1)


def test_the_flag_with_no_trials_gives_most_of_its_priors_variance(fleets):
    [(flag, share, of_us)] = fleets.query(
        "select main_uncertainty, main_uncertainty_share, (variance_shares ->> 'US')::double"
        " from latest.reporting_priors where programme = 'NAMED' and fishery = 25",
    )
    assert (flag, share + of_us) == ("JP", pytest.approx(1, abs=0.001))
    assert share > 0.95


def test_the_vague_prior_is_one_warning_with_its_share_of_the_recaptures(fleets):
    [(level, message, effect)] = fleets.query(
        "select level, message, effect from latest.notices where notice_id = 'vague_prior'"
    )
    assert (level, effect) == ("warning", 0.2)
    assert "110 of the 110 recaptures of UNSEEDED" in message


def test_half_of_a_ports_seeded_tags_give_its_purse_seine_returns_a_rate_of_a_half(fleets):
    """The fill values are unreadable. One total cannot show how trips vary, so there is no interval."""
    sql = "select returned, rate, rate_lower from latest.location_reporting_rates where unloading_location = 'NORO'"
    assert fleets.query(sql) == [(800, pytest.approx(0.5, abs=0.002), None)]
    assert fleets.query("select 1 from latest.notices where notice_id = 'trials_are_totals' and level = 'warning'")
