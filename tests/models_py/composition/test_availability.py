import numpy as np
import pandas as pd
import pytest

from tunaprep.models_py.composition import availability
from tunaprep.models_py.errors import CannotFitError


def points(lengths, values):
    return pd.DataFrame(
        {"interval_from_cm": np.asarray(lengths) // 20 * 20.0, "length_cm": lengths, "availability": values}
    )


@pytest.fixture
def wavy():
    i = np.arange(1, 61)
    lengths = 25.0 + 2 * i
    return points(lengths, 0.01 * lengths / 60 + 0.004 * np.sin(lengths / 11) + 0.001 * np.cos(i * i))


# R: lm(a ~ -1 + bs(len, df = df)), or without the -1, for df in 3:20; BIC(), summary() and predict() of the best.
@pytest.mark.parametrize(
    ("intercept", "bic", "r_squared", "at_60_cm"),
    [
        (False, -593.921287789, 0.992300397, [0.006593283959, 0.00569305377, 0.007493514149]),
        (True, -678.915474224, 0.989986893, [0.006997418775, 0.006560551654, 0.007434285897]),
    ],
)
def test_the_spline_its_bic_and_its_band_agree_with_r(wavy, intercept, bic, r_squared, at_60_cm):
    fit = availability.fit_spline(wavy, range(3, 21), intercept)
    [(df, *statistics, _)] = fit.candidates.query("chosen").to_numpy()
    assert df == 6
    assert statistics == pytest.approx([bic, r_squared])
    assert fit.curve.set_index("length_cm").loc[60].tolist() == pytest.approx(at_60_cm)


def test_the_curve_is_level_beyond_the_mean_lengths_of_the_outer_intervals(wavy):
    curve = availability.fit_spline(wavy, range(3, 21), False).curve.set_index("length_cm")["availability"]
    assert curve[10] == curve[33] != curve[34]  # the first interval holds 27 to 39 cm, and the last 141 to 145
    assert curve[200] == curve[143] != curve[142]


def test_too_few_points_cannot_be_fitted():
    with pytest.raises(CannotFitError, match="3 points"):
        availability.fit_spline(points([30.0, 40, 50], [0.1, 0.2, 0.4]), range(3, 21), False)


def test_a_curve_that_reaches_zero_is_refused():
    steps = availability.step_curve(availability.interval_means(points([30.0, 31, 50, 51], [0.1, 0.2, 0, 0])))
    with pytest.raises(CannotFitError, match="not positive at 40 cm"):
        availability.refuse_unless_positive(steps)


def test_an_interval_has_its_mean_with_t_limits_and_an_empty_one_takes_the_one_below():
    intervals = availability.interval_means(points([30.0, 34, 70], [1.0, 3, 5]))
    assert intervals.loc[0, ["length_cm", "availability", "upper"]].tolist() == pytest.approx([32, 2, 2 + 12.7062047])
    assert intervals.loc[1, ["lower", "upper"]].isna().all()
    assert availability.step_curve(intervals).set_index("length_cm")["availability"][[10, 59, 60]].tolist() == [2, 2, 5]


def test_only_intervals_missed_by_more_than_the_tolerance_are_misfits():
    intervals = availability.interval_means(points([30.0, 50], [0.79, 0.81]))
    assert availability.misfits(availability.joined_curve([(0, 1)]), intervals, 0.25)["length_cm"].tolist() == [30]
