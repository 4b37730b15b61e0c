import numpy as np
import pytest
from scipy import sparse

from tunaprep.models_py.composition.mixed_columns import Columns


def test_products_are_those_of_the_whole_matrix():
    rng = np.random.default_rng(1)
    in_dense, in_indicators, indicators = (
        sparse.random_array(shape, density=0.4, format="csr", rng=rng) for shape in ((50, 6), (50, 8), (8, 5))
    )
    columns = Columns(in_dense, rng.standard_normal((6, 3)), in_indicators, indicators)
    whole = np.hstack([in_dense.toarray() @ columns.dense, in_indicators.toarray() @ indicators.toarray()])
    weights, coefficients, groups = rng.random(50), rng.standard_normal(8), np.arange(50) % 4
    assert columns.times(coefficients) == pytest.approx(whole @ coefficients)
    assert columns.transposed_times(weights) == pytest.approx(weights @ whole)
    assert columns.gram(weights) == pytest.approx(whole.T @ np.diag(weights) @ whole)
    assert columns.summed(groups, weights, 5).to_array() == pytest.approx(np.eye(5)[:, groups] * weights @ whole)
