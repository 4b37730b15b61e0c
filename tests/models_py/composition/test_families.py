import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.discrete.discrete_model import MNLogit
from statsmodels.regression.linear_model import WLS

from tunaprep.models_py.composition.bootstrap import draw_coefficients
from tunaprep.models_py.composition.cases import Model
from tunaprep.models_py.composition.families import LinearFit, MultinomialFit, normalised


@pytest.fixture
def counted():
    """A matrix, and multinomial counts of the three species in each of 400 replicates."""
    rng = np.random.default_rng(1)
    matrix = np.column_stack([np.ones(400), rng.normal(size=400), rng.integers(0, 2, 400)])
    shares = MultinomialFit.shares(np.array([[-1, 0.5, 0.2], [-2, 0, 0.6]]) @ matrix.T)
    return matrix, rng.multinomial(rng.integers(5, 30, 400), shares.T)


def fitted(family, matrix, counts):
    return family(matrix, counts.sum(axis=1).astype(float), counts.T / counts.sum(axis=1))


def draws_of(fit):
    return draw_coefficients([Model(None, fit)], 3000, np.random.default_rng(2))[0]


def test_the_linear_fit_and_its_draws_agree_with_three_separate_weighted_regressions(counted):
    matrix, counts = counted
    fit = fitted(LinearFit, *counted)
    drawn = fit.shares(np.einsum("p,spd->sd", matrix[0], draws_of(fit)))
    assert drawn.sum(axis=0) == pytest.approx(1)
    for species in range(3):
        peer = WLS(fit.observed[species], matrix, weights=counts.sum(axis=1)).fit()
        assert fit.effects(fit.coefficients, np.array([True, False, False]))[species] == pytest.approx(peer.params)
        assert fit.deviance_explained()[species] == pytest.approx(peer.rsquared)
        assert drawn[species].std() == pytest.approx(peer.get_prediction(matrix[:1]).se_mean[0], rel=0.05)


def test_the_multinomial_fit_and_its_draws_agree_with_a_logit_of_single_fish(counted):
    matrix, counts = counted
    replicate, species = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), 3)
    peer = MNLogit(species, matrix[replicate]).fit(disp=False)
    fit = fitted(MultinomialFit, *counted)
    assert fit.coefficients == pytest.approx(peer.params.T, abs=1e-5)
    assert draws_of(fit).std(axis=2) == pytest.approx(peer.bse.T, rel=0.12)


def test_a_species_absent_from_a_level_stays_near_zero_in_every_multinomial_draw(counted):
    matrix, counts = counted
    counts[matrix[:, 2] == 1, 2] = 0
    fit = fitted(MultinomialFit, matrix, counts)
    row = np.array([1, 0, 1])
    drawn = fit.drawn_shares((fit.coefficients @ row)[:, None], row @ draws_of(fit))
    assert drawn.sum(axis=0) == pytest.approx(1)
    assert 0 < drawn[2].max() < 1e-4


def test_a_negative_share_is_set_to_zero_and_the_rest_rescaled():
    assert normalised(np.array([0.9, 0.3, -0.2])) == pytest.approx([0.75, 0.25, 0])
    assert normalised(np.array([1.5, 0.25, -0.75])) == pytest.approx([0.8, 0.2, 0])


@given(st.lists(st.floats(-1e4, 1e4), min_size=2, max_size=2))
def test_multinomial_shares_cannot_leave_0_to_1(predictors):
    shares = MultinomialFit.shares(np.array(predictors))
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(1)
