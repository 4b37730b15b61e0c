"""Tagger, station, condition and length effects, and the factors that follow (Berger 2014; Peatman 2022)."""

from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

from tunaprep.etl.report.blocks import Figure, Key, Section, Table, section, shareable
from tunaprep.etl.report.charts import svg
from tunaprep.etl.report.charts.axis import Axis
from tunaprep.etl.report.charts.plot import Plot, forest, histogram
from tunaprep.etl.report.run import SPECIES_ORDER, ReportedRun, Row, grouped
from tunaprep.etl.report.wording import interval, number, percent, share_of, words

_Z_95 = 1.96
_EFFECT = Axis("Effect on recovery (logit)", include=[0])
_WIDEST_LOGIT = 3.0  # a level that is finite only by its prior would flatten the rest
_MARGIN_LOGIT = 0.1
_MOST_QUANTILES = 120  # keeps the page small where there are thousands of events
_TITLES = {
    "tagger": "Effect of the tagger",
    "station": "Effect of the station",
    "condition": "Effect of the fish's condition",
    "tag_quality": "Effect of the tag's placement",
}
_LEVEL_LEGEND = (
    Key("estimate and 95% interval", svg.BLUE, "dot"),
    Key("optimal level, or the likeliest", svg.INK, "dot"),
    Key("* partly assumed", svg.ORANGE, "dot"),
)
_CURVE_AXES = {"length": "Fork length at release (cm)", "experience": "Tagger's experience (fish released)"}


def build(run: ReportedRun) -> Section | None:
    if not run.rows("select 1 from {tagger_models} where status <> 'no data'"):
        return None
    return section(
        "tagger",
        "Tagger effects",
        "A fish that is tagged badly is less likely to come back. Its factor is its chance of recovery as tagged, over"
        " that if it had been tagged in the best way (Berger 2014; Peatman 2022).",
        [
            *shareable(_models(run)),
            _references(run),
            *_levels(run),
            *shareable(*_curves(run)),
            _event_factors(run),
            _normality(run),
            _selection(run),
            _study(run),
        ],
    )


def _models(run: ReportedRun) -> Table:
    return Table(
        "Models",
        ["Model", "Species", "Status", "Terms", "Fish", "In the fit", "Factor (95% interval)"],
        [
            (
                *(row.model, row.species, _status(row)),
                *(words(row.terms), row.fish, share_of(row.modelled_fish, row.fish)),
                interval(row.correction_factor, row.lower_95, row.upper_95),
            )
            for row in run.rows(f"from {{tagger_models}} order by model, {SPECIES_ORDER}")
        ],
        "Event and length are in every model that is fitted.",
    )


def _status(model: Row) -> str:
    if model.borrowed_from:
        return f"{model.status} from {model.borrowed_from}"
    return f"{model.status}, pooled" if model.pooled_species else model.status


def _references(run: ReportedRun) -> Table:
    rows = run.rows(
        "select model, term, level, chance_optimal, string_agg(species, ', ' order by species) as species"
        " from {tagger_coefficients} where term in ('tagger', 'station') and chance_optimal > 0"
        " group by all order by model, term desc, species, chance_optimal desc, level"
    )
    return Table(
        "Reference taggers and stations",
        ["Model", "Species", "Term", "Level", "Chance of being best"],
        [(row.model, row.species, row.term, row.level, percent(row.chance_optimal)) for row in rows],
        "Unless one is named, each draw is measured against its own best. Equals are all best, so the chances can add"
        " up to more than 100%.",
        folded=True,
    )


def _levels(run: ReportedRun) -> Iterator[Figure]:
    rows = run.rows(
        "from {tagger_coefficients} where term <> 'event'"
        f" order by model, {SPECIES_ORDER}, effect desc, modelled_fish, level"
    )
    by_term = grouped(rows, "term")
    for term, title in _TITLES.items():
        models = sorted(grouped(by_term.get(term, []), "model", "species").items(), key=lambda item: -len(item[1]))
        ends = [end for _, levels in models for row in levels for end in _reach(row) if end is not None]
        low, high = min([0, *ends]), max([0, *ends])
        is_cut = max(-low, high) > _WIDEST_LOGIT
        limits = (max(low - _MARGIN_LOGIT, -_WIDEST_LOGIT), min(high + _MARGIN_LOGIT, _WIDEST_LOGIT))
        axis = Axis(_EFFECT.label, limits=limits)
        yield Figure(
            title,
            [forest(", ".join(model), axis, list(map(_level, levels)), guide=0) for model, levels in models],
            "Against the optimal level; below 0, fewer fish come back. Only models that kept the term are shown."
            + (f" Marks are cut off at {_WIDEST_LOGIT:g} logits either way." if is_cut else ""),
            _LEVEL_LEGEND if any(row.caveat for _, levels in models for row in levels) else _LEVEL_LEGEND[:2],
        )


def _reach(row: Row) -> tuple[float | None, float | None]:
    if row.effect is None or row.std_error is None:
        return None, None
    return row.effect - _Z_95 * row.std_error, row.effect + _Z_95 * row.std_error


def _level(row: Row) -> tuple[Any, ...]:
    colour = svg.INK if row.is_optimal else svg.ORANGE if row.caveat else svg.BLUE
    return ("* " if row.caveat else "") + row.level, row.effect, *_reach(row), colour


def _curves(run: ReportedRun) -> Iterator[Figure]:
    by_term = grouped(run.rows(f"from {{tagger_curves}} order by model, {SPECIES_ORDER}, value"), "term")
    for term, label in _CURVE_AXES.items():
        panels = [
            Plot(f"{model}, {species}", Axis(label), _EFFECT)
            .guide(y=0)
            .band((row.value, *_reach(row)) for row in rows)
            .line((row.value, row.effect) for row in rows)
            .draw()
            for (model, species), rows in grouped(by_term.get(term, []), "model", "species").items()
        ]
        yield Figure(f"Effect of {term}", panels, "With 95% intervals, centred on the mean over the modelled fish.")


def _event_factors(run: ReportedRun) -> Figure:
    events = run.rows(
        "select programme, species, correction_factor from {event_corrections} where basis in ('modelled', 'filled')"
        f" order by programme, {SPECIES_ORDER}, correction_factor"
    )
    factors = [1, *(event.correction_factor for event in events)]
    axis = Axis("Correction factor", include=[min(factors), max(factors)])
    panels = [
        histogram(f"{programme}, {species}", axis, "Tagging events", [row.correction_factor for row in rows], guide=1)
        for (programme, species), rows in grouped(events, "programme", "species").items()
    ]
    return Figure("Distribution of factors", panels, "One factor for each tagging event; 1 means no correction.")


def _normality(run: ReportedRun) -> Figure:
    """Species that were pooled share their taggers' intercepts and their test, so they share a panel."""
    rows = run.rows(
        "select distinct model, coalesce(pooled_species, species) as species, term, standardised_intercept,"
        " if(term = 'event', event_normality_p, tagger_normality_p) as p_value"
        " from {tagger_coefficients} join {tagger_models} using (species, model)"
        " where standardised_intercept is not null and p_value is not null order by all"
    )
    panels = []
    for (model, species, term, p_value), own in grouped(rows, "model", "species", "term", "p_value").items():
        last, shown = len(own) - 1, min(len(own), _MOST_QUANTILES)
        ranks = [round(last * step / max(shown - 1, 1)) for step in range(shown)]
        points = [(NormalDist().inv_cdf((rank + 0.5) / len(own)), own[rank].standardised_intercept) for rank in ranks]
        plot = Plot(f"{model}, {species}", Axis(f"Normal quantile (P = {p_value:.2g})"), Axis(f"Intercept of {term}"))
        panels.append(
            plot.line([(x, x) for x, _ in (points[0], points[-1])], svg.INK, dashed=True)
            .dots(points, diameter=4)
            .draw()
        )
    return Figure(
        "Are the random intercepts normal?",
        panels,
        "Standardised intercepts lie along a straight line if they are normal. A small P, from the Shapiro-Wilk test,"
        " says that they are not.",
    )


def _selection(run: ReportedRun) -> Table:
    return Table(
        "Selection of terms",
        ["Model", "Species", "Step", "Term left out", "Change in AIC", "Outcome"],
        [
            (model, species, step, words(term), number(delta_aic, 1, "+"), "removed" if is_removed else "kept")
            for model, species, step, term, delta_aic, is_removed in run.rows(
                "select model, species, step, dropped_term as term, delta_aic, is_removed from {tagger_selection}"
                " order by all"
            )
        ],
        most=300,
        folded=True,
    )


def _study(run: ReportedRun) -> Table:
    return Table(
        "Simulation study",
        ["Model", "Species", "Design", "Replicates", "True factor", "Bias", "Coverage of the 95% interval"],
        [
            (
                *(row.model, row.species, row.design, row.replicates, number(row.true_factor, 3)),
                *(percent(row.relative_bias, sign="+"), percent(row.coverage_95)),
            )
            for row in run.rows("from {tagger_simulations} where cruise is null order by model, species, design")
        ],
        "Recoveries were simulated from the fitted model, which was then fitted again.",
    )
