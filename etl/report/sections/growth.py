"""Growth between release and recapture."""

import math

from tunaprep.etl.report.blocks import Figure, Key, Section, Table, section, shareable
from tunaprep.etl.report.charts import svg
from tunaprep.etl.report.charts.axis import Axis
from tunaprep.etl.report.charts.plot import Plot
from tunaprep.etl.report.run import SPECIES_ORDER, ReportedRun, Row, grouped
from tunaprep.etl.report.wording import interval, number
from tunaprep.schemas.tables.growth import DAYS_PER_YEAR, METHODS

_METHOD_ORDER = f"list_position({list(METHODS)}, method)"
_COLOURS = {"james": svg.BLUE, "fabens": svg.ORANGE}
_MOST_DOTS = 1500  # in a panel
_MOST_SPECIES = 6  # in the table of counts, since a mistyped code is a species too
_FILTERS = {
    "missing_length": "No length",
    "missing_date": "No date",
    "impossible_date": "Before release, or in the future",
    "unreliable_codes": "Coded as unreliable",
    "exclude_doubtful": "Doubted by a rule",
    "max_date_range_days": "Date too vague",
    "min_days": "Out for too short a time",
    "max_days": "Out for too long",
    "min_release_length_cm": "Too small at release",
    "min_growth_cm_per_day": "Grew too slowly",
    "max_growth_cm_per_day": "Grew too fast",
}


def build(run: ReportedRun) -> Section | None:
    if not run.rows("select 1 from {growth_filter_counts} where step = 1 and remaining > 0"):
        return None
    fits = run.rows(f"from {{growth_fits}} order by {SPECIES_ORDER}, {_METHOD_ORDER}")
    return section(
        "growth",
        "Growth",
        "Lengths at release and at recapture give a von Bertalanffy curve for each species, as a check on the records"
        " and on the assessment's growth. No tag file depends on it.",
        shareable(_curves(run, fits), _estimates(fits), _filters(run)),
    )


def _curves(run: ReportedRun, fits: list[Row]) -> Figure:
    curves = grouped(run.rows("from {growth_curves} order by years_at_liberty"), "species", "method")
    fish = grouped(
        run.rows(
            f"""
            select species, days_at_liberty / {DAYS_PER_YEAR} as years, release_length_cm, recapture_length_cm,
                ceil(count(*) over (partition by species) / {_MOST_DOTS})::bigint as one_in
            from {{growth_increments}}
            qualify (row_number() over (
                partition by species order by years desc, release_length_cm desc, recapture_length_cm desc
            ) - 1) % one_in = 0
            order by all desc
            """
        ),
        "species",
    )
    panels, is_thinned = [], False
    for species, of_species in grouped(fits, "species").items():
        best, shown = of_species[0], fish.get(species, [])
        is_thinned |= any(one.one_in > 1 for one in shown)
        plot = Plot(
            f"{species}, released at {best.reference_length_cm:g} cm",
            Axis("Time at liberty (years)", include=[0]),
            Axis("Fork length (cm)"),
        ).dots([(one.years, _as_if_from_reference(one, best)) for one in shown], svg.GREY, 3, 0.6)
        for fit in reversed(of_species):
            points, colour = curves[species, fit.method], _COLOURS[fit.method]
            plot.band([(row.years_at_liberty, row.length_lower, row.length_upper) for row in points], colour)
            plot.line([(row.years_at_liberty, row.length_cm) for row in points], colour, dashed=fit.method == "fabens")
        panels.append(plot.draw())
    legend = [Key("James", svg.BLUE, "line"), Key("Fabens", svg.ORANGE, "dash")]
    caption = "For a fish of the median length at release, with 95% intervals."
    if fish:
        legend.append(Key("a fish", svg.GREY, "dot"))
        caption += " Each fish is moved to that length at release, and keeps its residual."
        caption += f" The dots are an even sample of at most {_MOST_DOTS:,}." * is_thinned
    return Figure("Growth curves", panels, caption, legend)


def _as_if_from_reference(fish: Row, fit: Row) -> float:
    head_start_cm = fish.release_length_cm - fit.reference_length_cm
    return float(fish.recapture_length_cm - head_start_cm * math.exp(-fit.k_per_year * fish.years))


def _estimates(fits: list[Row]) -> Table:
    return Table(
        "Von Bertalanffy parameters",
        ["Species", "Method", "Fish", "At (cm)", "Growth (cm a year)", "k (per year)", "Linf (cm)", "Residual SD (cm)"],
        [
            (
                *(fit.species, fit.method.capitalize(), fit.fish, number(fit.reference_length_cm)),
                interval(fit.rate_cm_per_year, fit.rate_lower, fit.rate_upper, 1),
                interval(fit.k_per_year, fit.k_lower, fit.k_upper, 2),
                interval(fit.linf_cm, fit.linf_lower, fit.linf_upper, 0),
                number(fit.residual_sd_cm, 1),
            )
            for fit in fits
        ],
        "With 95% intervals. Prefer James's method: Fabens's least squares is biased where fish differ in their growth,"
        " or lengths at release have errors. There is no Linf unless k is clearly above 0.",
    )


def _filters(run: ReportedRun) -> Table:
    counts = run.rows(f"from {{growth_filter_counts}} order by {SPECIES_ORDER}, step")
    by_species = dict(
        sorted(grouped(counts, "species").items(), key=lambda item: -item[1][-1].remaining)[:_MOST_SPECIES]
    )
    steps = list(zip(*by_species.values(), strict=True))
    return Table(
        "Fish that give an increment",
        ["", *by_species],
        [
            ("Recovered", *(row.remaining + row.removed for row in steps[0])),
            *(
                (_FILTERS[step[0].growth_filter], *(-row.removed for row in step))
                for step in steps
                if any(row.removed for row in step)
            ),
            ("Kept", *(row.remaining for row in steps[-1])),
        ],
        "Each fish counts under the first filter that it fails. The limits are in [growth].",
        half=True,
    )
