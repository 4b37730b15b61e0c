"""What a reader must be told about a pooled model."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, logit

from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.cautions import Notice, listed
from tunaprep.models_py.tagger.pooled.ceiling import ALL_EQUAL
from tunaprep.models_py.tagger.pooled.laplace import Mode
from tunaprep.models_py.tagger.pooled.layout import Layout
from tunaprep.models_py.tagger.pooled.posterior import Posterior
from tunaprep.models_py.tagger.pooled.priors import SKILL_TERMS, Family
from tunaprep.schemas.tables.tagger import NOT_RECORDED, TERMS

_MATERIAL_SHARE = 0.1  # of the programme's fish
_MIN_MODELLED_SHARE = 0.5
_FEW_RECOVERIES = 100
_FLAT = 1e-9
_TELLING_BAYES_FACTOR = 3  # against all contenders being equal
_SLIGHT_LOSS, _MATERIAL_LOSS = 0.01, 0.05


def confounded_levels(layout: Layout, mode: Mode) -> dict[str, np.ndarray]:
    """By term, (levels,): whether no comparison within events links the level to its family's busiest contender."""
    blocks, columns = mode.blocks, np.hstack(list(layout.columns.values()))
    shared = sparse.eye_array(layout.design.column_count, format="csr")
    shared = sum(shared[own] for own in columns)  # adds up the species
    cross, is_fitted = blocks.cross @ shared.T, blocks.event_diagonal > 0
    within = shared @ blocks.square @ shared.T
    within -= cross[is_fitted].T @ (cross[is_fitted] / blocks.event_diagonal[is_fitted, None])
    strengths, directions = linalg.eigh(within)
    flat = directions[:, strengths < _FLAT * blocks.event_diagonal.sum()]

    found = {term: np.zeros(len(levels.names), bool) for term, levels in layout.levels.items()}
    for family in layout.families:
        fish, own = layout.levels[family.term].fish, layout.columns[family.term][0]
        busiest = family.contenders[fish[family.contenders].argmax()]
        found[family.term][family.levels] = ((flat[own[family.levels]] - flat[own[busiest]]) ** 2).sum(axis=1) > _FLAT
    return found


def cautions(layout: Layout, confounded: dict[str, np.ndarray], fish: pd.DataFrame) -> Iterator[Notice]:
    is_modelled = fish["modelled"]
    for term, levels in layout.levels.items():
        is_confounded = confounded[term] & (levels.fish > 0)
        if is_confounded.any():
            yield Notice(
                "warning" if levels.fish[is_confounded].sum() > _MATERIAL_SHARE * len(fish) else "note",
                f"the effects of {term} {listed(levels.labels[is_confounded])} cannot be told apart from the events or"
                " from another term, so they rest largely on the other levels and on the priors.",
                "tagger_confounded",
            )
        if blank := levels.fish[levels.names == NOT_RECORDED].sum():
            message = f"{blank:,} modelled fish have no {term}. They form a level of their own."
            yield Notice("note", message, "tagger_blank_level")
    for family in layout.families:
        yield from _about_reference(layout, family)
    for term in (term for term in TERMS if term not in layout.levels):
        yield from _about_constant(term, fish[term].iloc[is_modelled.argmax()], layout.options.optimal_levels[term])
    if without_event := (is_modelled & fish["event_id"].isna()).sum():
        message = f"{without_event:,} fish have no event_id, so each vessel's day in a degree square is their event."
        yield Notice("note", message, "tagger_event_missing")
    if (recovered := (is_modelled & fish["is_recovered"]).sum()) < _FEW_RECOVERIES:
        message = f"the fit has only {recovered} recoveries, so the factors owe much to the priors."
        yield Notice("warning", message, "tagger_factor_imprecise")


def about_share_in_fit(fish: pd.DataFrame) -> Iterator[Notice]:
    """fish: those of one species, which the filters may empty while the programme's fit is sound."""
    if (modelled := fish["modelled"].sum()) < _MIN_MODELLED_SHARE * len(fish):
        yield Notice("warning", f"only {modelled:,} of {len(fish):,} fish are in the fit.", "tagger_few_modelled")


def about_assumed_losses(posterior: Posterior) -> Iterator[Notice]:
    """The prior expects contenders to differ, so it takes releases off even where the data do not."""
    layout, loss_logit, terms = posterior.layout, 0.0, []
    for family in (family for family in layout.families if len(family.contender_parts)):
        effects, fish = posterior.means[family.contender_parts], layout.levels[family.term].fish
        if (np.ptp(effects, axis=0) == 0).mean() > ALL_EQUAL / _TELLING_BAYES_FACTOR:
            shortfall = np.average((effects.max(axis=0) - effects).mean(axis=1), weights=fish[family.contenders])
            loss_logit += shortfall * fish[family.levels].sum() / fish.sum()
            terms += [family.term] * (family.term not in terms)
    rate = layout.counts.recovered.sum() / layout.counts.released.sum()
    if (loss := 1 - rate / expit(logit(rate) + loss_logit)) > _SLIGHT_LOSS:
        yield Notice(
            "warning" if loss > _MATERIAL_LOSS else "note",
            f"the data do not show that recovery differs by {' or '.join(terms)}, so about {loss:.0%} comes off the"
            " releases because the priors expect it to.",
            "tagger_loss_assumed",
        )


def _about_reference(layout: Layout, family: Family) -> Iterator[Notice]:
    term, levels, named = family.term, layout.levels[family.term], layout.options.optimal_levels[family.term]
    if named in levels.names[family.contenders]:
        return
    instead = listed(levels.labels[family.contenders])
    if named is not None:
        yield Notice(
            "warning",
            f"the optimal {term}, {named}, is not among the modelled levels, so factors are measured against"
            f" {'the best of ' * (len(family.contenders) > 1)}{instead}.",
            "tagger_optimal_unknown",
        )
    elif len(family.contenders) == 1 and len(family.levels) > 1:
        has_rivals = levels.fish[family.contenders[0]] < (1 - _MATERIAL_SHARE) * levels.fish[family.levels].sum()
        message = f"{instead} counts as the optimal {term} only for being the busiest."
        yield Notice("warning" if has_rivals else "note", message, "tagger_reference_busiest")


def _about_constant(term: str, level: str | None, named: str | None) -> Iterator[Notice]:
    if term == "tagger":
        facts = "no tagger is recorded" if pd.isna(level) else f"{level} is the only modelled tagger"
        message = f"{facts}, so the factors and their intervals leave out any loss due to taggers."
        yield Notice("warning", message, "tagger_term_missing")
    if named is not None and (term in SKILL_TERMS if pd.isna(level) else level != named):
        message = f"the optimal {term}, {named}, is not among the modelled levels."
        yield Notice("warning", message, "tagger_optimal_unknown")
