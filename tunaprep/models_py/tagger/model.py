"""Select the model by backward AIC, and turn it into a correction factor for each fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.special import expit

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.tagger.event_logit import EventLogitFit, fit_event_logit
from tunaprep.schemas.tables.tagger import TERMS


@dataclass(frozen=True)
class TaggerResult:
    selection: pd.DataFrame
    fish_factors: pd.Series


def natural_spline(length_cm: np.ndarray, knots: np.ndarray) -> np.ndarray:
    """A basis with the span of R's ns(), less the intercept: cubic between the knots and straight beyond them."""
    spline = CubicSpline(knots, np.eye(len(knots))[:, 1:], bc_type="natural")
    inside = np.clip(length_cm, knots[0], knots[-1])
    return spline(inside) + spline(inside, 1) * (length_cm - inside)[:, None]


def fit_tagger_effects(fish: pd.DataFrame, optimal_min_fish: int) -> TaggerResult:
    """fish: the rows of int_tagger_fish for one species and programme."""
    modelled = fish[fish["modelled"]]
    knots = np.unique(np.quantile(modelled["length_cm"], np.linspace(0, 1, 5)))
    if len(knots) < 2:
        raise CannotFitError("all the fish have one length")
    event, events = pd.factorize(modelled["event_id"], sort=True)
    levels = {term: modelled[term].value_counts().sort_index() for term in TERMS if modelled[term].nunique() > 1}
    length_block = sparse.csr_array(natural_spline(modelled["length_cm"].to_numpy(), knots))
    blocks = {term: sparse.csr_array(pd.get_dummies(modelled[term], drop_first=True, dtype=float)) for term in levels}

    def fit(terms: list[str]) -> EventLogitFit:
        design = sparse.hstack([length_block, *(blocks[term] for term in terms)], format="csr")
        return fit_event_logit(event, design, modelled["is_recovered"].to_numpy(float))

    terms = list(levels)
    current = fit(terms)
    selection = []
    while terms:
        reduced = {term: fit([other for other in terms if other != term]) for term in terms}
        step = len(levels) - len(terms) + 1
        selection += [(step, term, candidate.aic - current.aic) for term, candidate in reduced.items()]
        weakest = min(reduced, key=lambda term: reduced[term].aic)
        if reduced[weakest].aic >= current.aic:
            break
        terms.remove(weakest)
        current = reduced[weakest]

    length_effects, *term_effects, _ = np.split(
        current.coefficients, np.cumsum([len(knots) - 1, *(blocks[term].shape[1] for term in terms)])
    )
    event_effects = pd.Series(current.event_effects, events)
    actual = optimal = fish["event_id"].map(event_effects).fillna(event_effects.median()) + (
        natural_spline(fish["length_cm"].to_numpy(), knots) @ length_effects
    )
    for term, fitted in zip(terms, term_effects, strict=True):
        effects = pd.Series([0, *fitted], levels[term].index)
        own = fish[term].map(effects)
        actual = actual + (own.fillna(effects.median()) if term == "tagger" else own)
        optimal = optimal + effects[_optimal_level(effects, levels[term], optimal_min_fish)]
    factors = expit(actual) / expit(optimal)
    factors = factors.fillna(factors.groupby(fish["event_id"]).transform("mean")).fillna(factors.mean())
    table = pd.DataFrame(selection, columns=["step", "dropped_term", "delta_aic"]).assign(modelled_fish=len(modelled))
    return TaggerResult(table, factors)


def _optimal_level(effects: pd.Series, fish: pd.Series, min_fish: int) -> str:
    if "good" in effects:
        return "good"
    return effects[fish >= min_fish].idxmax() if fish.max() >= min_fish else fish.idxmax()
