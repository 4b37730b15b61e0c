"""One model's fish, arranged for fitting and prediction. Fish outside the fit are there too, with a count of 0."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.distinct import distinct_rows
from tunaprep.models_py.libraries import csgraph
from tunaprep.models_py.tagger.curves import Curve, natural_spline, thin_plate_spline
from tunaprep.models_py.tagger.design import Counts, Design
from tunaprep.models_py.tagger.event_logit import Structure
from tunaprep.models_py.tagger.options import ModelOptions
from tunaprep.schemas.tables.tagger import NOT_RECORDED, TERMS

UNMODELLED = -1


@dataclass(frozen=True)
class Levels:
    """The modelled levels of a term. Each array but the last is (levels,)."""

    names: np.ndarray
    vessels: np.ndarray  # levels are compared only within a vessel; all "" unless stations are by vessel
    fish: np.ndarray
    recovered: np.ndarray
    of_group: np.ndarray  # (groups,) each group's level, or UNMODELLED

    @property
    def labels(self) -> np.ndarray:
        pairs = zip(self.vessels, self.names, strict=True)
        return np.array([f"{vessel}: {name}" if vessel else name for vessel, name in pairs], object)

    @property
    def by_vessel(self) -> list[np.ndarray]:
        return [np.flatnonzero(self.vessels == vessel) for vessel in np.unique(self.vessels)]


@dataclass(frozen=True)
class Sample:
    options: ModelOptions
    groups: pd.DataFrame  # the columns that a group's fish share, and their counts
    fish_cell: np.ndarray  # (fish,)
    design: Design
    counts: Counts
    levels: dict[str, Levels]
    curves: dict[str, Curve]
    columns: dict[str, np.ndarray]  # of the design, for each term with levels or a curve

    @property
    def candidates(self) -> list[str]:
        """The terms that have something to estimate, and that the selection may drop."""
        varied = [term for term in TERMS if len(self.levels[term].names) > len(self.levels[term].by_vessel)]
        return [*varied, "experience"] if len(self.columns.get("experience", ())) else varied

    def mask(self, *terms: str) -> np.ndarray:
        """(columns,) True for those of the terms."""
        mask = np.zeros(self.design.column_count, bool)
        for term in self.columns.keys() & terms:
            mask[self.columns[term]] = True
        return mask

    def structure(self, terms: Collection[str]) -> Structure:
        """The model with event, length and these terms. Random intercepts start with a precision of 1."""
        is_free = self.mask("cruise", "length", *terms)
        random_terms = ["tagger"] if self.options.random_intercepts == "event-and-tagger" else []
        for term in TERMS:
            if term in terms and term not in random_terms:
                is_free[self.columns[term][self._reference_levels(self.levels[term])]] = False
        is_penalised = np.zeros_like(is_free)
        for term, curve in self.curves.items():
            is_penalised[self.columns[term]] = curve.is_penalised
        return Structure(
            is_free=is_free,
            is_level=self.mask(*self.levels),
            precision=(self.mask(*random_terms) & is_free).astype(float),
            smooths=tuple(is_penalised & self.mask(term) for term in self.curves),
            event_precision=float(self.options.random_intercepts != "none"),
        )

    def _reference_levels(self, levels: Levels) -> list[int]:
        """The commonest level of the largest body of levels that shared events link, so most can be compared."""
        is_modelled, count = self.groups["modelled"].to_numpy(), len(levels.names)
        links = (levels.of_group[is_modelled], count + self.design.group_event[is_modelled])
        nodes = count + self.design.group_event.max() + 1
        _, body = csgraph.connected_components(sparse.coo_array((np.ones(len(links[0])), links), (nodes, nodes)), False)
        body_fish = np.bincount(body[:count], levels.fish * (levels.names != NOT_RECORDED))[body[:count]]
        is_mixed = (levels.recovered > 0) & (levels.recovered < levels.fish)
        return [max(own, key=lambda at: (body_fish[at], is_mixed[at], levels.fish[at])) for own in levels.by_vessel]


def arrange(fish: pd.DataFrame, options: ModelOptions) -> Sample:
    """fish: the rows of int_tagger_fish for one model, at least one of them modelled."""
    has_cruises = options.random_intercepts != "none"
    terms = [*TERMS, "cruise"] if has_cruises else list(TERMS)
    shared = ["event_id", *terms, "modelled", "is_optimal_tagger"]
    shared += ["vessel"] * options.station_by_vessel + ["experience"] * options.has_experience
    member, fish_group = distinct_rows(fish[shared])
    fish_length, lengths = pd.factorize(fish["length_cm"].to_numpy(), sort=True)
    cells, fish_cell = np.unique(fish_group * len(lengths) + fish_length, return_inverse=True)
    cell_group, cell_length = np.divmod(cells, len(lengths))

    is_modelled = fish["modelled"].to_numpy()
    counts = Counts(
        np.bincount(fish_cell, is_modelled), np.bincount(fish_cell, is_modelled & fish["is_recovered"].to_numpy())
    )
    groups = fish[shared].iloc[member].reset_index(drop=True)
    groups["fish"] = np.bincount(cell_group, counts.released)
    groups["recovered"] = np.bincount(cell_group, counts.recovered)

    levels = {term: _levels(groups, term, term == "station" and options.station_by_vessel) for term in terms}
    blocks = {term: _indicators(own) for term, own in levels.items()}
    curves = {}
    if options.has_experience:
        groups["experience"], curves["experience"] = _experience(groups)
        blocks["experience"] = sparse.csr_array(curves["experience"].basis(groups["experience"].to_numpy()))
    length_fish = np.bincount(cell_length, counts.released).astype(int)
    spline = thin_plate_spline if options.length_term == "smooth" else natural_spline
    curves["length"] = spline(lengths[length_fish > 0], length_fish[length_fish > 0])

    design = Design(
        group_event=pd.factorize(groups["event_id"], use_na_sentinel=False)[0],
        group_columns=sparse.hstack(list(blocks.values()), format="csr"),
        cell_group=cell_group,
        cell_length=cell_length,
        length_basis=curves["length"].basis(lengths),
    )
    ends = np.cumsum([block.shape[1] for block in blocks.values()])
    columns = dict(zip([*blocks, "length"], np.split(np.arange(design.column_count), ends), strict=True))
    return Sample(options, groups, fish_cell, design, counts, levels, curves, columns)


def _levels(groups: pd.DataFrame, term: str, by_vessel: bool) -> Levels:
    name, names = level_codes(groups[term])
    vessel, vessels = level_codes(groups["vessel"]) if by_vessel else (0, np.array([""], object))
    level = vessel * len(names) + name
    fish, recovered = (np.bincount(level, groups[count]).astype(int) for count in ("fish", "recovered"))
    [kept] = np.nonzero(fish)
    code = np.where(fish > 0, np.cumsum(fish > 0) - 1, UNMODELLED)
    return Levels(names[kept % len(names)], vessels[kept // len(names)], fish[kept], recovered[kept], code[level])


def level_codes(values: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Each value's place among the sorted names, and those names. An empty cell has a name too."""
    row, distinct = pd.factorize(values, use_na_sentinel=False)
    codes, names = pd.factorize(distinct.astype("str").fillna(NOT_RECORDED), sort=True)
    return codes[row], names.to_numpy(object)


def _indicators(levels: Levels) -> sparse.csr_array:
    [rows] = np.nonzero(levels.of_group != UNMODELLED)
    shape = (len(levels.of_group), len(levels.names))
    return sparse.csr_array((np.ones(len(rows)), (rows, levels.of_group[rows])), shape)


def _experience(groups: pd.DataFrame) -> tuple[pd.Series, Curve]:
    """The curve, and the groups' experience: held within the modelled range, and the median where unknown."""
    fish = groups[groups["modelled"]].groupby("experience")["fish"].sum().astype(int)
    values = fish.index.to_numpy()
    known = groups["experience"].fillna(np.median(np.repeat(values, fish))).clip(values[0], values[-1])
    return known, thin_plate_spline(values, fish.to_numpy())
