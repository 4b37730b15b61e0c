import numpy as np
import pandas as pd
import pytest

from tunaprep.models_py.distinct import distinct_rows


@pytest.mark.parametrize("wide_columns", [0, 12], ids=["few combinations", "more combinations than an integer holds"])
def test_rows_are_numbered_as_pandas_numbers_its_groups(wide_columns):
    rng = np.random.default_rng(1)
    names = pd.Series(rng.choice(["b", "a", None], 200), dtype="str")
    frame = pd.DataFrame({"coded": names.astype("category"), "text": names.sample(frac=1, random_state=rng).array})
    frame["real"] = rng.choice([2.5, -1, np.nan], 200)
    frame = frame.join(pd.DataFrame(rng.integers(100, size=(200, wide_columns)))).iloc[rng.integers(200, size=500)]
    positions, which = distinct_rows(frame)
    assert list(which) == list(frame.groupby(list(frame), dropna=False).ngroup())
    assert list(which[positions]) == list(range(which.max() + 1))
