import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tunaprep.models_py.tagger.curves import Curve


@pytest.mark.parametrize("count", [2, 3, 4, 40])
def test_a_curve_is_scipys_natural_spline_and_goes_on_straight(count):
    rng = np.random.default_rng(count)
    knots, at_knots = np.sort(rng.uniform(20, 150, count)), rng.standard_normal((count, 3))
    curve, spline = Curve(knots, at_knots, np.zeros(3, bool)), CubicSpline(knots, at_knots, bc_type="natural")
    inside, ends = np.append(knots, rng.uniform(knots[0], knots[-1], 200)), knots[[0, -1]]
    assert curve.basis(inside) == pytest.approx(spline(inside), abs=1e-10)
    steps = np.array([-7, 9])
    assert curve.basis(ends + steps) == pytest.approx(spline(ends) + steps[:, None] * spline(ends, 1), abs=1e-10)
