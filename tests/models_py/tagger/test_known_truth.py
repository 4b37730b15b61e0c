"""The model on simulated fish whose true effects are known."""

import numpy as np
import pytest

from benchmarks.tagger_coverage import NAMED_BEST, coverage
from benchmarks.tagger_data import simulate_fish, with_experience, with_new_recoveries
from tunaprep.etl.settings.tagger import ModelSettings
from tunaprep.etl.simulate.tags import CONDITIONS, STATIONS, TAG_QUALITIES, simulate_releases
from tunaprep.models_py.tagger.estimates import coefficient_table, curve_table
from tunaprep.models_py.tagger.model import fit_tagger_effects
from tunaprep.models_py.tagger.study import simulation_study


def fit(fish, **settings):
    return fit_tagger_effects(fish, ModelSettings(**settings).model_options, np.random.default_rng(0))


@pytest.fixture(scope="module")
def fish():
    return simulate_fish(60_000, events=100, taggers=8, seed=5)


def test_the_fit_recovers_the_true_values_of_the_demo_simulator():
    simulation = simulate_releases(0.5, np.random.default_rng(1))
    fish = simulation.releases.join(simulation.fates).query("programme == 'PTTP'").assign(is_optimal_tagger=False)
    fish["modelled"] = fish.groupby("event_id")["is_recovered"].transform("any")
    factors = fit(fish, optimal_tagger="PT00").factors

    truth = {("tagger", name): effect for name, effect in simulation.tagger_effects.items()}
    for term, levels in (("station", STATIONS), ("condition", CONDITIONS), ("tag_quality", TAG_QUALITIES)):
        truth |= {(term, level): effect for level, (_, effect) in levels.items()}
    found = coefficient_table(factors).query("term != 'event' and not is_optimal").set_index(["term", "level"])
    z_scores = (found["effect"] - found.index.map(truth)) / found["std_error"]
    assert len(z_scores) > 40
    assert z_scores.abs().max() < 3.5
    assert 0.7 < z_scores.std() < 1.3
    assert factors.of_fish().mean() == pytest.approx(fish["true_factor"].mean(), abs=0.025)

    curve = curve_table(factors).query("30 <= value <= 75")
    true_curve = ((fish["length_cm"] - 52) ** 2).mean() / 400 - (curve["value"] - 52) ** 2 / 400
    assert (curve["effect"] - true_curve).abs().max() < 0.1


def test_intervals_cover_the_truth_as_often_as_they_claim():
    settings = NAMED_BEST.model_copy(update={"selection": "none"})  # so few fish often lose a real term
    found = coverage(simulate_fish(6000, events=12, taggers=6, seed=1), settings, replicates=50, draws=200)
    assert found["coverage_95", "mean"].between(0.86, 0.99).all()
    assert found["coverage_66", "mean"].between(0.52, 0.78).all()


@pytest.mark.parametrize("selection", ["aic", "cross-validation"])
def test_selection_drops_a_term_of_pure_noise_and_keeps_the_real_ones(fish, selection):
    noise = np.random.default_rng(1).choice(["good", *"abcdefghijk"], len(fish))
    model = fit(fish.assign(tag_quality=noise), selection=selection)
    steps = model.selection.steps
    assert model.selection.terms == ["tagger", "station", "condition"]
    assert steps["step"].tolist() == [1, 1, 1, 1, 2, 2, 2]
    assert steps.query("is_removed")["dropped_term"].tolist() == ["tag_quality"]
    if selection == "cross-validation":  # AIC estimates the same held-out deviance
        assert steps["delta_cv_deviance"].to_numpy() == pytest.approx(steps["delta_aic"].to_numpy(), abs=12)
    else:
        assert steps["delta_cv_deviance"].isna().all()


def test_experience_finds_the_learning_curve_and_lowers_the_factors_of_novices():
    learners = with_experience(simulate_fish(60_000, events=600, taggers=30, seed=5), seed=1)
    learners["experience"] = learners["experience"].clip(upper=1500)  # as experience_cap does
    model = fit(learners, experience="all-species", optimal_tagger="T00", optimal_station="port bow")
    assert "experience" in model.selection.terms
    is_novice = learners["experience"] < 200
    found = model.factors.of_fish()
    assert found[is_novice].mean() == pytest.approx(learners["true_factor"][is_novice].mean(), abs=0.06)
    assert found[~is_novice].mean() == pytest.approx(learners["true_factor"][~is_novice].mean(), abs=0.05)


def test_each_vessel_can_have_its_own_best_station(fish):
    gain = 0.6 * ((fish["vessel"] == "V1") & (fish["station"] == "stern"))
    best = (0.6 + STATIONS["stern"][1]) * (fish["vessel"] == "V1")
    changed = fish.assign(true_logit=fish["true_logit"] + gain, optimal_logit=fish["optimal_logit"] + best)
    changed = with_new_recoveries(changed, np.random.default_rng(1))
    model = fit(changed, station_by_vessel=True, optimal_tagger="T00")
    stations = coefficient_table(model.factors).query("term == 'station'")
    assert stations.query("is_optimal")["level"].tolist() == ["V0: port bow", "V1: stern"]
    assert model.notices == []
    means = changed.assign(found=model.factors.of_fish()).groupby("vessel")[["found", "true_factor"]].mean()
    assert means["found"].to_numpy() == pytest.approx(means["true_factor"].to_numpy(), abs=0.04)


def test_the_study_finds_no_bias_and_that_imbalance_costs_precision():
    fish = simulate_fish(30_000, events=88, taggers=14, seed=1).query("modelled")
    options = ModelSettings(optimal_tagger="T00", optimal_station="port bow", simulation_replicates=60).model_options
    study = simulation_study(fish, options, 100, np.random.default_rng(1))
    assert study["cruise"].fillna("all").tolist() == ["C000", "C001", "C002", "C003", "all"] * 2
    assert study["relative_bias"].abs().max() < 0.015
    assert 0.88 < study["coverage_95"].mean() < 0.99
    assert 0.55 < study["coverage_66"].mean() < 0.77

    by_cruise = study.dropna().eval("width = ratio_upper_95 - ratio_lower_95").groupby("design")
    assert by_cruise["width"].max()["actual"] > by_cruise["width"].max()["balanced"]
    assert by_cruise["true_factor"].std()["actual"] > 2 * by_cruise["true_factor"].std()["balanced"]
