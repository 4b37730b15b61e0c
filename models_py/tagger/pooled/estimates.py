"""The pooled model as tables. A species is given by its position in the layout."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tunaprep.models_py.tagger.estimates import CURVE_POINTS, correlations
from tunaprep.models_py.tagger.normality import standardise
from tunaprep.models_py.tagger.pooled.laplace import precisions
from tunaprep.models_py.tagger.pooled.posterior import Parameters, Posterior
from tunaprep.models_py.tagger.pooled.priors import EVENT, MIN_FISH_FOR_DETAIL, SKILL_TERMS


@dataclass(frozen=True)
class Estimates:
    posterior: Posterior
    centre: Parameters  # the posterior mean
    drawn: Parameters

    @cached_property
    def standardised(self) -> dict[str, np.ndarray]:
        """The intercepts of strata and of taggers, as the fit with normal priors throughout has them."""
        layout, mode = self.posterior.layout, self.posterior.mode
        slopes = mode.stratum_slopes @ layout.loadings
        error_variance = mode.stratum_variance + (slopes @ mode.covariance * slopes).sum(axis=1)
        found = {"event": standardise(mode.strata, error_variance, mode.sds[EVENT])}
        for family in (family for family in layout.families if family.term == "tagger" and family.own_parts):
            levels, parts = list(family.own_parts), list(family.own_parts.values())
            found["tagger"] = np.full(len(family.levels), np.nan)
            sd = mode.sds[layout.spreads[parts[0]]]
            found["tagger"][levels] = standardise(mode.parts[parts], mode.covariance.diagonal()[parts], sd)
        return found

    def summary(self, species: int) -> dict[str, object]:
        layout, mode = self.posterior.layout, self.posterior.mode
        part_df = 1 - precisions(layout, mode.sds) * mode.covariance.diagonal()
        sds = {spread.name: sd for spread, sd in mode.sds.items()}
        return {
            "terms": ", ".join(layout.levels),
            "length_df": (layout.loadings[layout.curve_columns[species][1:]] @ part_df).sum(),
            "event_sd": sds["event"],
            "tagger_sd": sds.get("tagger"),
            "pooled_species": ", ".join(layout.species),
            "tagger_species_sd": sds.get("tagger by species"),
        }

    def coefficient_table(self, species: int, confounded: dict[str, np.ndarray]) -> pd.DataFrame:
        layout = self.posterior.layout
        is_own = layout.group_species == species
        parts = [self._event_table(species)]
        for term, levels in layout.levels.items():
            chance, is_optimal = np.zeros(len(levels.names)), np.zeros(len(levels.names), bool)
            for family in (family for family in layout.families if family.term == term):
                chance[family.contenders] = self.posterior.chances_of_being_best(family)
                is_optimal[family.contenders[chance[family.contenders].argmax()]] = True
            fish, recovered = (
                np.bincount(levels.of_group, layout.groups[count] * is_own).astype(int)
                for count in ("fish", "recovered")
            )
            columns = layout.columns[term][species]
            own = {
                "term": term,
                "level": levels.labels,
                "effect": self.centre.contrasts[columns, 0],
                "std_error": self.drawn.contrasts[columns].std(axis=1, ddof=1),
                "is_optimal": is_optimal,
                "caveat": pd.Series("confounded", range(len(columns))).where(confounded[term]),
                "modelled_fish": fish,
                "recovered": recovered,
                "chance_optimal": chance,
                "standardised_intercept": self.standardised.get(term, np.nan),
            }
            parts.append(pd.DataFrame(own)[levels.fish > 0])
        return pd.concat(parts, ignore_index=True)

    def _event_table(self, species: int) -> pd.DataFrame:
        layout = self.posterior.layout
        groups = layout.groups.assign(stratum=layout.design.group_event, group=layout.groups.index)
        groups = groups[(layout.group_species == species) & groups["modelled"] & groups["event_id"].notna()]
        events = groups.groupby("stratum").agg(
            level=("event_id", "first"),
            group=("group", "first"),
            modelled_fish=("fish", "sum"),
            recovered=("recovered", "sum"),
        )
        columns, intercept = layout.group_effects[:, events.pop("group")], layout.curve_columns[species][0]
        centre, drawn = (
            own.strata[events.index] + own.coefficients[intercept] + sum(own.references[at] for at in columns)
            for own in (self.centre, self.drawn)
        )
        return events.assign(
            term="event",
            effect=centre[:, 0],
            std_error=drawn.std(axis=1, ddof=1),
            is_optimal=False,
            standardised_intercept=self.standardised["event"][events.index],
        )

    def curve_table(self, species: int) -> pd.DataFrame:
        curve, columns = self.posterior.layout.curves[species], self.posterior.layout.curve_columns[species][1:]
        values = np.unique(np.linspace(curve.knots[0], curve.knots[-1], CURVE_POINTS))
        centre, drawn = (curve.basis(values) @ own.coefficients[columns] for own in (self.centre, self.drawn))
        return pd.DataFrame(
            {"term": "length", "value": values, "effect": centre[:, 0], "std_error": drawn.std(axis=1, ddof=1)}
        )

    def correlation_table(self, species: int) -> pd.DataFrame:
        layout = self.posterior.layout
        terms = {term: own.fish >= MIN_FISH_FOR_DETAIL for term, own in layout.levels.items() if term in SKILL_TERMS}
        if not terms:
            return pd.DataFrame()
        labels = [(term, label) for term, is_shown in terms.items() for label in layout.levels[term].labels[is_shown]]
        columns = np.concatenate([layout.columns[term][species, is_shown] for term, is_shown in terms.items()])
        drawn = self.drawn.contrasts[columns]
        return correlations(labels, drawn - drawn.mean(axis=1, keepdims=True))
