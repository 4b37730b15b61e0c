"""Species composition from inputs to results, as a user gets it."""

import shutil

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from tests.dbt_project.results import Results
from tests.support import SHARED, needs_shared, query, query_frame, refreshed, write_project
from tunaprep.etl.settings.composition import CompositionSettings
from tunaprep.etl.simulate.observers import AVAILABILITY_AT_50_CM, AVAILABILITY_POWER, SORTED_SHARE, simulate_observers
from tunaprep.etl.simulate.schools import true_shares
from tunaprep.etl.stages import availability, composition, layering
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role
from tunaprep.schemas.tables.composition import CATCH_COLUMNS

# The thought experiment of Lawson 2012: 50 t of 20 kg yellowfin are brailed before 50 t of 2 kg skipjack, and the
# observer takes 50 of each. Its set is "layered"; every other record has a fault.
YFT_CM, SKJ_CM = (20 / 2.512e-5) ** (1 / 2.9396), (2 / 0.8639e-5) ** (1 / 3.2174)
FILL = 9.96921e36
SETS = """set_id,trip_id,set_date,latitude,longitude,flag,set_type,catch_t
layered,T1,2010-02-01,1,151,KR,log,100
unweighed,T1,2010-02-02,1,151,KR,log,
"""
SAMPLES = f"""set_id,sample_type,species,length_cm,fish_count
layered,grab,YFT,{YFT_CM},50
layered,grab,SKJ,{SKJ_CM},50
nowhere,grab,SKJ,50,
layered,grab,SKJ,460,
layered,grab,RRU,50,
layered,grab,BET,-50,
layered,grab,BET,50,-3
unweighed,grab,BET,50,100
"""
CATCH = """year,quarter,flag,latitude,longitude,set_type,skj_t,yft_t,bet_t
2010,1,KR,1.5,151.5,log,100,10,0
2010,1,KR,2.5,161.5,log,100,-10,0
2010,1,EC,1.5,-171.5,log,100,10,0
2010,1,KR,1.5,151.5,unassociated,100,10,0
2010,,KR,1.5,151.5,log,100,10,0
"""
NOTICES_OF = (availability.STAGE, layering.STAGE, composition.STAGE, "notices__catch")


def layered_project(folder, settings):
    settings = f'[assessments.yft]\n[species_composition]\ncase = "A"\n{settings}'
    return write_project(folder, settings, observer_sets=SETS, length_samples=SAMPLES, catch=CATCH)


@pytest.fixture(scope="module")
def layered(built_once):
    return built_once("layered", lambda folder: refreshed(layered_project(folder, "")))


def test_the_papers_layered_set_seems_90_9_percent_yellowfin_whatever_faulty_records_lie_beside_it(layered):
    shares = dict(query(layered, "select species, proportion from latest.set_composition"))
    assert shares == pytest.approx({"YFT": 10 / 11, "SKJ": 1 / 11, "BET": 0})


def test_the_papers_availabilities_supplied_as_a_curve_bring_it_back_to_half(tmp_path):
    settings = 'family = "multinomial"\navailability.curve = [[60, 0.002], [80, 0.02]]'
    results = Results(layered_project(tmp_path, settings))
    found = (
        "select proportion, uncorrected_proportion, grab_correction from latest.set_composition where species = 'YFT'"
    )
    assert results.query(found) == [(pytest.approx(0.5), pytest.approx(10 / 11), "supplied")]
    adjusted = results.query("select skj_t, yft_t from latest.adjusted_catch where status = 'adjusted'")
    assert adjusted == [pytest.approx((55, 55), abs=0.1)]


def test_every_output_says_when_grab_samples_are_uncorrected(layered):
    marked = [name for name, table in tables(Role.RESULT).items() if "grab_correction" in table.column_names]
    marks = query(layered, " union ".join(f"select '{name}', grab_correction from latest.{name}" for name in marked))
    assert {mark for _, mark in marks} == {"none"}
    reasons = query(layered, "select distinct lower_t, no_interval from latest.catch_intervals")
    assert reasons == [(None, "few_trips")]
    assert {name for name, _ in marks} >= {"set_composition", "adjusted_catch", "catch_intervals", "length_frequencies"}
    assert query(layered, "select level from latest.notices where message like '%UNCORRECTED%'") == [("warning",)]


def test_each_faulty_record_is_a_finding_with_its_row(layered):
    found = query(layered, "select distinct source_file, source_row from latest.findings")
    assert set(found) == {
        *(("inputs/length_samples.csv", row) for row in range(4, 9)),
        ("inputs/observer_sets.csv", 3),
        *(("inputs/catch.csv", row) for row in (3, 6)),
    }


def test_a_negative_catch_is_not_adjusted_as_if_it_were_zero(layered):
    assert query(layered, "select status, skj_t, yft_t from latest.adjusted_catch order by record_id") == [
        ("adjusted", pytest.approx(10), pytest.approx(100)),
        ("missing_catch", 100, None),
        ("excluded_flag", 100, 10),
        ("no_model", 100, 10),
        ("missing_quarter", 100, 10),
    ]


def test_length_frequencies_are_on_the_assessments_bins(layered):
    found = "select region, year, quarter, association, length_bin_cm, frequency from latest.length_frequencies"
    assert query(layered, found) == [(3, 2010, 1, "associated", 100, 50)]


def test_catch_without_samples_is_skipped_with_one_notice(tmp_path):
    results = Results(write_project(tmp_path, catch=CATCH), NOTICES_OF)
    said = "select level from latest.notices where stage in ('availability', 'layering', 'species composition')"
    assert results.query(said) == [("skipped",)]
    assert results.query("select count(*) from latest.adjusted_catch") == [(0,)]


@pytest.fixture(scope="module")
def atlantic(tmp_path_factory):
    """Spill samples only, from 6 W to 5 E. Yellowfin is 20% of the weight at 6 W, and gains 2 points a degree."""
    longitudes = np.tile(np.arange(-5.5, 5), 4)
    sets = pd.DataFrame({"set_id": range(44), "trip_id": np.arange(44) // 2, "longitude": longitudes}).assign(
        latitude=np.repeat([0.5, 1.5, 2.5, 3.5], 11), set_date="2015-03-14", flag="GH", set_type="log", catch_t=20.0
    )
    yellowfin = (1000 * (0.2 + 0.02 * (longitudes + 6))).round().astype(int)
    samples = pd.concat(
        sets[["set_id"]].assign(sample_type="spill", species=species, length_cm=50.0, fish_count=fish)
        for species, fish in (("YFT", yellowfin), ("BET", 100), ("SKJ", 900 - yellowfin))
    ).reset_index(drop=True)
    sets.loc[0, "catch_t"], samples.loc[0, "length_cm"], samples.loc[44, "fish_count"] = FILL, FILL, 10**15
    catch = """year,quarter,flag,latitude,longitude,set_type,skj_t,yft_t,bet_t
2015,1,GH,1.5,-3.5,log,90,10,0
2015,1,GH,1.5,3.5,log,90,10,0
2015,1,GH,1.5,3.5,log,90,10,
2015,1,GH,1.5,3.5,log,100,,
2015,1,GH,1.5,3.5,log,90,10,lost
2015,1,GH,1.5,3.5,log,,,
"""
    settings = """[species_composition]
areas = [{ region = 1, west = -20, east = 12, south = -10, north = 10 }]
length_weight = { SKJ = { a = 2e-5, b = 3 }, YFT = { a = 2e-5, b = 3 }, BET = { a = 2e-5, b = 3 } }
"""
    inputs = {"observer_sets": sets, "length_samples": samples, "catch": catch}
    return Results(write_project(tmp_path_factory.mktemp("atlantic"), settings, **inputs), NOTICES_OF)


def test_an_area_across_greenwich_has_one_unbroken_surface(atlantic):
    west, east = atlantic.query("select longitude, yft_t from latest.adjusted_catch order by record_id limit 2")
    assert (*west, *east) == pytest.approx((356.5, 25, 3.5, 39), abs=0.3)


def test_an_empty_species_cell_is_adjusted_as_none_logged_but_an_unreadable_one_is_not(atlantic):
    _, whole, *rows = atlantic.query("select status, bet_t from latest.adjusted_catch order by record_id")
    assert whole == ("adjusted", pytest.approx(10, abs=0.05))
    assert rows == [whole, whole, ("missing_catch", None), ("missing_catch", None)]


def test_spill_samples_alone_need_no_correction_and_get_no_warning(atlantic):
    assert atlantic.query("from latest.notices where stage = 'availability'") == []
    assert atlantic.query("select distinct grab_correction from latest.adjusted_catch") == [("unneeded",)]


def test_a_fill_value_in_a_summed_column_is_an_unreadable_cell(atlantic):
    faults = atlantic.query("select column_name from raw.cell_faults where input_table <> 'catch' order by 1")
    assert faults == [("catch_t",), ("fish_count",), ("length_cm",)]


@pytest.fixture(scope="module")
def demo_truth():
    return simulate_observers(0.05, np.random.default_rng(1).spawn(4)[3])


def test_the_correction_removes_most_of_the_grab_bias(demo, demo_truth):
    found = query_frame(demo, "from latest.set_composition where species = 'SKJ' and sample_type = 'grab'")
    truth = demo_truth.true_shares.loc[found["set_id"], "SKJ"].mean()
    before, after = found["uncorrected_proportion"].mean() - truth, found["proportion"].mean() - truth
    assert before < -0.07
    assert abs(after) < abs(before) / 3


def test_the_fitted_availability_is_near_the_truth(demo):
    curve = query_frame(demo, "from latest.availability where length_cm between 40 and 110")
    truth = AVAILABILITY_AT_50_CM * (curve["length_cm"] / 50) ** AVAILABILITY_POWER
    # The truth rises over fourfold across these lengths, and the demo has only 80 paired sets.
    assert curve["availability"].tolist() == pytest.approx(truth.tolist(), rel=0.35)


def test_the_runs_test_finds_the_sorted_samples_and_the_rest_show_the_layering(demo):
    [(sorted_share,)] = query(demo, "select mean((outcome = 'not_in_order')::int) from latest.runs_tests where runs")
    assert sorted_share == pytest.approx(SORTED_SHARE, abs=0.04)
    weights = query_frame(demo, "from latest.layering where species = 'ALL'").groupby("tenth")["relative_weight"].mean()
    assert weights[1] > 1.02 > 0.98 > weights[10]


def test_the_demos_adjusted_catch_is_within_its_sampling_error_of_the_truth(demo):
    catch = query_frame(demo, "from latest.adjusted_catch where status = 'adjusted'")
    truth = true_shares(catch).T @ catch[CATCH_COLUMNS].sum(axis=1)
    skj, yft, bet = catch[CATCH_COLUMNS].sum() / truth - 1
    assert abs(skj) < 0.015
    assert abs(yft) < 0.05  # the methods of the paper give 11% too little
    assert abs(bet) < 0.1  # the demo's observed sets happen to hold 6.5% more bigeye than its catch


def test_the_demo_has_intervals_for_the_sampled_years_only_and_says_why(demo):
    found = "select no_interval, min(year), max(year), count(lower_t) > 0 from latest.catch_intervals group by 1"
    assert set(query(demo, found)) == {(None, 1997, 2015, True), ("unsampled_period", 1992, 1996, False)}
    [(message,)] = query(demo, "select message from latest.notices where notice_id = 'catch_without_interval'")
    assert "has no samples. Years: 1992, 1993" in message


def test_the_cases_share_out_the_same_tonnes_and_the_chosen_one_is_the_adjusted_catch(demo):
    sums = "select model_case, sum(estimate_t) as tonnes, sum(estimate_t) filter (species = 'YFT') as yft_t"
    cases = query_frame(demo, f"{sums} from latest.catch_by_case group by 1").set_index("model_case")
    [(total_t, yft_t)] = query(demo, "select sum(skj_t + yft_t + bet_t), sum(yft_t) from latest.adjusted_catch")
    assert cases["tonnes"].to_dict() == pytest.approx(dict.fromkeys(["A", "B", "C", "mixed"], total_t))
    assert cases.loc["mixed", "yft_t"] == pytest.approx(yft_t)
    assert cases.loc[["A", "B", "mixed"], "yft_t"].is_unique
    share = "select sum(simpler_model_t) / sum(estimate_t - unadjusted_t) from latest.catch_by_case"
    [(simpler,)] = query(demo, f"{share} where model_case = 'C' and year >= 2002")
    assert simpler == pytest.approx(1)  # the demo has too few trips for its interactions
    assert "The cases side by side" in (demo / "reports" / "index.html").read_text(encoding="utf-8")


def test_correction_and_scaling_shift_length_frequencies_towards_small_fish(demo):
    means = "sum(length_bin_cm * frequency) / sum(frequency), weighted_avg(length_bin_cm, uncorrected_frequency)"
    [(corrected, measured)] = query(demo, f"select {means} from latest.length_frequencies where species = 'YFT'")
    assert corrected < measured - 4


@needs_shared
def test_wcpfcs_one_degree_catch_is_adjusted_with_every_total_kept(tmp_path, demo_truth):
    samples = {"observer_sets": demo_truth.sets, "length_samples": demo_truth.samples}
    write_project(tmp_path, 'simulated = true\n[inputs.catch]\npath = "inputs/*.zip"', **samples)
    shutil.copyfile(SHARED / "data/wcpfc/WCPFC_S_PUBLIC_BY_1x1_QTR_FLAG_4.zip", tmp_path / "inputs/wcpfc.zip")
    results = Results(tmp_path)
    catch = results.query_frame("from latest.adjusted_catch order by record_id")
    read = results.query_frame("select skj_t, yft_t, bet_t from raw.catch order by record_id")
    assert read.sum().tolist() == pytest.approx([21_450_774, 7_091_996, 1_182_491], abs=1)
    pd.testing.assert_series_equal(catch[read.columns].sum(axis=1), read.sum(axis=1), rtol=1e-12, atol=0)
    assert (catch["skj_t"] != read["skj_t"]).mean() > 0.7


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"year_interactions_from": 1990}, "must not be before"),
        ({"length_weight": {"ALB": {"a": 1e-5, "b": 3}}}, "ALB is not modelled"),
        ({"availability": {"curve": [[70, 1], [30, 0.5]]}}, "in order of length"),
        ({"availability": {"curve": [[30, 0], [70, 1]]}}, "greater than"),
        ({"areas": [{"region": 1, "west": west, "east": 10, "south": 0, "north": 5} for west in (-9, 5)]}, "overlap"),
        ({"areas": [{"region": n, "west": 170, "east": -150, "south": n, "north": 5} for n in (1, 2)]}, "overlap"),
    ],
)
def test_settings_that_cannot_be_meant_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        CompositionSettings(**settings)
