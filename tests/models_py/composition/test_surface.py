import numpy as np
import pytest

from tunaprep.models_py.composition.surface import Surface, is_supported
from tunaprep.models_py.errors import CannotFitError


def test_the_surface_is_mgcvs_unpenalised_thin_plate_spline():
    i = np.arange(1, 61)
    sampled = np.column_stack([140.0 + i * 37 % 61, i * 11 % 17 - 8])
    surface = Surface(sampled, 13)

    def matrix(positions):
        return np.column_stack([np.ones(len(positions)), surface.basis(positions)])

    coefficients = np.linalg.lstsq(matrix(sampled), np.sin(sampled[:, 0] / 9) * np.cos(sampled[:, 1] / 5))[0]
    # R: predict(gam(p ~ s(x, y, k = 14, fx = TRUE)), data.frame(x = c(150, 181.5, 205), y = c(0, -4.5, 10)))
    expected = [-0.6973082335, 0.5953529901, -0.3166494188]
    assert matrix(np.array([[150, 0], [181.5, -4.5], [205, 10]])) @ coefficients == pytest.approx(expected)


@pytest.mark.parametrize("positions", [[(150.0 + i, i % 3) for i in range(14)], [(150.0 + i, i) for i in range(40)]])
def test_too_few_positions_or_a_line_of_them_support_no_surface(positions):
    with pytest.raises(CannotFitError, match="positions cannot support"):
        Surface(np.array(positions), 13)


def test_the_sampled_area_is_the_hull_and_its_margin():
    triangle = np.array([[170.0, 0], [190, 0], [180, 10]])
    positions = np.array([[180, 5], [180, -0.9], [180, -1.1], [171, 9]])
    assert is_supported(positions, triangle, 1).tolist() == [True, True, False, False]
