"""Regress a programme's seeded tags on flag and on yes-or-no terms, whichever the method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import holm_rejects, wald_test
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import stats
from tunaprep.models_py.reporting.logit_fit import Fitter, LogitFit

COMPROMISED, COMPROMISE_UNKNOWN, ABNORMAL_YEAR = "compromised", "compromise unknown", "abnormal year"

Terms = dict[str, pd.Series]  # for each term, the trials that it applies to

_RUNAWAY_ERROR = 30  # a standard error that only a coefficient on its way to infinity has, on the logit scale


@dataclass(frozen=True)
class Regression:
    """A flag's coefficient is the logit of its rate where no term applies. Flags come first."""

    flags: list[str]
    terms: list[str]
    fit: LogitFit
    confounded: list[str]  # terms that were left out
    with_weak_prior: list[str]
    degrees_of_freedom: float = np.inf

    def effect(self, term: str) -> dict[str, float]:
        index = len(self.flags) + self.terms.index(term)
        effect, error = self.fit.coefficients[index], np.sqrt(self.fit.covariance[index, index])
        return t_test(effect, error, self.degrees_of_freedom)


@dataclass(frozen=True)
class Model:
    fitter: Fitter
    weak_prior_sd: float = 2.5
    abnormal_years: Sequence[int] = ()
    models_compromised: bool = True
    allows_for_few_trials: bool = False  # widen the intervals for an overdispersion that is itself estimated

    def terms(self, trials: pd.DataFrame) -> Terms:
        is_unknown = trials["compromised"].isna()
        seen = {COMPROMISED: trials["compromised"] == "seen", COMPROMISE_UNKNOWN: is_unknown & ~is_unknown.all()}
        return (seen if self.models_compromised else {}) | {ABNORMAL_YEAR: trials["year"].isin(self.abnormal_years)}

    def fit(self, trials: pd.DataFrame, terms: Mapping[str, pd.Series]) -> Regression:
        refuse_one_fate(trials)
        design, kept, confounded = design_of(trials, terms)
        seeded, returned = trials["seeded"].to_numpy(float), trials["returned"].to_numpy(float)
        infinite = (returned @ design == 0) | ((seeded - returned) @ design == 0)
        while True:
            fit = self.fitter(design, seeded, returned, infinite / self.weak_prior_sd**2)
            # Coefficients can also run away together, as when a flag's only returns are from compromised trials.
            runaway = (fit.covariance.diagonal() > _RUNAWAY_ERROR**2) & ~infinite
            if not runaway.any():
                break
            infinite |= runaway
        flags, spare = sorted(set(trials["flag"])), len(design) - design.shape[1]
        with_weak_prior = np.array([*flags, *kept])[infinite].tolist()
        if not (self.allows_for_few_trials and spare):
            return Regression(flags, kept, fit, confounded, with_weak_prior)
        if (
            fit.log_likelihood is not None
        ):  # unlike Pearson's, a likelihood's dispersion ignores the coefficients fitted
            fit = replace(fit, covariance=fit.covariance * len(design) / spare)
        return Regression(flags, kept, fit, confounded, with_weak_prior, spare)


def design_of(trials: pd.DataFrame, terms: Mapping[str, pd.Series]) -> tuple[np.ndarray, list[str], list[str]]:
    """Columns for the flags and the terms that can be told apart from them; those terms; and the others."""
    design, kept, confounded = pd.get_dummies(trials["flag"], dtype=float).to_numpy(), [], []
    for term, applies in terms.items():
        wider = np.column_stack([design, applies.to_numpy(float)])
        if np.linalg.matrix_rank(wider) == wider.shape[1]:
            design = wider
            kept.append(term)
        elif applies.any():
            confounded.append(term)
    return design, kept, confounded


def refuse_one_fate(trials: pd.DataFrame) -> None:
    if (returned := trials["returned"].sum()) in (0, trials["seeded"].sum()):
        raise CannotFitError(f"{'all' if returned else 'none'} of the seeded tags came back")


def t_test(effect: float, standard_error: float, degrees_of_freedom: float) -> dict[str, float]:
    if np.isinf(degrees_of_freedom):
        return wald_test(effect, standard_error)
    lower, upper = stats.t.interval(0.95, degrees_of_freedom, effect, standard_error)
    p_value = 2 * stats.t.sf(abs(effect) / standard_error, degrees_of_freedom)
    return {"effect": effect, "effect_lower": lower, "effect_upper": upper, "p_value": p_value}


def tag_type_terms(trials: pd.DataFrame, against: str) -> Terms:
    types = set(trials["tag_type"].dropna())
    if types and against not in types:
        raise CannotFitError(f"no trial has the tag type {against}; set tag_type to one of {', '.join(sorted(types))}")
    return {f"tag type {name}": trials["tag_type"] == name for name in sorted(types - {against})}


def move_one_tag(trials: pd.DataFrame, tag_type: str) -> tuple[pd.DataFrame, list[str]]:
    """Berger's remedy for a flag with none returned: assume one return. Likewise one loss, if all were returned."""
    moved, flags = trials.copy(), []
    for flag, own in trials.groupby("flag"):
        returned, seeded = own["returned"].sum(), own["seeded"].sum()
        if returned in (0, seeded) and seeded > 1:
            moved.loc[(own["tag_type"] == tag_type).idxmax(), "returned"] += -1 if returned else 1
            flags.append(flag)
    return moved, flags


def year_effects(model: Model, trials: pd.DataFrame, terms: Terms) -> pd.DataFrame:
    """Each year against the other normal years. A year that cannot be told apart from the flags has no row.

    One bad year makes all the rest look good. So the year that stands out most gets a term of its own and the rest are
    compared again, until no more stand out or the normal years would no longer be most.
    """
    set_apart: list[int] = []
    while True:
        effects = _against_normal_years(model, trials, terms, set_apart)
        if effects.empty:
            return effects
        effects["stands_out"] = holm_rejects(effects["p_value"].to_numpy())
        suspects = effects[effects["stands_out"] & ~effects["is_listed_abnormal"] & ~effects["year"].isin(set_apart)]
        if suspects.empty or 2 * (len(set_apart) + 1) >= len(effects):
            return effects
        set_apart.append(suspects["year"][suspects["p_value"].idxmin()])


def _against_normal_years(model: Model, trials: pd.DataFrame, terms: Terms, set_apart: list[int]) -> pd.DataFrame:
    rows = []
    for year in sorted(trials["year"].dropna().unique()):
        in_year = trials["year"].isin([year])
        others = {str(other): trials["year"].isin([other]) for other in set_apart if other != year}
        others[ABNORMAL_YEAR] = terms[ABNORMAL_YEAR] & ~in_year
        try:
            regression = model.fit(trials, terms | others | {"year": in_year})
        except CannotFitError:
            continue
        if "year" in regression.terms:
            described = {"year": year, "trials": trials["trial_id"][in_year].nunique()}
            rows.append(described | regression.effect("year") | {"is_listed_abnormal": year in model.abnormal_years})
    return pd.DataFrame(rows)
