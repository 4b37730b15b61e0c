"""The examples, against the figures that the papers print."""

import shutil

import pytest

from tests.dbt_project.results import Results
from tests.support import ROOT, SHARED, copy_project, needs_shared, query, refreshed

# seeded, returned, rate, lower, upper
TABLES_3_TO_5 = {
    ("species", "SKJ"): (333, 222, 0.667, 0.613, 0.717),
    ("species", "YFT"): (158, 94, 0.595, 0.514, 0.672),
    ("species", "BET"): (35, 23, 0.657, 0.478, 0.809),
    ("species", None): (6, 3, 0.500, 0.118, 0.882),
    ("all", None): (532, 342, 0.643, 0.600, 0.684),
    ("location", "AMERICAN SAMOA"): (324, 254, 0.784, 0.735, 0.828),
    ("location", "JAPAN"): (80, 39, 0.487, 0.374, 0.602),
    ("location", "KOREA"): (16, 0, 0.000, 0.000, 0.206),
    ("location", "PHILIPPINES"): (5, 4, 0.800, 0.284, 0.995),
    ("location", "PUERTO RICO"): (16, 9, 0.562, 0.299, 0.802),
    ("location", "SOLOMON ISLANDS"): (5, 5, 1.000, 0.478, 1.000),
    ("location", "THAILAND"): (86, 31, 0.360, 0.260, 0.471),
    ("year", "1990"): (23, 3, 0.130, 0.028, 0.336),
    ("year", "1991"): (116, 95, 0.819, 0.737, 0.884),
    ("year", "1992"): (50, 48, 0.960, 0.863, 0.995),
    ("year", "1993"): (101, 83, 0.822, 0.733, 0.891),
    ("year", "1994"): (34, 25, 0.735, 0.556, 0.871),
}
TABLE_6 = {
    "AMERICAN SAMOA": ("B(254, 71, 0.016, 1)", 2639),
    "JAPAN": ("B(39, 42, 0.015, 1)", 4000),
    "KOREA": ("inferred from KR at THAILAND", 1798),
    "PHILIPPINES": ("B(4, 2, 0.223, 1)", 8727),
    "PUERTO RICO": ("B(9, 8, 0.002, 1)", 565),
    "SOLOMON ISLANDS": ("B(5, 1, 0.126, 1)", 2540),
    "TAIWAN": ("inferred from TW at THAILAND", 327),
    "THAILAND": ("B(31, 56, 0.017, 1)", 6061),
    "TAGGING VESSEL": ("fixed at 1", 243),
    "OTHER": ("U(0.5, 1)", 3442),
    None: ("all returns over all recoveries", 31_166),
}
BERGER_TABLE_4 = {
    ("SKJ", 2): 0.62,
    ("SKJ", 3): 0.55,
    ("SKJ", 5): 0.68,
    ("BET", 3): 0.59,
    ("BET", 4): 0.58,
    ("BET", 8): 0.70,
    ("YFT", 3): 0.62,
    ("YFT", 4): 0.56,
    ("YFT", 8): 0.72,
}


@pytest.fixture(scope="module")
def hampton(built_once):
    return built_once("hampton", lambda folder: refreshed(copy_project(ROOT / "examples" / "hampton-1997", folder)))


@pytest.fixture(scope="module")
def berger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("berger")
    copy_project(ROOT / "examples" / "berger-2014", folder)
    name = "WCPFC_S_PUBLIC_BY_YY_QTR_FLAG.zip"
    shutil.copyfile(SHARED / "data" / "wcpfc" / name, folder / "inputs" / name)
    return Results(folder)


def test_hamptons_tables_3_to_5_to_the_printed_digit(hampton):
    rows = query(
        hampton,
        "select breakdown, level, seeded, returned, rate, rate_lower, rate_upper from latest.seeded_return_rates"
        " where breakdown <> 'year' or within_location = 'AMERICAN SAMOA'",
    )
    assert {row[:2]: tuple(round(value, 3) for value in row[2:]) for row in rows} == TABLES_3_TO_5


def test_hamptons_chi_square_tests_stand_beside_the_contingency_tests(hampton):
    species, location, years, later_years = query(
        hampton,
        "select p_value_returns_only, p_value from latest.seeded_return_tests"
        " where breakdown <> 'year' or within_location = 'AMERICAN SAMOA'"
        " order by breakdown <> 'species', breakdown, without_abnormal_years",
    )
    assert [species[0], years[0], later_years[0]] == pytest.approx([0.648, 0.005, 0.706], abs=0.001)
    assert location[0] < 0.001
    assert [species[1], years[1] * 1e14, later_years[1]] == pytest.approx([0.296, 3.2, 0.038], rel=0.02)


def test_hamptons_table_6(hampton):
    rows = query(hampton, "select unloading_location, distribution, recovered from latest.location_reporting_rates")
    assert {row[0]: row[1:] for row in rows} == {
        location: (distribution, pytest.approx(recovered, rel=0.015))
        for location, (distribution, recovered) in TABLE_6.items()
    }
    [overall] = query(
        hampton,
        "select rate, rate_lower, rate_upper from latest.location_reporting_rates where unloading_location is null",
    )
    assert overall == pytest.approx((0.586, 0.490, 0.671), abs=0.01)


def test_hamptons_prior_has_the_penalties_of_both_later_papers(hampton):
    [prior] = query(
        hampton, "select method, gear, region, penalty, penalty_cv, own_trials_share from latest.reporting_priors"
    )
    assert prior[:3] == ("hampton", "PS", None)
    assert prior[3:5] == pytest.approx((244, 84), rel=0.08)
    assert prior[5] == pytest.approx((18_266 - 4 - 243 - 2568) / 18_266)


def test_hamptons_table_1_where_it_follows_from_the_counts(hampton):
    fits = query(hampton, "select subset, both_tags, one_tag, immediate_rate, neg_log_likelihood from latest.shedding")
    found = {subset: (both, one, round(rate, 5), round(misfit, 3)) for subset, both, one, rate, misfit in fits}
    assert len(found) == 1 + 3 + 9
    assert found["pooled"][:2] == (457, 68)
    assert found["species BET"] == (70, 10, 0.06667, 30.142)
    assert found["tagger 3"] == (39, 6, 0.07143, 17.670)
    assert found["tagger 4"] == (47, 6, 0.06, 18.718)
    assert found["tagger 6"] == (57, 11, 0.088, 30.096)


def test_hamptons_discussion_of_the_companion_tag_and_of_independent_reporting(hampton):
    assert query(hampton, "select round(p_value, 3) from latest.shedding_tests where test like 'first%'") == [(0.275,)]
    assert query(
        hampton, "select independence, p_value < 0.001 from latest.shedding_models where subset = 'pooled' order by 1"
    ) == [(0, None), (0.05, False), (0.25, True), (0.5, True), (1, True)]


@needs_shared
def test_bergers_table_4_from_table_5_and_the_public_catch(berger):
    means = {row[:2]: row[2] for row in berger.query("select species, region, mean from latest.reporting_priors")}
    assert {key: means[key] for key in BERGER_TABLE_4} == pytest.approx(BERGER_TABLE_4, abs=0.03)
    assert berger.query("select round(max(logit_se), 1) from latest.flag_reporting_rates") == [(2.2,)]
    assert berger.query("select seeded, returned from latest.reporting_fits") == [(2123 + 1642, 1245 + 874)]


@needs_shared
def test_bergers_fixed_priors_keep_their_own_scale_of_penalty(berger):
    rttp, coral_sea = berger.query(
        "select distinct programme, penalty, penalty_cv from latest.reporting_priors"
        " where method = 'fixed' order by 1 desc",
    )
    assert rttp[1:] == pytest.approx((84 / 0.59**2, 84))
    assert coral_sea[1:] == pytest.approx((50, 32))


def test_shedding_of_the_aottp_double_tags(aottp):
    # Joined on the specimen, 96 of 1,688 fish had one tag: 0.029 were shed, before any fault is set aside.
    [(fish, immediate, lower, retained, upper)] = query(
        aottp,
        "select both_tags + one_tag, immediate_rate, retained_2yr_lower, retained_2yr, retained_2yr_upper"
        " from latest.shedding where subset = 'pooled'",
    )
    assert 1670 <= fish <= 1688
    assert 0.02 < immediate < 0.029
    assert 0.85 < lower < retained < upper < 1 - immediate + 0.01
