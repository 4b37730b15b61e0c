"""From one programme's trials to reporting rates by flag, and from those to a prior for each region."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from tunaprep.models_py.reporting.beta_binomial import fit_beta_binomial

WEAK_PRIOR_SD = 2.5  # on the logit scale


@dataclass(frozen=True)
class FlagRates:
    estimates: pd.Series  # by flag
    draws: pd.DataFrame  # (draws, flags)
    without_trials: list[str]
    with_weak_prior: list[str]

    def table(self) -> pd.DataFrame:
        columns = {
            "estimate": self.estimates,
            "mean": self.draws.mean(),
            "sd": self.draws.std(),
            "logit_se": logit(self.draws).std(),
        }
        return pd.DataFrame(columns).rename_axis("flag").reset_index()


def flag_rates(trials: pd.DataFrame, needed_flags: set[str], draws: int, rng: np.random.Generator) -> FlagRates:
    """Rates for trials that the crew did not see. A flag with no trials takes the mean logit and the largest error."""
    design = pd.get_dummies(trials["flag"], dtype=float)
    flags = list(design.columns)
    totals = trials.groupby("flag")[["seeded", "returned"]].sum()
    extreme = (totals["returned"] == 0) | (totals["returned"] == totals["seeded"])
    matrix, precision = design.to_numpy(), extreme.to_numpy() / WEAK_PRIOR_SD**2
    if trials["compromised"].nunique() > 1:
        matrix, precision = np.column_stack([matrix, trials["compromised"] == "seen"]), np.append(precision, 0)
    fit = fit_beta_binomial(matrix, trials["seeded"].to_numpy(), trials["returned"].to_numpy(), precision)

    logits = pd.Series(fit.coefficients[: len(flags)], flags)
    covariance = fit.covariance[: len(flags), : len(flags)]
    drawn = pd.DataFrame(rng.multivariate_normal(logits, covariance, draws, method="cholesky"), columns=flags)
    without_trials = sorted(needed_flags - set(flags))
    for flag in without_trials:
        logits[flag] = logits[flags].mean()
        drawn[flag] = rng.normal(logits[flag], np.sqrt(covariance.diagonal().max()), draws)
    return FlagRates(expit(logits), expit(drawn), without_trials, list(totals.index[extreme]))


def prior_of(draws: np.ndarray) -> dict[str, float]:
    mean, sd = float(draws.mean()), float(draws.std(ddof=1))
    return {"mean": mean, "sd": sd, "penalty": 1 / (2 * sd**2), "penalty_cv": mean**2 / (2 * sd**2)}


def regional_priors(rates: FlagRates, weights: pd.DataFrame) -> pd.DataFrame:
    key = ["assessment", "species", "region"]
    return pd.DataFrame(
        dict(zip(key, region, strict=True))
        | prior_of(rates.draws[flags["flag"]].to_numpy() @ flags["weight"].to_numpy())
        | {"own_trials_share": min(flags["weight"][~flags["flag"].isin(rates.without_trials)].sum(), 1)}
        for region, flags in weights.groupby(key)
    )
