"""The terms of the mixed model of species composition.

A term "by association" has opposite signs for the two associations. Beside the plain term, it lets them share an effect
as far as the data say that they do.
"""

from contextlib import suppress

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.composition.design import POSITION, places_in, positions_of
from tunaprep.models_py.composition.mixed_columns import Columns
from tunaprep.models_py.composition.surface import Surface, nearest_supported
from tunaprep.models_py.distinct import distinct_rows
from tunaprep.models_py.errors import CannotFitError

_BY_ASSOCIATION = ":association"
_COVARIATES = ("set_type", "flag", "quarter", "year", "area")
_FACTORS = (
    *("set_type", "flag", "flag:association", "quarter", "quarter:association", "year", "year:association"),
    *("year:area", "year:quarter", "year:quarter:association", "year:quarter:area"),
)
_SURFACE_DF = 30
_SURFACE_REACH_DEGREES = 1  # further from the samples it is held level, or a slight slope would grow without limit


class MixedDesign:
    """A covariate that a frame lacks is taken at its mean. So is a level with no samples, which has no column."""

    def __init__(self, sets: pd.DataFrame) -> None:
        self._years = np.unique(sets["year"].to_numpy(dtype=float))
        self._mean_walk = self._walk(sets).mean(axis=0)
        # Large sets may differ in composition, and they make most of the catch.
        weighted = (np.log(sets["catch_t"]) * sets["catch_t"]).groupby(sets["association"]).sum()
        self._typical_log_t = weighted / sets.groupby("association")["catch_t"].sum()
        self._surface, self._cells = None, np.unique(_cell_centres(sets), axis=0)
        with suppress(CannotFitError):  # sets in a few cells, or along one line, have no surface
            self._surface = Surface(self._cells, max(min(_SURFACE_DF, len(self._cells) - 2), 3))
        self._values = {name: pd.Index(np.unique(sets[name])) for name in _COVARIATES}
        self._levels = {term: pd.Index(np.unique(keys)) for term, keys in self._keys(sets).items()}

        widths = {term: values.shape[1] for term, values in self._of_places(sets[:1]).items()}
        numbered = [(term, str(number + 1)) for term, width in widths.items() for number in range(width)]
        self._dense_terms = [term for term, _ in numbered]
        named = [(term, level) for term in _FACTORS for level in self._level_names(term)]
        self.labels = pd.DataFrame(numbered + named, columns=["term", "level"])
        is_fixed = self.labels["term"].isin(["intercept", "association"])
        self.blocks, self.terms = pd.factorize(self.labels["term"].mask(is_fixed, "intercept"))

    def columns(self, frame: pd.DataFrame) -> Columns:
        in_levels, levels = _in_parts(frame.filter(["association", *_COVARIATES]))
        longitude, latitude = _cell_centres(frame).T
        in_places, places = _in_parts(frame[["association"]].assign(longitude=longitude, latitude=latitude))
        parts = [(in_places, np.hstack([*self._of_places(places).values()]))]
        if "year" in frame:
            in_years, years = _in_parts(frame[["year"]])
            parts.append((in_years, (self._walk(years) - self._mean_walk) @ self._dense_units("year_to_year")))
        if "catch_t" in frame:
            size = (np.log(frame["catch_t"]) - frame["association"].map(self._typical_log_t)).to_numpy()
            sizes = sparse.csr_array(np.column_stack([size, size * _association_signs(frame)]))
            parts.append((sizes, self._dense_units("set_size", "set_size" + _BY_ASSOCIATION)))
        in_dense, dense = zip(*parts, strict=True)
        return Columns(sparse.hstack(in_dense, format="csr"), np.vstack(dense), in_levels, self._indicators(levels))

    def codes(self, frame: pd.DataFrame) -> dict[str, Integers]:
        """By factor, the number of each row's level; -1 for one with no samples."""
        return {term: self._levels[term].get_indexer(keys) for term, keys in self._keys(frame).items()}

    def lacks(self, frame: pd.DataFrame, covariate: str) -> np.ndarray:
        """Whether each row's value has no samples."""
        return places_in(self._values[covariate], frame[covariate]) < 0

    def unsampled(self, frame: pd.DataFrame) -> list[tuple[int, Integers, Floats]]:
        """For each factor: its block, a number for each row's level, and its entry if that level has no column."""
        association = _association_signs(frame)
        numbers = {name: pd.factorize(frame[name], sort=True, use_na_sentinel=False)[0] for name in _COVARIATES}
        found = []
        for term, codes in self.codes(frame).items():
            if (codes < 0).any():
                parts = [numbers[name] for name in _names(term)]
                levels = np.ravel_multi_index(parts, [part.max() + 1 for part in parts])
                found.append((self.terms.get_loc(term), levels, _signs(association, term) * (codes < 0)))
        return found

    def _indicators(self, frame: pd.DataFrame) -> sparse.csr_array:
        rows, places, values, start = [], [], [], 0
        association = _association_signs(frame)
        for term, codes in self.codes(frame).items():
            known = np.flatnonzero(codes >= 0)
            rows.append(known)
            places.append(start + codes[known])
            values.append(_signs(association, term)[known])
            start += len(self._levels[term])
        entries = np.concatenate(values), (np.concatenate(rows), np.concatenate(places))
        return sparse.csr_array(entries, shape=(len(frame), start))

    def _keys(self, frame: pd.DataFrame) -> dict[str, Integers]:
        """By factor, each row's place among all combinations of the sampled values; -1 if it has another value."""
        codes = {
            name: places_in(values, frame[name]) if name in frame else np.full(len(frame), -1)
            for name, values in self._values.items()
        }
        keys = {}
        for term in _FACTORS:
            parts = [codes[name] for name in _names(term)]
            keys[term] = np.where(np.min(parts, axis=0) < 0, -1, np.ravel_multi_index(parts, self._shape(term), "clip"))
        return keys

    def _shape(self, term: str) -> list[int]:
        return [len(self._values[name]) for name in _names(term)]

    def _level_names(self, term: str) -> list[str]:
        codes = np.unravel_index(self._levels[term], self._shape(term))
        values = (self._values[name][own] for name, own in zip(_names(term), codes, strict=True))
        return [":".join(map(str, level)) for level in zip(*values, strict=True)]

    def _dense_units(self, *terms: str) -> Floats:
        """A row for each column of the terms, with 1 at its place among the dense columns."""
        return np.eye(len(self._dense_terms))[np.isin(self._dense_terms, terms)]

    def _of_places(self, frame: pd.DataFrame) -> dict[str, Floats]:
        """Every dense column, by term, for each row's cell and association, with year and set size at their means."""
        sign = _association_signs(frame)[:, None]
        paired = {"set_size": np.zeros_like(sign)}
        if self._surface:
            positions = nearest_supported(_cell_centres(frame), self._cells, _SURFACE_REACH_DEGREES)
            paired["slope"], paired[POSITION] = self._surface.random_effects(positions)
        walk = np.zeros((len(frame), len(self._mean_walk)))
        contrasts = {term + _BY_ASSOCIATION: sign * values for term, values in paired.items()}
        return {"intercept": np.ones_like(sign), "association": sign, "year_to_year": walk} | paired | contrasts

    def _walk(self, frame: pd.DataFrame) -> Floats:
        """A random walk, with a column for each step between sampled years. It is level beyond the first and last."""
        gaps, years = np.diff(self._years), frame["year"].to_numpy(dtype=float)[:, None]
        return np.clip((years - self._years[:-1]) / gaps, 0, 1) * np.sqrt(gaps)


def _in_parts(frame: pd.DataFrame) -> tuple[sparse.csr_array, pd.DataFrame]:
    """(rows, distinct rows) with 1 where they are the same, and the distinct rows."""
    one_of_each, row = distinct_rows(frame)
    ones = np.ones(len(frame)), row, np.arange(len(frame) + 1)
    return sparse.csr_array(ones, shape=(len(frame), len(one_of_each))), frame.iloc[one_of_each]


def _cell_centres(frame: pd.DataFrame) -> Floats:
    return np.floor(positions_of(frame)) + 0.5


def _names(term: str) -> list[str]:
    return term.removesuffix(_BY_ASSOCIATION).split(":")


def _association_signs(frame: pd.DataFrame) -> Floats:
    return np.where(frame["association"] == "associated", 1.0, -1.0)


def _signs(association: Floats, term: str) -> Floats:
    return association if term.endswith(_BY_ASSOCIATION) else np.ones_like(association)
