"""Cases A, B and C of Lawson 2012: which model estimates which stratum."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.design import POSITION, Coding, Design, Rows, positions_of
from tunaprep.models_py.composition.families import FAMILIES, Fit
from tunaprep.models_py.composition.surface import Surface
from tunaprep.models_py.errors import CannotFitError
from tunaprep.schemas.tables.composition import SHARE_COLUMNS

CASES = ("A", "B", "C")
MODELS = ("without year", "with year", "with year interactions")  # the rungs of a ladder, from the simplest
NO_MODEL = -1
BOTH = "both"
_BLOCK = 4000


@dataclass(frozen=True)
class Options:
    case: str = "B"
    family: str = "linear"
    year_effects_from: int = 1996
    year_interactions_from: int = 2002
    surface_df: int = 13
    min_replicates_per_parameter: float = 2
    extrapolation_margin_degrees: float = 1

    @property
    def top_rung(self) -> int:
        return 1 if self.case == "B" else 2

    def rungs_for(self, years: Integers) -> Integers:
        """The model that each year's period calls for."""
        periods = np.searchsorted([self.year_effects_from, self.year_interactions_from], years, side="right")
        return np.minimum(periods, self.top_rung)


@dataclass(frozen=True)
class Model:
    design: Design
    fit: Fit


@dataclass(frozen=True)
class Prediction:
    rungs: Integers  # the model that estimated each row, or NO_MODEL
    shares: Floats  # (3, n), before clipping; NaN with no model


class Ladder:
    """Three nested models of one set of replicates, each fitted when it is first needed."""

    def __init__(
        self,
        association: str,
        replicates: pd.DataFrame,
        coding: Coding,
        min_replicates: float,
        rows: Rows | None = None,
    ) -> None:
        self.association, self.replicates, self.coding = association, replicates, coding
        self.terms = _low_resolution_terms() if association == BOTH else _high_resolution_terms(association)
        self._min_replicates = min_replicates  # for each parameter
        self.rows = coding.rows(replicates) if rows is None else rows
        self._weights = replicates["sets"].to_numpy(dtype=float)
        self._observed = replicates[SHARE_COLUMNS].to_numpy().T
        self._designs: dict[tuple[str, ...], Design] = {}
        self._models: dict[tuple[tuple[str, ...], str], Model | None] = {}
        self.refusals: dict[tuple[tuple[str, ...], str], str] = {}

    def refitted_to(self, index: Integers) -> "Ladder":
        """The same models for some of the replicates, which need only their share of those that the whole needs."""
        needed = max(1, self._min_replicates * len(index) / len(self.replicates))
        return Ladder(self.association, self.replicates.iloc[index], self.coding, needed, self.rows.take(index))

    def covers(self, frame: pd.DataFrame) -> Integers:
        """The rows of a frame that these models are for."""
        return np.flatnonzero((frame["association"] == self.association) | (self.association == BOTH))

    def model(self, terms: tuple[str, ...], family: str) -> Model | None:
        """None if the replicates cannot support it, with the reason in `refusals`."""
        if (terms, family) not in self._models:
            try:
                self._models[terms, family] = self._fit(terms, family)
            except CannotFitError as reason:
                self._models[terms, family], self.refusals[terms, family] = None, str(reason)
        return self._models[terms, family]

    def predict(self, rows: Rows, wanted: Integers, family: str) -> Prediction:
        """Each row by the rung that it wants, or else by the next simpler one that can estimate it."""
        rungs, shares = np.full(len(rows), NO_MODEL), np.full((3, len(rows)), np.nan)
        for rung in reversed(range(len(MODELS))):
            waiting = np.flatnonzero((wanted >= rung) & (rungs == NO_MODEL))
            if len(waiting) and (model := self.model(self.terms[rung], family)):
                for block in in_blocks(waiting, _BLOCK):
                    predictors, estimable = model.design.predictors(rows.take(block), model.fit.coefficients)
                    rungs[block[estimable]] = rung
                    shares[:, block[estimable]] = model.fit.shares(predictors)[:, estimable]
        return Prediction(rungs, shares)

    def _fit(self, terms: tuple[str, ...], family: str) -> Model:
        if terms not in self._designs:
            self._designs[terms] = Design(terms, self.coding, self.rows, self._weights)
        design = self._designs[terms]
        replicates, parameters = design.replicate_matrix.shape
        if replicates < self._min_replicates * parameters:
            raise CannotFitError(f"{replicates} replicates are too few for {parameters} parameters")
        return Model(design, FAMILIES[family](design.replicate_matrix, self._weights, self._observed))


class Ladders:
    """The low-resolution models of Case A, and for each association the high-resolution ones of Cases B and C."""

    def __init__(self, trips: pd.DataFrame, strata: pd.DataFrame, options: Options) -> None:
        self.trips, self.options = trips, options
        self.low = Ladder(BOTH, strata, Coding(strata), 1)
        self.high: list[Ladder] = []
        self.without_surface: dict[str, str] = {}  # the reason, by association
        for association, replicates in trips.groupby("association"):
            try:
                coding = Coding(replicates, Surface(positions_of(replicates), options.surface_df))
            except CannotFitError as reason:
                self.without_surface[association] = str(reason)
            else:
                self.high.append(Ladder(association, replicates, coding, options.min_replicates_per_parameter))

    @property
    def chosen(self) -> list[Ladder]:
        return [self.low] if self.options.case == "A" else self.high

    def as_case(self, case: str) -> Self:
        """Another case, which shares the fits that are already made."""
        other = copy(self)
        other.options = replace(self.options, case=case)
        return other


def in_blocks(index: Integers, size: int) -> Iterator[Integers]:
    return (index[start : start + size] for start in range(0, len(index), size))


def _low_resolution_terms() -> list[tuple[str, ...]]:
    base = ("quarter", "area", "association", "quarter:area", "quarter:association", "area:association")
    return [base, (*base, "year"), (*base, "year", "year:quarter", "year:area", "year:association")]


def _high_resolution_terms(association: str) -> list[tuple[str, ...]]:
    base = (POSITION, "quarter", "flag", *(("set_type",) if association == "associated" else ()))
    return [base, (*base, "year"), (*base, "year", "year:quarter", "year:area")]
