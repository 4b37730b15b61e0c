"""Find the rows that are alike, so that what they share is worked out once."""

import numpy as np
import pandas as pd

from tunaprep.models_py.arrays import Integers


def distinct_values(values: np.ndarray) -> tuple[Integers, Integers]:
    """A position of each distinct value, in sorted order, and which of them each value is."""
    which, distinct = pd.factorize(values, sort=True, use_na_sentinel=False)
    positions = np.empty(len(distinct), np.intp)
    positions[which] = np.arange(len(which))
    return positions, which


def distinct_rows(frame: pd.DataFrame) -> tuple[Integers, Integers]:
    """The same for whole rows. An empty cell is a value like any other, and comes last."""
    keys = np.zeros(len(frame), np.int64)
    for _, column in frame.items():
        codes, values = pd.factorize(column, sort=True, use_na_sentinel=False)
        if (int(keys.max(initial=0)) + 1) * len(values) > np.iinfo(keys.dtype).max:
            _, keys = distinct_values(keys)
        keys = keys * len(values) + codes
    return distinct_values(keys)
