"""One species' correction factors, p(actual) / p(optimal), from the fit of all the species."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from tunaprep.models_py.tagger.aggregates import ones_at
from tunaprep.models_py.tagger.factors import BLOCK_VALUES, add_product, bounded_exp, ratio_of_chances
from tunaprep.models_py.tagger.pooled.layout import Layout
from tunaprep.models_py.tagger.pooled.posterior import Parameters


@dataclass(frozen=True)
class PooledFactors:
    layout: Layout
    fish_cell: np.ndarray  # (the species' fish,) whose cells are a run of the design's

    def of_fish(self, parameters: Parameters) -> np.ndarray:
        """(fish,) under a single set of parameters."""
        factors = np.concatenate([block[:, 0] for _, block in self._blocks(parameters, np.float64)])
        return factors[self.fish_cell - self.fish_cell.min()]

    def totals(self, members: sparse.csc_array, parameters: Parameters) -> np.ndarray:
        """(aggregates, sets) sums of the fish's factors. members: (aggregates, fish), 1 where a fish belongs."""
        fish = len(self.fish_cell)
        weights = members @ ones_at(np.arange(fish), self.fish_cell, (fish, self.fish_cell.max() + 1))
        totals = np.zeros((members.shape[0], parameters.strata.shape[1]))
        for start, factors in self._blocks(parameters, np.float32):
            add_product(totals, weights, start, factors)
        return totals

    def _blocks(self, parameters: Parameters, dtype: type[np.floating]) -> Iterator[tuple[int, np.ndarray]]:
        """Runs of cells, each as its first cell and its factors, (cells, sets)."""
        layout, design = self.layout, self.layout.design
        strata, references = parameters.strata.astype(dtype), parameters.references.astype(dtype)
        contrasts = np.vstack([parameters.contrasts, np.zeros(strata.shape[1])]).astype(dtype)
        is_excused = np.outer([term == "tagger" for term in layout.levels], layout.groups["is_optimal_tagger"])
        group_contrasts = np.where(is_excused, -1, layout.group_effects)
        curves = parameters.coefficients[design.group_columns.shape[1] :]
        length_odds = bounded_exp(design.length_basis @ curves).astype(dtype)

        width, end = max(BLOCK_VALUES // strata.shape[1], 1), self.fish_cell.max() + 1
        for start in range(self.fish_cell.min(), end, width):
            cells = slice(start, min(start + width, end))
            group = design.cell_group[cells]
            groups, group = slice(group[0], group[-1] + 1), group - group[0]
            optimal = strata[design.group_event[groups]] + references[layout.group_effects[:, groups]].sum(axis=0)
            actual = optimal + contrasts[group_contrasts[:, groups]].sum(axis=0)
            odds = length_odds[design.cell_length[cells]]
            yield start, ratio_of_chances(odds, optimal, actual, group)
