"""Draws of a rate that no data of the project measure, from the range that is stated for it."""

import numpy as np
from scipy.special import ndtri

_Z_95 = ndtri(0.975)


def half_to_twice(rate: float) -> tuple[float, float]:
    """The range of a rate that is taken from other studies, where the user states none."""
    return rate / 2, min(2 * rate, 1)


def draws_in_range(rate: float, limits: tuple[float, float], count: int, rng: np.random.Generator) -> np.ndarray:
    """The rate is the median and the limits hold 95%. Each half is normal on the arcsine scale, which has 0 and 1."""
    lower, middle, upper = np.arcsin(np.sqrt([limits[0], rate, limits[1]]))
    deviates = rng.standard_normal(count) / _Z_95
    angles = middle + deviates * np.where(deviates < 0, middle - lower, upper - middle)
    return np.sin(np.clip(angles, 0, np.pi / 2)) ** 2
