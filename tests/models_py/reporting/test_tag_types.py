import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

from tunaprep.models_py.reporting.tag_types import double_tag_tests, within_trial_tests


def pairs_of(*kinds):
    """Each kind is two types, and the fish that kept both tags, only the second, and only the first."""
    fates = [(True, True), (False, True), (True, False)]
    rows = [(*kind[:2], *fate, fish) for kind in kinds for fate, fish in zip(fates, kind[2:], strict=True) if fish]
    columns = ["first_tag_type", "second_tag_type", "first_tag_returned", "second_tag_returned", "fish_count"]
    return pd.DataFrame(rows, columns=columns).assign(found_at=None)


def double_tags(*kinds, allows_for_unseen=True):
    return double_tag_tests(pairs_of(*kinds), allows_for_unseen).set_index("test").loc["double tags"]


def mixed(steel, plastic):
    trials = pd.DataFrame({"returned": [*steel, *plastic], "tag_type": np.repeat(["s13", "y13"], len(steel))})
    return within_trial_tests(trials.assign(trial_id=trials.index % len(steel), seeded=10))


def test_peatmans_double_tags_agree_with_r():
    # Rscript benchmarks/reporting_peer.R
    kinds = [("s13", "y13", 528, 49, 57), ("s13", "s13", 138, 0, 17), ("y13", "y13", 50, 9, 0)]
    assert list(double_tags(*kinds)[["effect", "p_value"]]) == pytest.approx([-0.236431, 0.182943], abs=1e-5)
    assert double_tags(*kinds, allows_for_unseen=False)["p_value"] == pytest.approx(0.174, abs=5e-4)


def test_fish_that_lost_both_tags_unseen_do_not_bias_the_effect():
    # Of 1,000 fish, 90% keep the steel tag and 70% the plastic one.
    assert double_tags(("s13", "y13", 630, 70, 270))["effect"] == pytest.approx(logit(0.7) - logit(0.9))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("fish", [(20, 0, 5), (20, 0, 0), (0, 3, 5)])
def test_an_empty_cell_gives_a_finite_interval(fish):
    test = double_tags(("s13", "y13", *fish))
    assert -10 < test["effect_lower"] < test["effect_upper"] < 10


def test_types_are_compared_within_trials_as_r_does():
    # Rscript benchmarks/reporting_peer.R
    [test] = mixed([6, 3, 3, 8, 4, 1, 5, 6], [9, 2, 7, 10, 5, 4, 6, 8]).itertuples()
    assert test.effect == pytest.approx(0.934677, abs=1e-5)


def test_an_effect_that_varies_between_trials_has_a_wider_interval():
    steady, varied = mixed([4] * 10, [6] * 10), mixed([0, 8] * 5, [10, 2] * 5)
    assert steady["effect_lower"][0] == pytest.approx(np.log(9 / 4) - 1.96 * np.sqrt(2 / 40 + 2 / 60), abs=1e-4)
    assert varied["effect_lower"][0] < 0


def test_a_type_with_none_returned_is_tested_but_has_no_effect():
    test = mixed([5, 6, 7], [0, 0, 0])
    assert "effect" not in test
    assert test["p_value"][0] < 0.001
