import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import wls

from benchmarks.composition_data import catch_strata, ladders_of, pooled, trip_replicates
from tunaprep.etl.simulate.schools import true_shares
from tunaprep.models_py.composition import summaries
from tunaprep.models_py.composition.adjustment import adjust
from tunaprep.models_py.composition.bootstrap import catch_intervals
from tunaprep.models_py.composition.cases import Options
from tunaprep.models_py.composition.validation import cross_validate
from tunaprep.schemas.tables.composition import CATCH_COLUMNS, SHARE_COLUMNS

STRATUM = {
    "year": 2010,
    "quarter": 1,
    "area": 2,
    "association": "associated",
    "flag": "KR",
    "set_type": "log",
    "latitude": 2.5,
    "longitude": 150.5,
    "skj_t": 100.0,
    "yft_t": 0.0,
    "bet_t": 0.0,
    "adjustable": True,
}


@pytest.fixture(scope="module")
def trips():
    return trip_replicates(1600, np.random.default_rng(1), trip_sd=0.15)


def strata(*changes):
    return pd.DataFrame([STRATUM | change for change in changes])


def predicted(trips, catch, **options):
    return pd.concat(part.strata for part in adjust(catch, ladders_of(trips, Options(**options)))).sort_index()


def intervals(trips, catch, draws=200, **options):
    options = Options(**options)
    adjustments = adjust(catch, ladders_of(trips, options))
    return catch_intervals(catch, adjustments, options.family, draws, 0.95, np.random.default_rng(3))


@pytest.mark.parametrize(("case", "family"), [("B", "linear"), ("C", "linear"), ("B", "multinomial")])
def test_the_high_resolution_cases_recover_the_pattern_within_an_area_which_case_a_cannot(trips, case, family):
    catch = catch_strata(4000, np.random.default_rng(2)).query("year >= 2002")

    def by_place(shares):
        cells = [catch["association"], catch["area"], catch["longitude"] // 5, catch["latitude"] // 5]
        means = pd.Series(shares, index=catch.index).groupby(cells).mean()
        return means - means.groupby(level=[0, 1]).transform("mean")

    def missed(**options):
        truth = by_place(true_shares(catch)[:, 1])
        return (by_place(predicted(trips, catch, **options)["yft_share"]) - truth).var() / truth.var()

    assert missed(case=case, family=family) < 0.1
    assert missed(case="A") > 0.8


@pytest.mark.parametrize(
    ("case", "fullest"), [("A", "with year interactions"), ("B", "with year"), ("C", "with year interactions")]
)
def test_each_period_takes_its_model(trips, case, fullest):
    models = predicted(trips, strata(*({"year": year} for year in (1995, 1996, 2001, 2002))), case=case)
    assert models["model"].tolist() == ["without year", "with year", "with year", fullest]
    assert not models["simpler_model"].any()


def test_the_periods_can_be_moved(trips):
    catch = strata({"year": 2004}, {"year": 2005})
    models = predicted(trips, catch, case="C", year_effects_from=2005, year_interactions_from=2005)["model"]
    assert models.tolist() == ["without year", "with year interactions"]


@pytest.mark.parametrize("case", ["A", "C"])
def test_an_empty_cell_or_year_falls_back_to_a_simpler_model_and_is_marked(trips, case):
    gaps = trips.query("year != 2012 and not (year == 2010 and quarter == 1)")
    models = predicted(gaps, strata({"quarter": 2}, {}, {"year": 2012}), case=case)
    assert models["model"].tolist() == ["with year interactions", "with year", "without year"]
    assert models["simpler_model"].tolist() == [False, True, True]
    fits = pd.concat(summaries.fits(ladders_of(gaps, Options(case)), ()))
    fullest = fits.query("association == 'both' and model == 'with year interactions'").iloc[0]
    assert (fullest["aliased"], fullest["aliased_terms"]) == (1, "year:quarter")


def test_a_flag_seen_only_in_a_year_of_its_own_is_not_taken_for_that_year(trips):
    confounded = trips.assign(flag=trips["flag"].mask(trips["year"] == 2010, "NZ"))
    models = predicted(confounded, strata({"flag": "NZ"}, {"flag": "KR"}, {"flag": "NZ", "year": 2011}))["model"]
    assert models.tolist() == ["with year", "without year", "without year"]


@pytest.mark.parametrize(("term", "unsampled"), [("flag", "NZ"), ("flag", None), ("set_type", "other")])
def test_a_level_with_no_samples_takes_the_mean_effect_over_sets(trips, term, unsampled):
    trips = trips.query("set_type != 'other'")
    sets = trips.query("association == 'associated'").groupby(term)["sets"].sum()
    shares = predicted(trips, strata(*({term: level} for level in (*sets.index, unsampled))))
    assert shares[f"unsampled_{term}"].tolist() == [False] * len(sets) + [True]
    assert shares["yft_share"].iloc[-1] == pytest.approx(np.average(shares["yft_share"][:-1], weights=sets))


def test_a_stratum_that_no_model_can_estimate_gets_no_prediction(trips):
    assert predicted(trips.query("quarter != 3"), strata({"quarter": 3}, {})).index.tolist() == [1]


def test_a_model_with_too_few_replicates_is_passed_over(trips):
    few = trips.query("association == 'associated'")[:70]  # for 27 parameters without year, and about 49 with it
    assert predicted(few, strata({"year": few["year"].max()}))["model"].tolist() == ["without year"]


def test_catch_beyond_the_sampled_trips_is_marked(trips):
    assert predicted(trips, strata({}, {"latitude": -15.5}))["extrapolated"].tolist() == [False, True]


def test_case_c_agrees_with_a_formula_in_statsmodels(trips):
    ladder = ladders_of(trips, Options("C")).high[0]
    frame = ladder.replicates.assign(**{f"b{number}": column for number, column in enumerate(ladder.rows.basis.T)})
    formula = "bet_share ~ C(year) * (C(quarter) + C(area)) + flag + set_type + " + "+".join(f"b{n}" for n in range(13))
    peer = wls(formula, frame, weights=frame["sets"]).fit()
    fit = ladder.model(ladder.terms[2], "linear").fit
    assert fit.fitted[2] == pytest.approx(peer.fittedvalues.to_numpy())
    assert (fit.residual_df, fit.deviance_explained()[2]) == pytest.approx((peer.df_resid, peer.rsquared))


def test_the_interval_of_one_stratum_is_the_t_interval_of_its_regression(trips):
    few = trips.query("year <= 1993")  # 32 strata, and 13 parameters
    replicates = pooled(few).query("without_fold == 0")
    peer = wls("skj_share ~ (C(quarter) + C(area) + association) ** 2", replicates, weights=replicates["sets"]).fit()
    catch = strata({"year": 1990, "area": 3})
    limits = intervals(few, catch, draws=10_000, case="A").iloc[0][["lower_t", "upper_t"]].tolist()
    assert limits == pytest.approx(100 * peer.get_prediction(catch).conf_int()[0], abs=0.15)


@pytest.mark.parametrize("family", ["linear", "multinomial"])
def test_most_intervals_hold_the_true_annual_catch(trips, family):
    catch = catch_strata(3000, np.random.default_rng(2)).query("year >= 1996")
    catch[CATCH_COLUMNS] = true_shares(catch) * 100
    annual = intervals(trips, catch, family=family).query("quarter.isna() and area.isna()")
    assert len(annual) == 20 * 3
    assert annual["reported_t"].between(annual["lower_t"], annual["upper_t"]).mean() > 0.85
    assert ((annual["upper_t"] - annual["lower_t"]) / annual["estimate_t"])[annual["species"] == "SKJ"].max() < 0.08


def test_catch_left_as_reported_shifts_an_interval_without_widening_it(trips):
    alone = intervals(trips, strata({})).query("species == 'SKJ'")
    both = intervals(trips, strata({}, {"adjustable": False, "quarter": None})).query("species == 'SKJ'")
    columns = ["estimate_t", "lower_t", "upper_t", "unadjusted_t"]
    shift = both[columns].to_numpy() - alone[columns].to_numpy()
    assert shift == pytest.approx(np.repeat([[100], [100], [0], [0]], 4, axis=1))  # two annual rows, two quarterly


def test_a_model_with_no_residuals_gives_an_estimate_but_no_interval(trips):
    one = trips[:1]
    row = intervals(one, one.assign(skj_t=100.0, yft_t=0.0, bet_t=0.0), case="A").iloc[0]
    assert row["estimate_t"] == pytest.approx(100 * one["skj_share"].item())
    assert np.isnan(row["lower_t"])


def test_cross_validation_prefers_a_surface_where_there_is_one(trips):
    scores = cross_validate(ladders_of(trips, Options()), pooled(trips))
    rmse = scores.query("species == 'YFT'").set_index(["model_case", "family"])["rmse"]
    assert max(rmse["B"]) < min(rmse["C"]) < min(rmse["A"])
    assert max(rmse["B"]) < 0.9 * rmse["mean"].item()
    assert scores.groupby("family")["outside_share"].any().to_dict() == {"linear": True, "multinomial": False}


def test_cross_validation_finds_nothing_in_noise(trips):
    noise = trips[:500].copy()
    noise[SHARE_COLUMNS] = np.random.default_rng(4).dirichlet([6, 3, 1], len(noise))
    scores = cross_validate(ladders_of(noise, Options()), pooled(noise)).query("species == 'SKJ'")
    assert scores.sort_values("rmse")["model_case"].iloc[0] == "mean"
