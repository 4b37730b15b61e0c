"""Tagger effects from the settings to the results."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.dbt_project.results import Results
from tests.support import query_frame, tunaprep, write_project
from tunaprep.etl.settings.tagger import TaggerSettings
from tunaprep.etl.simulate.recoveries import true_recoveries
from tunaprep.etl.simulate.tags import simulate_releases
from tunaprep.etl.stages import tagger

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
selection = "aic"
min_tagger_fish = 100000

[[tagger_effects.overrides]]
programme = "PTTP"
species = "YFT"
optimal_tagger = "PT03"
min_event_fish = 10

[[tagger_effects.overrides]]
programme = "RTPP"
min_event_fish = 1
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    rng = np.random.default_rng(1)
    simulation = simulate_releases(0.05, rng)
    releases, recoveries = simulation.releases, true_recoveries(simulation, rng)
    # Two more programmes: one with conditions but no tagger or event, and one with nothing.
    condition = np.tile(["good", "poor"], 200)
    untagged = releases.iloc[[0] * 500][["release_date", "latitude", "longitude"]].assign(
        tag_number=[f"X{number}" for number in range(500)],
        species="SKJ",
        length_cm=50,
        programme=["NOTAGGER"] * 400 + ["NOTHING"] * 100,
        condition=[*condition, *[None] * 100],
    )
    back = pd.concat([untagged[:400:2][:120], untagged[1:400:2][:20]])  # 60% of good fish and 10% of poor
    returned = recoveries.iloc[[0] * len(back)].assign(tag_number=back["tag_number"].array, second_tag_number=None)
    write_project(
        folder, SETTINGS, releases=pd.concat([releases, untagged]), recoveries=pd.concat([recoveries, returned])
    )
    return Results(folder, notices_of=(tagger.STAGE, "notices__tagger"))


def notices(project):
    return project.query("select level, message from latest.notices where stage = 'tagger effects'")


def test_programmes_and_sets_of_cruises_get_a_model_or_borrow(project):
    models = project.query_frame("from latest.tagger_models where species = 'SKJ'").set_index("model")
    assert models["status"].to_dict() == {
        "NOTAGGER": "fitted",
        "NOTHING": "no data",
        "PTTP": "fitted",
        "PTTP/CP": "borrowed",
        "PTTP/OWN": "fitted",
        "RTTP": "fitted",
        "SSAP": "borrowed",
    }
    for borrower, lender in (("SSAP", "RTTP"), ("PTTP/CP", "PTTP")):
        assert models.loc[borrower, "correction_factor"] == pytest.approx(models.loc[lender, "correction_factor"])
        assert models.loc[borrower, "cv"] ** 2 > models.loc[lender, "cv"] ** 2 + 0.08**2  # programmes differ
    cruises = "select cruise from latest.cruise_corrections where programme = 'PTTP' and basis = 'borrowed'"
    assert set(project.query(cruises)) == {("PTTP-001",)}
    applied = "select min(tagger_factor), max(tagger_factor) from latest.release_corrections where programme = 'SSAP'"
    assert project.query(applied)[0] == pytest.approx([models.loc["RTTP", "correction_factor"]] * 2)


def test_draws_are_joint_across_bins_assessments_and_borrowers(project):
    bins = project.query_frame(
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
    assert np.corrcoef(overall["skj", "SSAP"], overall["skj", "RTTP"])[0, 1] > 0.3
    assert abs(np.corrcoef(overall["skj", "PTTP"], overall["skj", "RTTP"])[0, 1]) < 0.25


def test_an_override_reaches_only_its_own_model(project):
    only = [("SKJ", "RTTP")]
    assert project.query("select distinct species, model from latest.tagger_curves where term = 'experience'") == only
    assert project.query("select max(value) from latest.tagger_curves where term = 'experience'") == [(1000,)]
    as_optimal = "select species, model from latest.tagger_filter_counts where outcome = 'tagger_as_optimal'"
    assert project.query(as_optimal) == only
    assert project.query("select distinct species, model from latest.tagger_simulations") == only
    cruises = project.query("select distinct cruise from latest.tagger_simulations order by all")
    assert cruises == [("RTTP-000",), ("RTTP-001",), (None,)]


def test_species_are_pooled_unless_a_key_asks_for_the_papers_model(project):
    pooled = "select model, species, pooled_species from latest.tagger_models where status = 'fitted'"
    found = {(model, species): together for model, species, together in project.query(pooled)}
    assert found["PTTP", "SKJ"] == found["PTTP", "YFT"] == "BET, SKJ, YFT"
    assert (found["RTTP", "SKJ"], found["RTTP", "YFT"]) == (None, "YFT")
    named = "select species, level from latest.tagger_coefficients where model = 'PTTP' and term = 'tagger'"
    assert project.query(f"{named} and std_error = 0 and chance_optimal = 1 and level = 'PT03'") == [("YFT", "PT03")]
    filtered = "select species, outcome from latest.tagger_filter_counts where model = 'PTTP' and outcome <> 'modelled'"
    assert project.query(filtered) == [("YFT", "small_event")]


def test_condition_is_fitted_where_no_tagger_or_event_is_recorded(project):
    [(factor, lower, upper)] = project.query(
        "select correction_factor, lower_95, upper_95 from latest.tagger_models where model = 'NOTAGGER'"
    )
    assert factor == pytest.approx((1 + 0.1 / 0.6) / 2, abs=0.01)
    assert 0.52 < lower < factor < upper < 0.66
    assert any(level == "warning" and "NOTAGGER (SKJ): no tagger is" in message for level, message in notices(project))


def test_a_factor_of_1_that_reaches_an_export_is_a_warning_with_its_share(project):
    [(kept,)] = project.query("select sum(released) from latest.release_corrections where assessment = 'skj'")
    [(level, message, effect)] = project.query(
        "select level, message, effect from latest.notices where notice_id = 'tagger_not_fitted'"
    )
    assert (level, message) == (
        "warning",
        "NOTHING (SKJ): no tagger is recorded, so the factor is 1, with no interval.",
    )
    assert effect == pytest.approx(100 / kept, rel=0.01)
    assert project.query("select lower_95 from latest.tagger_models where model = 'NOTHING'") == [(None,)]


def test_failures_and_idle_overrides_are_warned_of(project):
    warnings = " ".join(message for level, message in notices(project) if level == "warning")
    assert "RTTP (BET): no fish passes the model's filters, so these releases are NOT corrected" in warnings
    assert "SSAP (BET): borrow_from names RTTP, which has no fitted model" in warnings
    assert "overrides[6] fits no releases" in warnings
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


def test_the_demos_intervals_hold_the_true_factors(demo):
    simulation = simulate_releases(0.05, np.random.default_rng(1).spawn(1)[0])
    truth = simulation.releases.join(simulation.fates).groupby(["programme", "species"])["true_factor"].mean()
    found = query_frame(demo, "from latest.programme_corrections where basis = 'modelled'").join(
        truth, on=truth.index.names
    )
    assert len(found) == 6
    assert found["true_factor"].between(found["lower_95"], found["upper_95"]).all()
    assert (found["correction_factor"] - found["true_factor"]).abs().max() < 0.12


def test_later_overrides_win_and_the_published_limits_fill_the_gaps():
    overrides = [
        {"programme": "RTTP", "min_tagger_fish": 100, "length_term": "smooth"},
        {"programme": "RTTP", "species": "BET", "min_tagger_fish": 30},
    ]
    given = TaggerSettings(selection="aic", length_term="natural-spline", overrides=overrides)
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
