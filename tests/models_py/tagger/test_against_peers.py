"""The fit beside statsmodels, and beside R's results on the same simulated fish."""

import numpy as np
import pandas as pd
import patsy
import pytest
import statsmodels.api as sm

from benchmarks.tagger_agreement import fit_here, small_case
from benchmarks.tagger_data import simulate_fish
from tests.dbt_project.direct import Models
from tests.support import SHARED, copy_project, needs_shared
from tunaprep.etl.settings.tagger import ModelSettings
from tunaprep.etl.stages.tagger import STAGE
from tunaprep.models_py.tagger.aggregates import aggregates_by
from tunaprep.models_py.tagger.estimates import coefficient_table, correlation_table, curve_table
from tunaprep.models_py.tagger.model import fit_tagger_effects

BEST = {"tagger": "T00", "station": "port bow", "condition": "good", "tag_quality": "good"}

# From R 4.2.2, mgcv 1.8-41 and lme4 1.1-31, by `python -m benchmarks.tagger_agreement`. Every formula starts
# recovered ~ station + condition + tag_quality, and every family is binomial.
IN_R = {
    # glm(... + event_id + tagger + ns(length_cm, df = 4))
    "glm": {"factor": 0.764893, "deviance": 7692.766661, "effective_df": 68, "bleeding_se": 0.168849},
    # bam(... + event_id + tagger + s(length_cm), discrete = TRUE)
    "bam": {"factor": 0.765143, "deviance": 7693.204245, "effective_df": 67.153880, "bleeding_se": 0.168823},
    # bam(... + event_id + tagger + s(length_cm) + s(experience), discrete = TRUE)
    "bam_experience": {"factor": 0.722756, "deviance": 7284.813088, "effective_df": 68.801668, "bleeding": -0.393286},
    # glmer(... + cruise + ns(length_cm, df = 4) + (1 | event_id) + (1 | tagger), nAGQ = 0)
    "glmer_joint_mode": {"factor": 0.779625, "event_sd": 0.480507, "tagger_sd": 0.165976, "bleeding_se": 0.167737},
    # The same with nAGQ = 1
    "glmer_event_tagger": {"factor": 0.778739, "event_sd": 0.480477, "tagger_sd": 0.165831, "bleeding": -0.317465},
    # glmer(... + cruise + ns(length_cm, df = 4) + (1 | event_id) + tagger, nAGQ = 1)
    "glmer_event": {"factor": 0.766068, "event_sd": 0.478359, "bleeding": -0.317647, "bleeding_se": 0.168069},
}
# With nAGQ = 1, lme4 takes the fixed effects outside the Laplace approximation, which moves them a little.
TOLERANCE = dict.fromkeys(IN_R, 5e-5) | {"glmer_event_tagger": 2e-3, "glmer_event": 2e-3}


@pytest.mark.parametrize("peer", IN_R)
def test_the_fit_agrees_with_r(peer):
    ours = fit_here(peer, small_case(peer))
    assert ours[list(IN_R[peer])].to_dict() == pytest.approx(IN_R[peer], abs=TOLERANCE[peer])


@pytest.fixture(scope="module")
def fish():
    fish = simulate_fish(5000, events=16, taggers=6, seed=4)
    return fish[fish["condition"] != "eye damage"]


@pytest.fixture(scope="module")
def ours(fish):
    settings = ModelSettings(
        length_term="natural-spline", selection="none", optimal_tagger="T00", optimal_station="port bow"
    )
    return fit_tagger_effects(fish, settings.model_options, np.random.default_rng(0))


def dense_glm(fish, terms=BEST):
    low, *inner, high = map(float, fish["length_cm"].quantile(np.linspace(0, 1, 5)))
    length = f"cr(length_cm, knots={inner}, lower_bound={low}, upper_bound={high}, constraints='center')"
    columns = ["0", "event_id", length, *(f"C({term}, Treatment('{BEST[term]}'))" for term in terms)]
    matrix = patsy.dmatrix(" + ".join(columns), fish, return_type="dataframe")
    fit = sm.GLM(fish["is_recovered"].astype(float), matrix, sm.families.Binomial()).fit(tol=1e-12)
    return fit, lambda other: patsy.dmatrix(matrix.design_info, other)


def name_in_statsmodels(term, level):
    return f"event_id[{level}]" if term == "event" else f"C({term}, Treatment('{BEST[term]}'))[T.{level}]"


def test_block_elimination_gives_the_dense_estimates_and_standard_errors(fish, ours):
    theirs, _ = dense_glm(fish)
    table = coefficient_table(ours.factors).query("not is_optimal")
    names = list(map(name_in_statsmodels, table["term"], table["level"]))
    assert len(names) == len(theirs.params) - 4
    assert table["effect"].to_numpy() == pytest.approx(theirs.params[names].to_numpy(), abs=1e-7)
    assert table["std_error"].to_numpy() == pytest.approx(theirs.bse[names].to_numpy(), rel=1e-5)


def test_the_selection_table_holds_the_dense_changes_in_aic(fish, ours):
    full = dense_glm(fish)[0].aic
    expected = {term: dense_glm(fish, [other for other in BEST if other != term])[0].aic - full for term in BEST}
    assert ours.selection.best.aic == pytest.approx(full, abs=1e-6)
    assert ours.selection.steps.set_index("dropped_term")["delta_aic"].to_dict() == pytest.approx(expected, abs=1e-6)


def test_correlations_and_the_length_curve_are_the_dense_ones(fish, ours):
    theirs, matrix_of = dense_glm(fish)
    correlations = theirs.cov_params() / np.outer(theirs.bse, theirs.bse)
    pairs = correlation_table(ours.factors)
    assert len(pairs) == 8 * 7 / 2  # five taggers and three stations
    for pair in pairs.itertuples(index=False):
        expected = correlations.loc[name_in_statsmodels(*pair[:2]), name_in_statsmodels(*pair[2:4])]
        assert pair.correlation == pytest.approx(expected, abs=1e-5)

    curve = curve_table(ours.factors)
    is_length = theirs.params.index.str.startswith("cr(")
    contrast = theirs.t_test(matrix_of(fish.iloc[: len(curve)].assign(length_cm=curve["value"].to_numpy())) * is_length)
    assert curve["effect"].to_numpy() == pytest.approx(contrast.effect, abs=1e-6)
    assert curve["std_error"].to_numpy() == pytest.approx(contrast.sd, rel=1e-5)


def test_factors_and_their_draws_match_dense_multivariate_normal_draws(fish, ours):
    theirs, matrix_of = dense_glm(fish)
    actual, optimal = matrix_of(fish), matrix_of(fish.assign(**BEST))

    def dense_factors(parameters):
        return (1 + np.exp(-optimal @ parameters)) / (1 + np.exp(-actual @ parameters))

    assert ours.factors.of_fish() == pytest.approx(dense_factors(theirs.params.to_numpy()), abs=1e-7)

    rng = np.random.default_rng(1)
    events = aggregates_by(fish[["event_id"]], np.arange(len(fish)), len(fish)).members
    expected = events @ dense_factors(rng.multivariate_normal(theirs.params, theirs.cov_params(), 4000).T)
    drawn = ours.factors.drawn_totals(events, 4000, rng)
    assert drawn.mean(axis=1) == pytest.approx(expected.mean(axis=1), rel=0.01)
    assert drawn.std(axis=1) == pytest.approx(expected.std(axis=1), rel=0.06)
    assert np.corrcoef(drawn) == pytest.approx(np.corrcoef(expected), abs=0.07)


def test_drawn_events_have_the_dense_covariance_with_each_other_and_the_coefficients(fish, ours):
    theirs, _ = dense_glm(fish)
    sample = ours.factors.sample
    events, coefficients = ours.factors.fit.draw(40_000, np.random.default_rng(1))
    at_best = {term: coefficients[sample.columns[term][best[0]]] for term, best in ours.factors.optimal.levels.items()}
    drawn = np.vstack([events + sum(at_best.values()), coefficients[sample.columns["tagger"][1:]] - at_best["tagger"]])
    names = [name for name in theirs.params.index if name.startswith(("event_id", "C(tagger"))]
    scale = np.outer(theirs.bse[names], theirs.bse[names])
    assert np.cov(drawn) / scale == pytest.approx(theirs.cov_params().loc[names, names].to_numpy() / scale, abs=0.03)


@needs_shared
def test_the_smooth_is_within_a_thousandth_of_mgcv_on_the_reference_project(tmp_path):
    source = SHARED / "reference" / "tags"
    copy_project(source / "inputs", tmp_path / "inputs")
    (tmp_path / "tunaprep.toml").write_text('methods = "papers"', encoding="utf-8")
    models = Models(tmp_path)
    models.run(STAGE)
    expected = pd.read_csv(source / "expected" / "event_corrections.csv", index_col="event_id")
    found = models.connection.sql("from latest.event_corrections").df().set_index("event_id").loc[expected.index]
    assert (found["correction_factor"] - expected["correction_factor_with_mgcv_smooth"]).abs().max() < 0.001
