import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.special import expit

from benchmarks.composition_chain import CONDITIONS, Chain, simulated_inputs
from benchmarks.composition_data import catch_strata
from tests.support import write_project
from tunaprep.etl.simulate import observers
from tunaprep.models_py.composition import availability
from tunaprep.models_py.composition.mixed import MixedModel
from tunaprep.models_py.composition.mixed_columns import Columns
from tunaprep.models_py.composition.mixed_intervals import curve_shifts, mixed_intervals
from tunaprep.models_py.composition.mixed_logit import MixedLogit, Observations
from tunaprep.schemas.tables.composition import CATCH_COLUMNS, CURVE_SENSITIVITY, SET_REPLICATES, SHARE_COLUMNS


def without_chance():
    row = np.arange(600)
    trip, x = row // 5, np.cos(row)
    level = trip % 30
    proportion = expit(-1 + 0.5 * x + 0.6 * np.sin(level**2) + 0.4 * np.sin(trip**2) + np.sin(row**2))
    return pd.DataFrame({"trip": trip, "x": x, "level": level, "y": proportion, "w": 1 + row % 3})


def test_the_fit_agrees_with_lme4_on_the_working_model():
    # R: repeat to convergence from eta = -1, with mu <- plogis(eta) and v <- mu * (1 - mu):
    # m <- lmer(eta + (y - mu) / v ~ x + (1 | level) + (1 | trip), weights = w * v)
    # eta <- predict(m, re.form = ~ (1 | level))
    data = without_chance()
    dense, levels = np.column_stack([np.ones(600), data["x"]]), sparse.eye_array(30, format="csr")
    columns = Columns(sparse.csr_array(dense), np.eye(2), levels[data["level"].to_numpy()], levels)
    values = (data[name].to_numpy() for name in ("y", "w", "trip"))
    fit = MixedLogit(Observations(columns, np.repeat([0, 1], [2, 30]), *values, np.zeros(600, dtype=int)))
    assert fit.coefficients[:4] == pytest.approx([-0.9926, 0.51662, 0.14816, 0.69152], abs=0.003)
    assert np.sqrt(fit.covariance.diagonal()[:2]) == pytest.approx([0.093724, 0.038081], rel=0.01)
    assert fit.variances.sds()[1:] == pytest.approx([0.47178, 0.28056, 0.39168], rel=0.015)


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    headers = "year,flag,latitude,longitude,skj_t,yft_t,bet_t\n"
    return Chain(write_project(tmp_path_factory.mktemp("chain"), catch=headers))


def judged(chain, name, scale, seed):
    rng = np.random.default_rng(seed)
    conditions = CONDITIONS[name](rng)
    true_t = chain.load(simulated_inputs(scale, rng, conditions)).true_catch(conditions)
    return chain.recommended()[0].assign(true_t=true_t)


def test_the_catch_is_recovered_where_the_curve_is_a_dome(chain, monkeypatch):
    monkeypatch.setattr(observers, "_FEWEST_PAIRED_SETS", 1000)  # so that chance cannot hide a bias
    annual = judged(chain, "Dome, layered spill", 0.2, 1).query("quarter.isna() and area.isna()")
    sums = annual.groupby("species")[["estimate_t", "true_t"]].sum()
    assert sums["estimate_t"].tolist() == pytest.approx(sums["true_t"].tolist(), rel=0.04)


def test_intervals_hold_the_catch_of_quarters_that_vary_between_years(chain):
    intervals = pd.concat(judged(chain, "Quarters and set size", 0.05, seed) for seed in range(3))
    assert intervals.query("year < 1996")["lower_t"].isna().all()
    quarters = intervals.query("quarter.notna() and lower_t.notna()")
    assert 0.9 <= quarters["true_t"].between(quarters["lower_t"], quarters["upper_t"]).mean() <= 0.98


def test_an_error_of_the_curve_widens_an_interval_by_as_much_as_it_would_move_the_catch(chain):
    rng = np.random.default_rng(1)
    chain.load(simulated_inputs(0.03, rng, CONDITIONS["The demo's"](rng)))
    catch, lengths = strata(), availability.LENGTHS_CM
    change = 0.2 * np.log(lengths / 50)
    models = []
    for log_change in (change, 0):
        chain.use_curve(
            pd.DataFrame({"length_cm": lengths, "availability": (lengths / 50) ** 1.5 * np.exp(log_change)})
        )
        models.append(MixedModel(chain.read(SET_REPLICATES)))
    errors = pd.DataFrame({"component": 1, "length_cm": lengths, "log_change": change})
    shifts = curve_shifts(chain.read(CURVE_SENSITIVITY), errors)
    moved, exact, widened = (
        intervals(model, catch, given).query("year == 2010 and quarter.isna() and area.isna()")
        for model, given in ((models[0], {}), (models[1], {}), (models[1], shifts))
    )
    added = np.sqrt(widened.eval("upper_t - lower_t") ** 2 - exact.eval("upper_t - lower_t") ** 2) / (2 * 1.99)
    assert added[:2].tolist() == pytest.approx((moved["estimate_t"] - exact["estimate_t"])[:2].abs().tolist(), rel=0.12)


def strata(count=400):
    return catch_strata(count, np.random.default_rng(2))


def sets(count, shares):
    """Four to a trip, with shares that are drawn about those given."""
    rng = np.random.default_rng(3)
    frame = catch_strata(count, rng).assign(trip_id=np.arange(count) // 4, catch_t=20.0, sample_type="grab")
    amounts = rng.gamma(12 * np.broadcast_to(shares, (count, 3)))
    return frame.assign(**dict(zip(SHARE_COLUMNS, amounts.T / amounts.sum(axis=1), strict=True)))


def intervals(model, catch, shifts=None):
    return mixed_intervals(catch, model, model.adjust(catch, 1), shifts or {}, 0.95)


@pytest.mark.parametrize("shares", [(0.7, 0.3, 0), (1, 0, 0), (0, 0, 1), (0, 1, 0)])
def test_a_species_that_is_never_seen_gets_no_catch(shares):
    annual = intervals(MixedModel(sets(200, shares)), strata()).query("quarter.isna() and area.isna()")
    found = annual.groupby("species", sort=False)["estimate_t"].sum()
    assert (found / found.sum()).tolist() == pytest.approx(shares, abs=0.02)
    assert annual.dropna(subset="lower_t").eval("lower_t - 1e-6 <= estimate_t <= upper_t + 1e-6").all()


def with_rare_bigeye(count, chance, seed):
    rng = np.random.default_rng(seed)
    trips = catch_strata(count // 8, rng)
    frame = trips.loc[trips.index.repeat(8)].reset_index(names="trip_id").assign(catch_t=20.0, sample_type="grab")
    frame["longitude"] += rng.normal(0, 2, len(frame))
    frame["latitude"] += rng.normal(0, 1, len(frame))
    bet = (rng.random(len(frame)) < chance) * rng.beta(1, 3, len(frame))
    yft = (1 - bet) * rng.beta(0.4, 1, len(frame))
    return frame.assign(skj_share=1 - bet - yft, yft_share=yft, bet_share=bet)


@pytest.mark.parametrize("seed", [1, 4])  # unbounded spreads give about 28 and 3 times the bigeye
def test_a_species_in_one_set_of_twenty_keeps_about_its_share_of_the_samples(seed):
    sampled = with_rare_bigeye(240, 0.05, seed)
    assert MixedModel(sampled).shares(strata())[2].mean() == pytest.approx(sampled["bet_share"].mean(), rel=0.4)


def test_catch_far_from_every_sample_takes_the_shares_of_the_nearest_and_has_no_interval():
    east = np.arange(400) % 5  # yellowfin gains 3 points a degree, from 24% to 36%
    shares = np.column_stack([0.66 - 0.03 * east, 0.24 + 0.03 * east, np.full(400, 0.1)])
    model = MixedModel(sets(len(east), shares).assign(longitude=145.5 + east, latitude=np.arange(400) % 3 + 0.5))
    far = strata().query("longitude > 170 and year == 2010")
    assert model.adjust(far, 1)["yft_share"].mean() == pytest.approx(0.38, abs=0.04)
    assert set(intervals(model, far)["no_interval"]) == {"unsampled_waters"}


def test_one_sampled_flag_gives_intervals_for_its_own_catch_only():
    model, catch = MixedModel(sets(400, (0.6, 0.3, 0.1)).assign(flag="KR")), strata().query("year == 2010")
    own, other = (intervals(model, catch.assign(flag=flag)).iloc[0] for flag in ("KR", "TW"))
    assert own["lower_t"] < own["estimate_t"] < own["upper_t"]
    assert other["no_interval"] == "few_flags"


def test_one_set_adjusts_its_own_association_only_and_gives_no_interval():
    one = sets(1, (0.6, 0.3, 0.1))
    model = MixedModel(one)
    adjusted = model.adjust(strata(), 1)
    assert set(adjusted["association"]) == set(one["association"])
    assert adjusted[SHARE_COLUMNS].mean().tolist() == pytest.approx(one[SHARE_COLUMNS].iloc[0].tolist(), abs=0.005)
    assert set(intervals(model, strata())["no_interval"]) == {"few_trips"}


def test_years_before_the_samples_take_the_level_of_the_first_sampled_years_and_not_the_mean():
    sampled = sets(800, (0.6, 0.3, 0.1)).query("year >= 1996")
    falling = 0.2 * (sampled["year"] >= 2005) * sampled["skj_share"]
    model = MixedModel(
        sampled.assign(skj_share=sampled["skj_share"] - falling, yft_share=sampled["yft_share"] + falling)
    )
    early = model.adjust(strata(), 1).query("year < 1996")
    assert early["yft_share"].mean() == pytest.approx(0.3, abs=0.03)  # the mean of all years is 0.37
    assert early["simpler_model"].all()


def test_a_total_with_much_catch_left_as_logged_for_a_fault_has_no_interval_but_exempt_catch_is_exact():
    model, catch = MixedModel(sets(200, (0.6, 0.3, 0.1))), strata().query("year == 2010")
    left = catch[:1].assign(adjustable=False, **dict.fromkeys(CATCH_COLUMNS, 1000.0))
    alone, faulty, exempt = (
        intervals(model, pd.concat([catch, *more], ignore_index=True)).iloc[0]
        for more in ([], [left], [left.assign(exclusion="excluded_flag")])
    )
    assert faulty["no_interval"] == "left_as_logged"
    assert exempt[["lower_t", "upper_t"]].tolist() == pytest.approx((alone[["lower_t", "upper_t"]] + 1000).tolist())


def test_catch_of_which_none_can_be_adjusted_keeps_its_tonnes():
    table = intervals(
        MixedModel(sets(60, (0.6, 0.3, 0.1))), strata().assign(adjustable=False, exclusion="excluded_flag")
    )
    assert table["estimate_t"].equals(table["reported_t"])
    assert set(table["no_interval"]) == {"none_adjusted"}


def test_the_bands_of_layering_hold_the_truth_where_there_are_no_layers(chain, monkeypatch):
    monkeypatch.setattr(observers, "_LAYERING", 0)
    monkeypatch.setattr(observers, "SORTED_SHARE", 0)
    rng, held = np.random.default_rng(1), []
    chain.connection.execute("""
        insert into latest.runs_tests (set_id, outcome) select format('S{:06d}', range), 'in_order' from range(1100)
    """)
    for _ in range(5):
        chain.load(simulated_inputs(0.02, rng, CONDITIONS["The demo's"](rng)))
        held += chain.rows("layering", "abs(relative_weight - 1) < 1.96 * standard_error", "standard_error > 0")
    assert 0.9 <= np.mean(held) <= 0.98
