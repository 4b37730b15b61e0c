from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit, logit

from tunaprep.etl.simulate.seeding import OVERDISPERSION, REPORTING_RATES, SEEN_EFFECT, simulate_seeding
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.reporting.beta_binomial import fit_beta_binomial
from tunaprep.models_py.reporting.flags import Loan, flag_rates
from tunaprep.models_py.reporting.priors import regional_priors
from tunaprep.models_py.reporting.quasibinomial import fit_quasibinomial
from tunaprep.models_py.reporting.regression import Model, move_one_tag, tag_type_terms, year_effects
from tunaprep.models_py.reporting.tag_types import mixed_trial_tests

PEATMAN, BERGER = Model(fit_beta_binomial), Model(fit_quasibinomial)


def trials_of(flag, seeded, returned, seen=False, **columns):
    given = {"flag": flag, "seeded": seeded, "returned": returned, "year": 2010} | columns
    trials = pd.DataFrame(given).assign(compromised=np.where(seen, "seen", "not seen"))
    return trials.assign(trial_id=trials.index)


def fitted(trials, model=PEATMAN):
    return model.fit(trials, model.terms(trials))


def errors(regression):
    return np.sqrt(regression.fit.covariance.diagonal())


def simulated(logits, rng, **columns):
    rate = expit(logits)
    returned = rng.binomial(20, rng.beta(rate / 0.2, (1 - rate) / 0.2))
    return trials_of(rng.choice(["A", "B"], len(rate)), 20, returned, **columns)


SMALL = trials_of(
    ["A"] * 6 + ["B"] * 6,
    [20, 15, 25, 18, 22, 10, 30, 12, 16, 24, 19, 21],
    [18, 4, 22, 9, 20, 3, 6, 9, 12, 2, 8, 15],
    [False, False, True] * 4,
)


def test_the_quasibinomial_agrees_with_r():
    # glm(cbind(returned, seeded - returned) ~ 0 + flag + seen, quasibinomial)
    regression = fitted(SMALL, BERGER)
    assert regression.fit.coefficients == pytest.approx([0.5050592, -0.6462264, 1.1167248], abs=1e-5)
    assert errors(regression) == pytest.approx([0.6011062, 0.5794928, 0.8648581], abs=1e-5)
    assert regression.fit.overdispersion == pytest.approx(7.3273183, abs=1e-5)


def test_the_beta_binomial_agrees_with_r():
    # optim(hessian = TRUE) on lchoose(n, r) + lbeta(r + mu / s, n - r + (1 - mu) / s) - lbeta(mu / s, (1 - mu) / s)
    regression = fitted(SMALL)
    assert regression.fit.coefficients == pytest.approx([0.401375, -0.352769, 0.652335], abs=1e-4)
    assert errors(regression) == pytest.approx([0.462082, 0.458947, 0.647823], abs=1e-4)
    assert (regression.fit.overdispersion, regression.fit.log_likelihood) == pytest.approx(
        (0.269095, -34.078815), abs=1e-4
    )


def test_the_beta_binomial_recovers_the_simulators_values():
    trials = simulate_seeding(20_000, np.random.default_rng(1)).dropna().assign(year=2010)
    regression = fitted(trials)
    truth = [*logit([REPORTING_RATES[flag] for flag in regression.flags]), SEEN_EFFECT]
    assert errors(regression).max() < 0.04
    assert (np.abs(regression.fit.coefficients - truth) < 3 * errors(regression)).all()
    assert regression.fit.overdispersion == pytest.approx(OVERDISPERSION, abs=0.02)


@pytest.mark.parametrize("model", [PEATMAN, BERGER])
def test_one_flag_with_no_overdispersion_gets_the_binomial_error(model):
    regression = fitted(trials_of("A", 20, [15] * 10), model)
    assert regression.fit.coefficients == pytest.approx([logit(0.75)], abs=1e-4)
    assert errors(regression) == pytest.approx([(200 * 0.75 * 0.25) ** -0.5], rel=1e-3)


def test_trials_that_return_all_or_none_count_as_single_draws():
    regression = fitted(trials_of("A", 20, [20] * 30 + [0] * 10))
    assert regression.fit.coefficients == pytest.approx([logit(0.75)], abs=0.02)
    assert errors(regression) == pytest.approx([(40 * 0.75 * 0.25) ** -0.5], rel=0.02)


def test_a_term_that_only_repeats_a_flag_is_left_out_and_named():
    regression = fitted(SMALL.assign(compromised=np.where(SMALL["flag"] == "B", "seen", "not seen")))
    assert (regression.terms, regression.confounded) == ([], ["compromised"])


@pytest.mark.parametrize("model", [PEATMAN, BERGER])
@pytest.mark.parametrize(("returned", "lowest", "highest"), [(0, 0.01, 0.2), (10, 0.8, 0.99)])
def test_only_a_flag_with_all_or_none_returned_gets_the_weak_prior(model, returned, lowest, highest):
    regression = fitted(pd.concat([SMALL, trials_of("C", 10, [returned] * 3)], ignore_index=True), model)
    assert regression.with_weak_prior == ["C"]
    assert lowest < expit(regression.fit.coefficients[2]) < highest
    assert errors(regression)[2] < 2.5


@pytest.mark.parametrize("model", [PEATMAN, BERGER])
def test_coefficients_that_run_away_together_get_the_weak_prior(model):
    only_seen_return = trials_of("C", 10, [0, 0, 4, 7], [False, False, True, True])
    regression = fitted(pd.concat([SMALL.assign(compromised="not seen"), only_seen_return], ignore_index=True), model)
    assert regression.with_weak_prior == ["C", "compromised"]
    assert errors(regression).max() < 2.5


@pytest.mark.parametrize(
    ("model", "trials", "reason"),
    [
        (PEATMAN, trials_of(["A", "B"], 20, [5, 9]), "too few"),
        (BERGER, trials_of(["A", "B"], 20, [5, 9]), "give it in the settings"),
        (PEATMAN, trials_of("A", 20, [0, 0, 0]), "none of the seeded tags"),
    ],
)
def test_trials_that_cannot_support_a_prior_are_refused(model, trials, reason):
    with pytest.raises(CannotFitError, match=reason):
        fitted(trials, model)


_TRIAL = st.tuples(
    st.sampled_from("ABC"), st.integers(1, 30), st.sampled_from([0, 0, 0.3, 0.5, 0.9, 1, 1]), st.booleans()
)


@given(st.lists(_TRIAL, min_size=5, max_size=12), st.sampled_from([PEATMAN, BERGER]))
def test_any_few_trials_give_a_finite_prior_unless_all_share_one_fate(rows, model):
    flag, seeded, share, seen = map(np.array, zip(*rows, strict=True))
    trials = trials_of(flag, seeded, (seeded * share).round().astype(int), seen)
    if trials["returned"].sum() not in (0, seeded.sum()):
        rates = flag_rates(fitted(trials, model), {"Z"}, {}, 100, np.random.default_rng(1)).table
        assert rates["sd"].between(1e-4, 0.5).all()
        assert (rates["logit_se"] < 30).all()


def test_flags_borrow_or_take_the_mean_and_the_prior_knows_its_own_share():
    regression = fitted(pd.concat([SMALL, trials_of("C", 10, [1, 9])], ignore_index=True))
    (a, b, *_), largest = regression.fit.coefficients, errors(regression)[2]
    loans = {"C": Loan(["A"], True), "D": Loan(["B"], False), "E": Loan(["A", "B"], False), "F": Loan(["X"], False)}
    rates = flag_rates(regression, {"G"}, loans, 20_000, np.random.default_rng(1))
    table = rates.table.set_index("flag")
    assert list(logit(table["estimate"])) == pytest.approx([a, b, a, b, *[(a + b) / 2] * 3])
    assert list(logit(rates.draws[["C", "F", "G"]]).std()) == pytest.approx([largest] * 3, rel=0.02)
    assert rates.draws["D"].equals(rates.draws["B"].rename("D"))
    assert (rates.own, rates.without_evidence, rates.unmet_loans) == (["A", "B"], ["F", "G"], ["F"])

    weights = pd.DataFrame({"flag": ["A", "B", "D"], "catch_share": [0.01, 0.495, 0.495], "weight": [0, 0.5, 0.5]})
    [prior] = regional_priors(rates, weights.assign(assessment="a", species="SKJ", region=1), "peatman", "")
    assert (prior.mean, prior.sd, prior.own_trials_share) == pytest.approx(
        (table["mean"]["B"], table["sd"]["B"], 0.505)
    )


def test_one_tag_is_moved_in_the_predicted_type_of_an_extreme_flag():
    trials = trials_of(["A", "A", "B", "C"], 10, [0, 0, 10, 4], tag_type=["y13", "s13", "y13", "s13"])
    moved, flags = move_one_tag(trials, "s13")
    assert (list(moved["returned"]), flags) == ([0, 1, 9, 4], ["A", "B"])


def test_a_tag_type_that_no_trial_has_is_refused():
    with pytest.raises(CannotFitError, match="one of y13"):
        tag_type_terms(SMALL.assign(tag_type="y13"), "s13")


def test_an_abnormal_year_stands_out_and_once_listed_leaves_the_rates():
    year = np.repeat(range(2010, 2018), 200)
    trials = simulated(0.8 - 1.2 * (year == 2015), np.random.default_rng(2), year=year)
    listed = Model(fit_beta_binomial, abnormal_years=[2015])
    for model in (PEATMAN, listed):
        effects = year_effects(model, trials, model.terms(trials)).set_index("year")
        assert list(effects.index[effects["stands_out"]]) == [2015]
        assert effects["effect"][2015] == pytest.approx(-1.2, abs=0.2)  # 2.5 standard errors
    assert fitted(trials, listed).fit.coefficients[:2].mean() == pytest.approx(0.8, abs=0.08)
    assert fitted(trials).fit.coefficients[:2].mean() < 0.7


@pytest.mark.parametrize("fitter", [fit_beta_binomial, partial(fit_quasibinomial, dispersion=4)])
def test_mixed_trials_recover_the_effect_of_a_tag_type(fitter):
    tag_type = np.tile(["s13", "y13"], 300)
    trials = simulated(0.5 - 0.6 * (tag_type == "y13"), np.random.default_rng(3), tag_type=tag_type)
    [test] = mixed_trial_tests(Model(fitter), trials).itertuples()
    assert (test.level, test.against) == ("y13", "s13")
    assert test.effect_lower < -0.6 < test.effect_upper < -0.3
