import numpy as np
import pandas as pd
import pytest

from tunaprep.etl.compare.tables import compare_tables

STORED = pd.DataFrame({"rate": [0.5, 0.5, None], "flag": ["JP", "KR", None], "n": pd.array([1, None, 3], "Int64")})
STORED["draws"] = [np.array([1.0, 2.0]), np.array([3.0]), None]


@pytest.mark.parametrize(
    ("rebuilt", "identical", "difference"),
    [
        (STORED[::-1], True, None),
        (STORED.assign(rate=[0.5 + 1e-12, 0.5, None]), False, None),
        (STORED.assign(rate=[0.5001, 0.5, None]), False, "1 row(s) differ, in rate"),
        (STORED.assign(rate=[0.5, 0.5, 0]), False, "1 row(s) differ, in rate"),
        (STORED.assign(n=pd.array([1, 2, 3], "Int64")), False, "1 row(s) differ, in n"),
        (STORED.assign(draws=[np.array([1, 2 + 1e-9]), np.array([3.0]), None]), False, None),
        (STORED.assign(draws=[np.array([2.0, 1.0]), np.array([3.0, 3.0]), None]), False, "2 row(s) differ, in draws"),
        (STORED[:2], False, "3 rows are stored and 2 were rebuilt"),
    ],
)
def test_only_order_and_rounding_are_forgiven(rebuilt, identical, difference):
    agreement = compare_tables("t", STORED, rebuilt)
    assert (agreement.identical, agreement.difference) == (identical, difference)
