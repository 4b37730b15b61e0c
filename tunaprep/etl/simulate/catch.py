"""Simulated purse-seine catch."""

import numpy as np
import pandas as pd

from tunaprep.etl.simulate.seeding import REPORTING_RATES
from tunaprep.schemas.fields import SET_TYPES

STRATA_AT_SCALE_1 = 226_000


def simulate_catch(scale: float, rng: np.random.Generator) -> pd.DataFrame:
    count = round(STRATA_AT_SCALE_1 * scale)
    total_t = rng.lognormal(4.5, 0.9, count)
    return pd.DataFrame(
        {
            "year": rng.integers(2002, 2016, count),
            "quarter": rng.integers(1, 5, count),
            "flag": rng.choice(list(REPORTING_RATES), count),
            "latitude": rng.integers(-10, 10, count) + 0.5,
            "longitude": rng.integers(135, 200, count) + 0.5,
            "set_type": rng.choice(SET_TYPES[:4], count),
            "skj_t": (0.82 * total_t).round(2),
            "yft_t": (0.15 * total_t).round(2),
            "bet_t": (0.03 * total_t).round(2),
        }
    )
