"""Correction factors, p(actual) / p(optimal), at the estimates and under draws of the parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.tagger.aggregates import ones_at
from tunaprep.models_py.tagger.event_logit import Fit
from tunaprep.models_py.tagger.optimal import Optimal
from tunaprep.models_py.tagger.sample import UNMODELLED, Sample

BLOCK_VALUES = 250_000  # cells x draws worked on at once, few enough to stay in the processor's cache
_MAX_LOGIT = 40.0  # keeps a wild length, far along the curve's straight tail, within single precision


@dataclass(frozen=True)
class Factors:
    sample: Sample
    fit: Fit
    optimal: Optimal

    def of_fish(self) -> np.ndarray:
        design = self.sample.design
        at_estimates = self._evaluator(self.fit.event_effects[:, None], self.fit.coefficients[:, None], np.float64)
        direct = at_estimates(slice(0, len(design.cell_group)))
        means = self._fill_means(self._fill_totals @ direct)
        return np.where(self._is_direct, direct[:, 0], means[self._fill_source, 0])[self.sample.fish_cell]

    def is_assumed(self) -> np.ndarray:
        """(fish,) whether the factor needs an effect that the fit does not give."""
        is_assumed = ~self.sample.groups["modelled"].to_numpy()
        for term in self.optimal.levels:
            is_assumed |= self.fit.is_confounded[self.sample.columns[term]][self.sample.levels[term].of_group]
        return is_assumed[self.sample.design.cell_group][self.sample.fish_cell]

    def drawn_totals(self, members: sparse.csc_array, draws: int, rng: np.random.Generator) -> np.ndarray:
        """(aggregates, draws) sums of the fish's factors. members: (aggregates, fish), 1 where a fish belongs."""
        fish, cells = len(self.sample.fish_cell), len(self._is_direct)
        to_cells = ones_at(np.arange(fish), self.sample.fish_cell, (fish, cells))
        weights = members @ to_cells
        [filled] = np.nonzero(~self._is_direct)

        under_draws = self._evaluator(*self.fit.draw(draws, rng), np.float32)
        totals, event_totals = np.zeros((members.shape[0], draws)), np.zeros((self._fill_totals.shape[0], draws))
        width = max(BLOCK_VALUES // draws, 1)
        for start in range(0, cells, width):
            block = slice(start, start + width)
            factors = under_draws(block)
            factors[~self._is_direct[block]] = 0
            add_product(totals, weights, start, factors)
            if len(filled):
                add_product(event_totals, self._fill_totals, start, factors)
        to_sources = ones_at(np.arange(len(filled)), self._fill_source[filled], (len(filled), len(event_totals)))
        totals += (weights[:, filled] @ to_sources) @ self._fill_means(event_totals)
        return totals

    def _evaluator(
        self, event_effects: np.ndarray, coefficients: np.ndarray, dtype: type[np.floating]
    ) -> Callable[[slice], np.ndarray]:
        """A function from a run of cells to their factors, (cells, sets of parameters)."""
        sample, design = self.sample, self.sample.design
        common, actual, optimal = self._group_effects(event_effects, coefficients)
        tables = np.vstack([table for table, _ in (*common, *actual, *optimal)]).astype(dtype)
        starts = np.cumsum([0, *(len(table) for table, _ in (*common, *actual, *optimal))])
        rows = np.array([row % len(table) for table, row in (*common, *actual, *optimal)]) + starts[:-1, None]
        common_rows, actual_rows, optimal_rows = np.split(rows, [len(common), len(common) + len(actual)])
        length_odds = bounded_exp(design.length_basis @ coefficients[sample.columns["length"]]).astype(dtype)

        def evaluate(cells: slice) -> np.ndarray:
            group = design.cell_group[cells]
            groups, group = slice(group[0], group[-1] + 1), group - group[0]
            shared = tables[common_rows[:, groups]].sum(axis=0)
            odds = length_odds[design.cell_length[cells]]
            at_best, as_tagged = (shared + tables[own[:, groups]].sum(axis=0) for own in (optimal_rows, actual_rows))
            return ratio_of_chances(odds, at_best, as_tagged, group)

        return evaluate

    def _group_effects(
        self, event_effects: np.ndarray, coefficients: np.ndarray
    ) -> tuple[list[tuple[np.ndarray, np.ndarray]], ...]:
        """The parts of a group's logit: those it has either way, those as tagged, and those if tagged best.

        Each part is a table of effects, (levels, sets of parameters), and each group's row in it. A table ends with
        the effect for UNMODELLED.
        """
        sample, fit = self.sample, self.fit
        is_optimal_tagger = sample.groups["is_optimal_tagger"].to_numpy()

        def with_typical(effects: np.ndarray, is_known: np.ndarray, is_random: bool) -> np.ndarray:
            typical = np.zeros(effects.shape[1]) if is_random else np.median(effects[is_known], axis=0)
            return np.vstack([effects, typical])

        event = np.where(fit.has_effect[sample.design.group_event], sample.design.group_event, UNMODELLED)
        common = [(with_typical(event_effects, fit.has_effect, fit.structure.event_precision > 0), event)]
        if "cruise" in sample.levels:
            cruises = coefficients[sample.columns["cruise"]]
            common.append((with_typical(cruises, np.ones(len(cruises), bool), False), sample.levels["cruise"].of_group))

        actual, optimal = [], []
        for term, best in self.optimal.levels.items():
            columns, level = sample.columns[term], sample.levels[term].of_group
            is_random = bool(fit.structure.precision[columns].any())
            table = with_typical(coefficients[columns], ~fit.is_confounded[columns], is_random)
            actual.append((table, np.where(is_optimal_tagger, best[level], level) if term == "tagger" else level))
            optimal.append((table, best[level]))
        if self.optimal.experience is not None:
            own = np.where(is_optimal_tagger, self.optimal.experience, sample.groups["experience"])
            values, value = np.unique(np.append(own, self.optimal.experience), return_inverse=True)
            table = sample.curves["experience"].basis(values) @ coefficients[sample.columns["experience"]]
            actual.append((table, value[:-1]))
            optimal.append((table, np.full(len(own), value[-1])))
        return common, actual, optimal

    @cached_property
    def _is_direct(self) -> np.ndarray:
        """(cells,) False with an unmodelled level of a selected term other than tagger: those take a mean."""
        is_direct = np.ones(len(self.sample.groups), bool)
        for term in self.optimal.levels.keys() - {"tagger"}:
            is_direct &= self.sample.levels[term].of_group != UNMODELLED
        return is_direct[self.sample.design.cell_group]

    @cached_property
    def _fill_source(self) -> np.ndarray:
        """(cells,) the event whose mean a cell counts in or takes; one more than the last for fish with no event."""
        design, has_event = self.sample.design, self.sample.groups["event_id"].notna().to_numpy()
        return np.where(has_event, design.group_event, len(self.fit.event_effects))[design.cell_group]

    @cached_property
    def _fill_totals(self) -> sparse.csc_array:
        """(events + 1, cells) sums the factors of each event's direct fish."""
        fish = np.bincount(self.sample.fish_cell) * self._is_direct
        shape = (len(self.fit.event_effects) + 1, len(fish))
        return sparse.csc_array((fish, self._fill_source, np.arange(len(fish) + 1)), shape)

    def _fill_means(self, totals: np.ndarray) -> np.ndarray:
        """Each event's mean, or the overall mean for an event with no direct fish and for fish with no event."""
        fish = self._fill_totals.sum(axis=1)
        means = totals / np.maximum(fish, 1)[:, None]
        means[fish == 0] = means[-1] = totals.sum(axis=0) / fish.sum()
        return means


def ratio_of_chances(length_odds: np.ndarray, optimal: np.ndarray, actual: np.ndarray, group: np.ndarray) -> np.ndarray:
    """(cells, sets) factors. length_odds: (cells, sets). optimal, actual: (groups, sets) logits. group: (cells,).

    With g the logit of a group and f the length curve, p = e^f / (e^f + e^-g). So the factor is
    (e^f + e^-g_optimal) / (e^f + e^-g_actual), and no exponential is taken cell by cell.
    """
    above, below = bounded_exp(-optimal)[group], bounded_exp(-actual)[group]
    above += length_odds
    below += length_odds
    above /= below
    return above


def add_product(totals: np.ndarray, weights: sparse.csc_array, start: int, values: np.ndarray) -> None:
    """totals += weights[:, start:start + len(values)] @ values, touching only the few rows that change."""
    starts = weights.indptr[start : start + len(values) + 1]
    entries = slice(starts[0], starts[-1])
    row, rows = pd.factorize(weights.indices[entries])
    block = (weights.data[entries].astype(values.dtype), row, starts - starts[0])
    totals[rows] += sparse.csc_array(block, (len(rows), len(values))) @ values


def bounded_exp(logits: np.ndarray) -> np.ndarray:
    return np.exp(np.clip(logits, -_MAX_LOGIT, _MAX_LOGIT))
