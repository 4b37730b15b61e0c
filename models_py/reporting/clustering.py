"""Whole trips go well or badly, so a trial's tags tell less than as many independent ones would."""

import numpy as np
import pandas as pd

from tunaprep.models_py.libraries import stats

# What is assumed where trials are few: Peatman's (2019) sigma of 0.47, with the weight of two trials.
TYPICAL_CORRELATION, _WORTH_TRIALS = 0.47 / 1.47, 2


def trial_totals(trials: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """From one row per trial to the sums that int_seeded_totals has for each level."""
    seeded, returned = trials["seeded"].astype(float), trials["returned"].astype(float)
    terms = {"seeded": seeded, "returned": returned, "trials": 1, "tags_per_trial": seeded**2}
    terms["within_trial_squares"] = returned * (seeded - returned) / seeded
    totals = pd.DataFrame(terms).groupby([trials[column] for column in by]).sum()
    return totals.assign(tags_per_trial=totals["tags_per_trial"] / totals["seeded"])


def trial_correlation(levels: pd.DataFrame) -> tuple[float, float]:
    """Between two tags of one trial, by an analysis of variance within the levels; and its degrees of freedom."""
    seeded, returned, trials, size = (
        levels[name].to_numpy(float) for name in ("seeded", "returned", "trials", "tags_per_trial")
    )
    spare = (trials - 1)[(returned > 0) & (returned < seeded)].sum()  # tags of one fate show no variation
    measured = 0.0
    if spare:
        squares = levels["within_trial_squares"].sum()
        within = squares / max((seeded - trials).sum(), 1)
        between = ((returned * (seeded - returned) / seeded).sum() - squares) / (trials - 1).sum()
        typical_size = (seeded - size).sum() / (trials - 1).sum()
        measured = max(between - within, 0) / (between + (typical_size - 1) * within)
    degrees_of_freedom = spare + _WORTH_TRIALS
    return (spare * measured + _WORTH_TRIALS * TYPICAL_CORRELATION) / degrees_of_freedom, degrees_of_freedom


def design_effect(tags_per_trial: np.ndarray, correlation: float, degrees_of_freedom: float) -> np.ndarray:
    """Variance over that of independent tags, widened as Student's t is. A trial never counts for less than one tag."""
    widening = (stats.t.ppf(0.975, degrees_of_freedom) / stats.norm.ppf(0.975)) ** 2
    return np.minimum((1 + correlation * (tags_per_trial - 1)) * widening, tags_per_trial)
