"""One species' corrections: fit or borrow for each programme and set of cruises, then aggregate with joint draws."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.tagger.aggregates import Aggregates, aggregates_by, summarise
from tunaprep.models_py.tagger.borrowing import borrowed_draws
from tunaprep.models_py.tagger.cautions import Notice
from tunaprep.models_py.tagger.fitted import Fitted, NothingVariesError
from tunaprep.models_py.tagger.options import ModelOptions
from tunaprep.models_py.tagger.separate import fit_alone
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables import tagger as t

Streams = Callable[[str, str], np.random.Generator]  # a generator of its own for each model and purpose

_MODELLED, _FILLED, _BORROWED, _UNCORRECTED = range(len(t.BASES))
_FISH_DECIMALS = 7  # stored for every fish in every version, and short numbers compress
_DRAW_DECIMALS = 4
_DOUBTFUL_CV = 0.25


@dataclass
class SpeciesCorrections:
    tables: dict[Table, list[pd.DataFrame]] = field(default_factory=lambda: defaultdict(list))
    notices: list[tuple[str, Notice]] = field(default_factory=list)  # each with the name of its model
    failures: list[str] = field(default_factory=list)  # why a model has no factor, and what to do


def correct_species(
    fish: pd.DataFrame,
    bins: pd.DataFrame,
    options: Mapping[str, ModelOptions],
    draws: int,
    streams: Streams,
    pooled_fits: Mapping[str, Callable[[], Fitted | None]] | None = None,
    borrowing_streams: Streams | None = None,
) -> SpeciesCorrections:
    """fish, bins: the species' rows of int_tagger_fish and int_tagger_bin_fish. options: by model.

    A model that is not in pooled_fits is fitted to this species alone. Without borrowing_streams, a borrower is taken
    to be exactly like its lender.
    """
    work = _Work(fish, _aggregates(fish, bins), draws)
    positions = fish.groupby("model").indices

    def fit(model: str) -> Fitted | None:
        if pooled_fits and model in pooled_fits:
            return pooled_fits[model]()
        return fit_alone(fish.iloc[positions[model]], options[model], draws, partial(streams, model))

    for model, own in positions.items():
        if options[model].borrow_from is None:
            work.fit(model, own, partial(fit, model), options[model].simulation_replicates > 0)
    for model, own in positions.items():
        if lender := options[model].borrow_from:
            work.borrow(model, own, lender, borrowing_streams(model, "borrowing") if borrowing_streams else None)
    work.tabulate()
    return work.result


def _aggregates(fish: pd.DataFrame, bins: pd.DataFrame) -> dict[Table, Aggregates]:
    keys = {
        t.TAGGER_MODELS: ["programme", "model"],
        t.PROGRAMME_CORRECTIONS: ["programme"],
        t.CRUISE_CORRECTIONS: ["programme", "cruise"],
        t.EVENT_CORRECTIONS: ["programme", "event_id"],
    }
    found = {table: aggregates_by(fish[key], np.arange(len(fish)), len(fish)) for table, key in keys.items()}
    position = pd.Index(fish["record_id"]).get_indexer(bins["record_id"])
    in_bins = aggregates_by(bins[list(t.TAGGER_BIN_CORRECTIONS.key)], position, len(fish))
    return found | {t.TAGGER_BIN_CORRECTIONS: in_bins}


class _Work:
    """Every fish starts uncorrected, and each model then puts in its own."""

    def __init__(self, fish: pd.DataFrame, aggregates: dict[Table, Aggregates], draws: int) -> None:
        self.result = SpeciesCorrections()
        self._fish, self._aggregates = fish, aggregates
        self._members = sparse.vstack([each.members for each in aggregates.values()], format="csc")
        self._factor, self._basis = np.ones(len(fish)), np.full(len(fish), _UNCORRECTED)
        self._drawn_totals = np.zeros((self._members.shape[0], draws))
        self._models: dict[str, dict[str, object]] = {}
        self._lendable: dict[str, tuple[float, np.ndarray]] = {}

    def fit(self, model: str, own: np.ndarray, fit: Callable[[], Fitted | None], has_study: bool) -> None:
        try:
            fitted = fit()
        except NothingVariesError as reason:
            self._leave(model, str(reason))
            return
        except CannotFitError as reason:
            self._fail(model, str(reason), "Change the model's settings, or set borrow_from")
            return
        if fitted is None:
            has_conditions = self._fish[list(t.TERMS)].iloc[own].notna().any(axis=None)
            advice = ' (selection = "pooled" fits the other tagging conditions without one)' * bool(has_conditions)
            self._leave(model, f"no tagger is recorded{advice}")
            return

        self._factor[own], self._basis[own] = fitted.factors, np.where(fitted.is_assumed, _FILLED, _MODELLED)
        totals = fitted.drawn_totals(self._members[:, own])
        self._drawn_totals += totals
        [row] = np.flatnonzero(self._aggregates[t.TAGGER_MODELS].keys["model"] == model)  # models come first
        overall, overall_draws = self._factor[own].mean(), totals[row] / len(own)
        self._lendable[model] = overall, overall_draws
        self._models[model] = {"status": "fitted"} | fitted.summary
        self._notify(model, *fitted.notices, *_about_overall(overall, overall_draws))

        tables = dict(fitted.tables)
        try:
            tables[t.TAGGER_SIMULATIONS] = fitted.study() if has_study else pd.DataFrame()
        except CannotFitError as reason:
            self._notify(
                model, Notice("skipped", f"the simulation study was not run: {reason}.", "tagger_study_skipped")
            )
        for table, frame in tables.items():
            self.result.tables[table].append(frame.assign(programme=self._fish["programme"].iloc[own[0]], model=model))

    def borrow(self, model: str, own: np.ndarray, lender: str, rng: np.random.Generator | None) -> None:
        if lender not in self._lendable:
            self._fail(model, f"borrow_from names {lender}, which has no fitted model", "Name one that has")
            return
        overall, overall_draws = self._lendable[lender]
        if rng is not None:
            overall_draws = borrowed_draws(overall_draws, [factor for factor, _ in self._lendable.values()], rng)
        self._factor[own], self._basis[own] = overall, _BORROWED
        self._drawn_totals += np.outer(self._members[:, own].sum(axis=1), overall_draws)
        self._models[model] = {"status": "borrowed", "borrowed_from": lender}
        self._notify(model, Notice("note", f"takes the overall factor of {lender}.", "tagger_borrowed"))

    def tabulate(self) -> None:
        is_corrected = self._basis != _UNCORRECTED
        self._drawn_totals += (self._members @ ~is_corrected)[:, None]
        self._drawn_totals /= self._members.sum(axis=1)[:, None]
        ends = np.cumsum([len(each.keys) for each in self._aggregates.values()])
        draws = dict(zip(self._aggregates, np.split(self._drawn_totals, ends[:-1]), strict=True))
        tables = {
            table: summarise(each, self._factor, self._basis, draws[table]) for table, each in self._aggregates.items()
        }

        events = self._aggregates[t.EVENT_CORRECTIONS]
        is_fitted = self._fish["modelled"].to_numpy() & (self._basis <= _FILLED)
        tables[t.EVENT_CORRECTIONS]["modelled"] = events.members @ is_fitted > 0
        details = pd.DataFrame.from_dict(self._models, orient="index")
        models = tables[t.TAGGER_MODELS].join(details, on="model")
        tables[t.TAGGER_MODELS] = models.reindex(columns=t.TAGGER_MODELS.column_names)

        bin_draws = draws[t.TAGGER_BIN_CORRECTIONS].round(_DRAW_DECIMALS)
        varies = np.ptp(bin_draws, axis=1) > 0
        bins = self._aggregates[t.TAGGER_BIN_CORRECTIONS].keys
        tables[t.TAGGER_BIN_DRAWS] = bins[varies].assign(draws=list(bin_draws[varies]))
        tables[t.FISH_CORRECTIONS] = self._fish.loc[is_corrected, ["programme", "fish_id"]].assign(
            correction_factor=self._factor[is_corrected].round(_FISH_DECIMALS),
            basis=pd.Index(t.BASES).take(self._basis[is_corrected]),
        )
        for table, frame in tables.items():
            self.result.tables[table].append(frame)

    def _leave(self, model: str, reason: str) -> None:
        self._models[model] = {"status": "no data"}
        self._notify(model, Notice("warning", f"{reason}, so the factor is 1, with no interval.", "tagger_not_fitted"))

    def _fail(self, model: str, reason: str, remedy: str) -> None:
        self._models[model] = {"status": "failed"}
        self.result.failures.append(f"{model}: {reason}. {remedy}")
        message = f"{reason}, so these releases are NOT corrected for tagging conditions."
        self._notify(model, Notice("warning", message, "tagger_fit_failed"))

    def _notify(self, model: str, *notices: Notice) -> None:
        self.result.notices += [(model, notice) for notice in notices]


def _about_overall(factor: float, draws: np.ndarray) -> Iterator[Notice]:
    if round(factor, 2) > 1:
        yield Notice("warning", f"the overall factor is {factor:.2f}, which adds releases.", "tagger_factor_above_one")
    if (cv := draws.std(ddof=1) / draws.mean()) > _DOUBTFUL_CV:
        yield Notice("warning", f"the overall factor is poorly determined (CV {cv:.2f}).", "tagger_factor_imprecise")
