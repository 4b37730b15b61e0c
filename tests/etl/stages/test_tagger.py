"""Tagger effects from the settings to the stored results."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.support import query, query_frame, refreshed, tunaprep, write_project
from tunaprep.etl.settings.tagger import TaggerSettings
from tunaprep.etl.simulate.recoveries import true_recoveries
from tunaprep.etl.simulate.tags import simulate_releases

SETTINGS = """
[assessments.skj]
[assessments.other]
species = "SKJ"
length_bins = { first_cm = 10, count = 12, width_cm = 10 }

[tagger_effects]
draws = 200
cruise_sets.own = { programme = "pttp", cruises = ["pttp-000"] }
cruise_sets.cp = { programme = "PTTP", cruises = ["PTTP-0?1"] }

[[tagger_effects.overrides]]
programme = "SSAP"
borrow_from = "rttp"

[[tagger_effects.overrides]]
cruise_set = "CP"
borrow_from = "PTTP"

[[tagger_effects.overrides]]
programme = "RTTP"
species = "skipjack"
selection = "none"
experience = "same-species"
experience_cap = 1000
taggers_as_optimal = ["rt01"]
simulation_replicates = 5
simulation_cruises = ["RTTP-000", "RTTP-001"]

[[tagger_effects.overrides]]
programme = "RTTP"
species = "BET"
min_tagger_fish = 100000

[[tagger_effects.overrides]]
programme = "RTPP"
min_event_fish = 1
"""


@pytest.fixture(scope="module")
def project(built_once):
    def build(folder):
        rng = np.random.default_rng(1)
        simulation = simulate_releases(0.05, rng)
        write_project(folder, SETTINGS, releases=simulation.releases, recoveries=true_recoveries(simulation, rng))
        refreshed(folder)

    return built_once("tagger", build)


def notices(project):
    return query(project, "select level, message from latest.notices where stage = 'tagger effects'")


def test_programmes_and_sets_of_cruises_get_a_model_or_borrow(project):
    models = query_frame(project, "from latest.tagger_models where species = 'SKJ'").set_index("model")
    assert models["status"].to_dict() == {
        "PTTP": "fitted",
        "PTTP/CP": "borrowed",
        "PTTP/OWN": "fitted",
        "RTTP": "fitted",
        "SSAP": "borrowed",
    }
    same = ["correction_factor", "cv", "lower_95", "upper_66"]
    for borrower, lender in (("SSAP", "RTTP"), ("PTTP/CP", "PTTP")):
        assert models.loc[borrower, same].tolist() == pytest.approx(models.loc[lender, same].tolist())
    cruises = "select cruise from latest.cruise_corrections where programme = 'PTTP' and basis = 'borrowed'"
    assert set(query(project, cruises)) == {("PTTP-001",)}
    applied = "select min(tagger_factor), max(tagger_factor) from latest.release_corrections where programme = 'SSAP'"
    assert query(project, applied)[0] == pytest.approx([models.loc["RTTP", "correction_factor"]] * 2)


def test_draws_are_joint_across_bins_assessments_and_borrowers(project):
    bins = query_frame(
        project,
        "from latest.tagger_bin_draws join latest.tagger_bin_corrections"
        " using (assessment, programme, region, year, quarter, length_bin_cm)",
    )
    assert {len(draws) for draws in bins["draws"]} == {200}
    assert np.percentile(np.stack(bins["draws"]), 97.5, axis=1) == pytest.approx(bins["upper_95"].to_numpy(), abs=1e-4)
    overall = {
        key: np.average(np.stack(own["draws"]), axis=0, weights=own["fish"])
        for key, own in bins.groupby(["assessment", "programme"])
    }
    assert overall["skj", "PTTP"] == pytest.approx(overall["other", "PTTP"], abs=1e-3)
    assert np.corrcoef(overall["skj", "SSAP"], overall["skj", "RTTP"])[0, 1] > 0.99
    assert abs(np.corrcoef(overall["skj", "PTTP"], overall["skj", "RTTP"])[0, 1]) < 0.25


def test_an_override_reaches_only_its_own_model(project):
    only = [("SKJ", "RTTP")]
    assert query(project, "select distinct species, model from latest.tagger_curves where term = 'experience'") == only
    assert query(project, "select max(value) from latest.tagger_curves where term = 'experience'") == [(1000,)]
    as_optimal = "select species, model from latest.tagger_filter_counts where outcome = 'tagger_as_optimal'"
    assert query(project, as_optimal) == only
    assert query(project, "select distinct species, model from latest.tagger_simulations") == only
    cruises = query(project, "select distinct cruise from latest.tagger_simulations order by all")
    assert cruises == [("RTTP-000",), ("RTTP-001",), (None,)]


def test_failures_and_idle_overrides_are_warned_of(project):
    warnings = " ".join(message for level, message in notices(project) if level == "warning")
    assert "RTTP (BET): no fish passes the model's filters, so these releases are NOT corrected" in warnings
    assert "SSAP (BET): borrow_from names RTTP, which has no fitted model" in warnings
    assert "overrides[5] fits no releases" in warnings
    assert warnings.count("fits no releases") == 1


def test_a_failure_can_stop_the_run(tmp_path):
    releases = pd.DataFrame(
        {"tag_number": ["A"], "species": "SKJ", "release_date": "2010-01-01", "latitude": 0, "longitude": 160}
    ).assign(length_cm=50, tagger="AB", event_id="E1")
    write_project(tmp_path, '[tagger_effects]\non_failure = "stop"', releases=releases)
    outcome = tunaprep("refresh", "--project", tmp_path)
    assert outcome.status == 4
    assert "no fish passes the model's filters" in " ".join(outcome.err.split())
    assert not (tmp_path / "tunaprep.duckdb").exists()


def test_a_programme_with_no_taggers_gets_one_notice_for_all_its_species(demo):
    assert [notice for notice in notices(demo) if notice[1].startswith("SSAP")] == [
        ("skipped", "SSAP (BET, SKJ, YFT): no tagger is recorded, so the factor is 1. See borrow_from.")
    ]


def test_later_overrides_win_and_the_published_limits_fill_the_gaps():
    overrides = [
        {"programme": "RTTP", "min_tagger_fish": 100, "length_term": "smooth"},
        {"programme": "RTTP", "species": "BET", "min_tagger_fish": 30},
    ]
    given = TaggerSettings(length_term="natural-spline", overrides=overrides)
    as_stored = TaggerSettings.model_validate(json.loads(given.model_dump_json()))
    expected = {
        ("SKJ", "PTTP"): (200, 200, 30, "natural-spline"),
        ("YFT", "RTTP"): (100, 200, 20, "smooth"),
        ("BET", "RTTP"): (30, 100, 15, "smooth"),
    }
    for settings in (given, as_stored):
        for model, keys in expected.items():
            found = settings.for_model(*model)
            assert (found.min_tagger_fish, found.min_level_fish, found.min_event_fish, found.length_term) == keys


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('[tagger_effects]\nborrow_from = "RTTP"', "borrow_from belongs in"),
        ('[[tagger_effects.overrides]]\ncruise_set = "CP"', "no set of cruises is named CP"),
        (
            '[tagger_effects.cruise_sets.CP]\nprogramme = "A"\ncruises = ["1"]\n'
            '[[tagger_effects.overrides]]\ncruise_set = "CP"\nprogramme = "B"',
            "belongs to A, not B",
        ),
    ],
)
def test_settings_that_cannot_be_meant_are_refused(tmp_path, settings, message):
    outcome = tunaprep("refresh", "--project", write_project(tmp_path, settings))
    assert outcome.status == 2
    assert message in " ".join(outcome.err.split())
