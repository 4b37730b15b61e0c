"""Whether seeded tags of one type are lost more often than another's (Peatman 2019, section 2.2)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from tunaprep.models_py.confidence import wald_test
from tunaprep.models_py.libraries import contingency_tables, glm, glm_families, stats
from tunaprep.models_py.reporting.regression import Model, t_test, tag_type_terms


def mixed_trial_tests(model: Model, trials: pd.DataFrame) -> pd.DataFrame:
    """The reporting-rate model with a term for tag type, on trials that seeded several. Against the commonest."""
    totals = trials.groupby("tag_type")[["seeded", "returned"]].sum()
    against, shares = totals["seeded"].idxmax(), totals["returned"] / totals["seeded"]
    regression = model.fit(trials, model.terms(trials) | tag_type_terms(trials, against))
    return pd.DataFrame(
        {"test": "mixed trials", "level": level, "against": against, "sample_size": trials["trial_id"].nunique()}
        | {"share": shares[level], "against_share": shares[against]}
        | regression.effect(f"tag type {level}")
        for level in totals.index
        if f"tag type {level}" in regression.terms
    )


def within_trial_tests(trials: pd.DataFrame) -> pd.DataFrame:
    """Mantel and Haenszel's odds ratio against the commonest type, so that how well a trip went cancels out."""
    counts = trials.assign(missed=trials["seeded"] - trials["returned"]).groupby(["tag_type", "trial_id"])
    fates, against = counts[["returned", "missed"]].sum(), trials.groupby("tag_type")["seeded"].sum().idxmax()
    rows = []
    for level in sorted(set(trials["tag_type"]) - {against}):
        paired = pd.concat([fates.loc[level], fates.loc[against]], axis=1, join="inner")
        tables = paired.to_numpy(float).reshape(-1, 2, 2)  # (trials, the two types, returned and missed)
        in_favour = tables[:, 0, 0] * tables[:, 1, 1] / tables.sum(axis=(1, 2))
        opposed = tables[:, 0, 1] * tables[:, 1, 0] / tables.sum(axis=(1, 2))
        if len(tables) < 2 or not (in_favour.any() or opposed.any()):
            continue
        share, against_share = tables[..., 0].sum(axis=0) / tables.sum(axis=(0, 2))
        row = {"test": "mixed trials", "level": level, "against": against, "sample_size": len(tables)}
        row |= {"share": share, "against_share": against_share}
        pooled, spare = contingency_tables.StratifiedTable(np.moveaxis(tables, 0, -1)), len(tables) - 1
        if not (in_favour.any() and opposed.any()):  # the effect is infinite
            rows.append(row | {"p_value": pooled.test_null_odds().pvalue})
            continue
        # The usual error assumes one effect in every trial; that from the scatter between trials does not.
        scatter = np.sqrt(((in_favour - pooled.oddsratio_pooled * opposed) ** 2).sum() * len(tables) / spare)
        usual = wald_test(pooled.logodds_pooled, pooled.logodds_pooled_se)
        robust = t_test(pooled.logodds_pooled, scatter / in_favour.sum(), spare) if scatter else usual
        rows.append(row | max(usual, robust, key=lambda test: test["effect_upper"]))
    return pd.DataFrame(rows)


def double_tag_tests(pairs: pd.DataFrame, allows_for_unseen: bool = False) -> pd.DataFrame:
    """pairs: the reported fish that were seeded with two tags. Those that lost both are unseen."""
    has_both = pairs["first_tag_returned"] & pairs["second_tag_returned"]
    is_like = pairs["first_tag_type"] == pairs["second_tag_type"]
    tags = pd.concat(
        pairs.assign(tag_type=pairs[f"{side}_tag_type"], is_returned=pairs[f"{side}_tag_returned"])
        for side in ("first", "second")
    )
    rows = []
    for row, table in _comparisons("double tags", tags["tag_type"], tags["is_returned"], tags["fish_count"]):
        # A logistic regression on one factor is a table's log odds ratio, which also copes with an empty cell.
        odds = contingency_tables.Table2x2(table)
        fish = pairs["fish_count"][pairs[["first_tag_type", "second_tag_type"]].isin(_compared(row)).any(axis=1)]
        effect = (odds.log_oddsratio, odds.log_oddsratio_se)
        rows.append(
            row
            | {"sample_size": fish.sum()}
            | wald_test(*(_effect_among_seen(pairs, *_compared(row)) if allows_for_unseen else effect))
        )
        rows.extend(_unlike_pairs(pairs[~is_like], *_compared(row)))
    for test, levels in (("like pairs", pairs["first_tag_type"].where(is_like)), ("place found", pairs["found_at"])):
        for row, table in _comparisons(test, levels, has_both, pairs["fish_count"]):
            rows.append(row | {"p_value": stats.fisher_exact(table).pvalue})
    return pd.DataFrame(rows)


def _effect_among_seen(pairs: pd.DataFrame, level: str, against: str) -> tuple[float, float]:
    """The difference in the logit of keeping a tag, and its error.

    For each kind of pair, fish that lost one tag are to those that lost none as the odds of losing that tag.
    """
    types = sorted({*pairs["first_tag_type"], *pairs["second_tag_type"]})
    cells = []
    for kind, (names, own) in enumerate(pairs.groupby(["first_tag_type", "second_tag_type"])):
        first, second = own["first_tag_returned"], own["second_tag_returned"]
        for lost, is_fate in ((None, first & second), (names[0], ~first), (names[1], ~second)):
            cells.append({"kind": kind, "lost": lost, "fish": float(own["fish_count"][is_fate].sum())})
    table = pd.DataFrame(cells)
    for margin in ("lost", "kind"):  # half a fish keeps the odds finite where nothing was lost, or nothing kept
        counted = table[table["lost"].isna()] if margin == "kind" else table.dropna()
        by_margin = counted.groupby(margin)["fish"]
        table.loc[counted.index, "fish"] += (by_margin.transform("sum") == 0) / 2 / by_margin.transform("size")
    losses = np.column_stack([table["lost"] == name for name in types])
    design = np.column_stack([losses, pd.get_dummies(table["kind"])]).astype(float)
    contrast = np.zeros(design.shape[1])
    contrast[[types.index(against), types.index(level)]] = 1, -1
    # statsmodels' own start would warn of a model that fits every cell, so it is given a line through the log counts.
    fish = table["fish"].to_numpy()
    weights = np.sqrt(fish + 0.5)
    start, *_ = np.linalg.lstsq(design * weights[:, None], np.log(fish + 0.5) * weights)
    fit = glm.GLM(fish, design, family=glm_families.Poisson()).fit(start, method="newton", maxiter=200)
    return contrast @ fit.params, np.sqrt(contrast @ fit.cov_params() @ contrast)


def _compared(row: dict[str, Any]) -> list[str]:
    return [row["level"], row["against"]]


def _comparisons(
    test: str, levels: pd.Series, is_success: pd.Series, counts: pd.Series
) -> Iterator[tuple[dict[str, Any], list[list[int]]]]:
    """Each level against the commonest, with their successes and failures."""
    totals, successes = counts.groupby(levels.array).sum(), (counts * is_success).groupby(levels.array).sum()
    for level in totals.index:
        if level != (against := totals.idxmax()):
            shares = {"share": successes[level] / totals[level], "against_share": successes[against] / totals[against]}
            yield (
                {"test": test, "level": level, "against": against, "sample_size": totals[level] + totals[against]}
                | shares,
                [[successes[name], totals[name] - successes[name]] for name in (level, against)],
            )


def _unlike_pairs(pairs: pd.DataFrame, level: str, against: str) -> Iterator[dict[str, Any]]:
    """McNemar's exact test, on fish with one tag of each type: only those that lost one tell the types apart."""
    mixed = pairs[pairs[["first_tag_type", "second_tag_type"]].isin([level, against]).all(axis=1)]
    lost_type = mixed["second_tag_type"].where(mixed["first_tag_returned"], mixed["first_tag_type"])
    lost_one = mixed["first_tag_returned"] != mixed["second_tag_returned"]
    lost, against_lost = (int(mixed["fish_count"][lost_one & (lost_type == name)].sum()) for name in (level, against))
    if fish := mixed["fish_count"].sum():
        yield (
            {"test": "unlike pairs", "level": level, "against": against, "sample_size": fish}
            | {"share": 1 - lost / fish, "against_share": 1 - against_lost / fish}
            | {"p_value": stats.binomtest(lost, lost + against_lost).pvalue if lost + against_lost else 1.0}
        )
