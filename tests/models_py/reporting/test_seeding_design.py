from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit, gammaln

from tunaprep.models_py.reporting.beta_binomial import fit_beta_binomial
from tunaprep.models_py.reporting.seeding_design import PEATMAN_2019, Fleet, detection_rates, fit_cells


def simulated(change, trials, scenario=PEATMAN_2019, data_sets=4000):
    return detection_rates(scenario, change, trials, data_sets, 0.05, np.random.default_rng(1)).set_index("fleet")


@pytest.mark.parametrize("sigma", [0.001, 0.47, 5])
def test_fitting_all_data_sets_at_once_agrees_with_the_regression(sigma):
    rng, cell = np.random.default_rng(1), np.repeat(range(3), [60, 40, 12])
    rate, seeded = np.array([0.8, 0.5, 0.6])[cell], np.full(len(cell), 15)
    for returned in rng.binomial(15, rng.beta(rate / sigma, (1 - rate) / sigma, (5, len(cell)))):
        [rates], [log_likelihood] = fit_cells(
            np.array([[np.bincount(returned[cell == c], minlength=16) for c in range(3)]])
        )
        expected = fit_beta_binomial(np.eye(3)[cell], seeded, returned, np.zeros(3))
        constant = (gammaln(16) - gammaln(returned + 1) - gammaln(16 - returned)).sum()
        assert rates == pytest.approx(expit(expected.coefficients), abs=1e-3)
        assert log_likelihood + constant == pytest.approx(expected.log_likelihood, abs=2e-3)


@pytest.mark.parametrize("change", [-0.15, 0.15])
def test_8_trials_serve_fleet_type_a_and_32_type_b(change):
    assert simulated(change, 8)["right_sign"]["A"] > 0.89
    assert simulated(change, 16)["right_sign"]["B"] < 0.87
    assert 0.89 < simulated(change, 32)["right_sign"]["B"] < 0.94


def test_8_trials_serve_both_types_for_a_fall_of_30_percent():
    assert simulated(-0.3, 8)["right_sign"].min() > 0.9


def test_the_test_rejects_1_in_20_when_nothing_changed():
    assert list(simulated(0, 16)["rejected"]) == pytest.approx([0.05, 0.05], abs=0.012)


def test_power_without_overdispersion_is_that_of_two_proportions():
    # 2,100 tags at 0.5 against 672 at 0.425: z = 0.075 / 0.0221 = 3.39, and Phi(3.39 - 1.96) = 0.92.
    scenario = replace(PEATMAN_2019, fleets=[Fleet("B", 0.5, 100)], sigma=0)
    assert simulated(-0.15, 32, scenario)["power"]["B"] == pytest.approx(0.92, abs=0.02)


@pytest.mark.parametrize(("sigma", "tags_per_trial"), [(0, 1), (0.47, 1), (0, 30), (100, 30)])
def test_a_single_trial_at_a_rate_near_1_still_gives_shares(sigma, tags_per_trial):
    scenario = replace(PEATMAN_2019, fleets=[Fleet("A", 0.95, 2)], sigma=sigma, tags_per_trial=tags_per_trial)
    found = simulated(0.15, 1, scenario, 200).loc["A"]
    assert found["new_rate"] == 0.99
    assert 0 <= found["power"] <= found["right_sign"] <= 1
