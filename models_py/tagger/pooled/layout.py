"""A programme's fish of every species, arranged for one fit. Fish outside the fit are there too, with a count of 0.

The design's "events" are strata: the fish of one species on one occasion.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from tunaprep.models_py.distinct import distinct_rows
from tunaprep.models_py.libraries import linalg
from tunaprep.models_py.tagger.aggregates import ones_at
from tunaprep.models_py.tagger.curves import Curve, natural_spline, thin_plate_spline
from tunaprep.models_py.tagger.design import Counts, Design
from tunaprep.models_py.tagger.fitted import NothingVariesError
from tunaprep.models_py.tagger.options import ModelOptions
from tunaprep.models_py.tagger.pooled import priors
from tunaprep.models_py.tagger.pooled.priors import Family, Parts, Spread
from tunaprep.models_py.tagger.sample import Levels, level_codes
from tunaprep.schemas.tables.tagger import TERMS


@dataclass(frozen=True)
class Layout:
    options: ModelOptions
    species: list[str]
    groups: pd.DataFrame  # the columns that a group's fish share, and their counts; sorted by species
    fish_cell: np.ndarray  # (fish,)
    design: Design
    counts: Counts
    levels: dict[str, Levels]  # of the terms that vary
    columns: dict[str, np.ndarray]  # by term, (species, levels) of the design
    group_effects: np.ndarray  # (terms, groups) each group's column for each term
    make_up: sparse.csr_array  # (strata, columns) the share of a stratum's fish at each level and cruise
    curves: list[Curve]  # by species
    curve_columns: list[np.ndarray]  # by species: the intercept, then the curve
    families: list[Family]
    loadings: sparse.csr_array  # (columns, parts)
    spreads: list[Spread]  # (parts,)

    @property
    def group_species(self) -> np.ndarray:
        return pd.Index(self.species).get_indexer(self.groups["species"])

    def parts_of(self, spread: Spread) -> np.ndarray:
        return np.flatnonzero([own == spread for own in self.spreads])


def lay_out(fish: pd.DataFrame, options: ModelOptions) -> Layout:
    """fish: the rows of int_tagger_fish for one model. Raises CannotFitError."""
    terms = [term for term in TERMS if fish.loc[fish["modelled"], term].nunique(dropna=False) > 1]
    if not terms:
        raise NothingVariesError("every modelled fish has the same tagger, station, condition and tag quality")
    shared = ["species", "occasion", "event_id", "cruise", *terms, "modelled", "is_optimal_tagger"]
    shared += ["vessel"] * options.station_by_vessel
    member, fish_group = distinct_rows(fish[shared])
    fish_species, species = pd.factorize(fish["species"], sort=True)
    length, lengths = pd.factorize(fish["length_cm"].to_numpy(), sort=True)
    fish_size, sizes = pd.factorize(fish_species * len(lengths) + length, sort=True)  # species x length
    cells, fish_cell = np.unique(fish_group * len(sizes) + fish_size, return_inverse=True)
    cell_group, cell_size = np.divmod(cells, len(sizes))

    is_modelled = fish["modelled"].to_numpy()
    counts = Counts(
        np.bincount(fish_cell, is_modelled), np.bincount(fish_cell, is_modelled & fish["is_recovered"].to_numpy())
    )
    groups = fish[shared].iloc[member].reset_index(drop=True)
    groups["fish"] = np.bincount(cell_group, counts.released)
    groups["recovered"] = np.bincount(cell_group, counts.recovered)
    _, stratum = distinct_rows(groups[["species", "occasion"]])

    levels = {term: _levels(groups, term, term == "station" and options.station_by_vessel) for term in terms}
    level_counts = [len(own.names) for own in levels.values()]
    starts, level_count = np.cumsum([0, *level_counts[:-1]]), sum(level_counts)
    columns = {
        term: start + np.arange(count) + level_count * np.arange(len(species))[:, None]
        for term, start, count in zip(terms, starts, level_counts, strict=True)
    }
    group_effects = np.array([columns[term][fish_species[member], levels[term].of_group] for term in terms])
    effect_count = level_count * len(species)
    rows = np.tile(np.arange(len(groups)), len(terms))
    cruise, cruises = pd.factorize(groups["cruise"], sort=True, use_na_sentinel=False)
    group_levels = ones_at(rows, group_effects.ravel() % level_count, (len(groups), level_count))
    group_cruises = ones_at(np.arange(len(groups)), cruise, (len(groups), len(cruises)))
    make_up = _make_up(sparse.hstack([group_levels, group_cruises]), groups, stratum)
    curve_start = effect_count + make_up.shape[1]
    group_columns = sparse.csr_array(ones_at(rows, group_effects.ravel(), (len(groups), curve_start)), dtype=float)

    size_species, size_length = np.divmod(sizes, len(lengths))
    size_fish = np.bincount(cell_size, counts.released).astype(int)
    curves, bases = [], []
    for own in (size_species == code for code in range(len(species))):
        curves.append(_curve(lengths[size_length[own]], size_fish[own], options))
        bases.append(np.column_stack([np.ones(own.sum()), curves[-1].basis(lengths[size_length[own]])]))
    length_basis = _length_basis(bases, size_species, size_fish)
    ends = np.cumsum([basis.shape[1] for basis in bases])
    curve_columns = np.split(curve_start + np.arange(ends[-1]), ends[:-1])
    shifted = (make_up.data, make_up.indices + effect_count, make_up.indptr)
    make_up = sparse.csr_array(shifted, (make_up.shape[0], curve_start + ends[-1]))
    design = Design(stratum, group_columns, cell_group, cell_size, length_basis, make_up)

    parts = Parts(design.column_count)
    families = [
        priors.add_family(parts, term, levels[term], own, columns[term], options)
        for term in terms
        for own in levels[term].by_vessel
    ]
    priors.add_make_up(parts, effect_count, list(levels.values()), len(cruises))
    priors.add_curves(parts, curves, curve_columns)
    return Layout(
        options=options,
        species=list(species),
        groups=groups,
        fish_cell=fish_cell,
        design=design,
        counts=counts,
        levels=levels,
        columns=columns,
        group_effects=group_effects,
        make_up=make_up,
        curves=curves,
        curve_columns=curve_columns,
        families=families,
        loadings=sparse.csr_array(np.column_stack(parts.loadings)),
        spreads=parts.spreads,
    )


def _levels(groups: pd.DataFrame, term: str, by_vessel: bool) -> Levels:
    """Every level has an effect, even one with no fish in the fit."""
    name, names = level_codes(groups[term])
    vessel, vessels = level_codes(groups["vessel"]) if by_vessel else (0, np.array([""], object))
    level, found = pd.factorize(vessel * len(names) + name, sort=True)
    fish, recovered = (np.bincount(level, groups[count]).astype(int) for count in ("fish", "recovered"))
    return Levels(names[found % len(names)], vessels[found // len(names)], fish, recovered, level)


def _make_up(group_levels: sparse.csc_array, groups: pd.DataFrame, stratum: np.ndarray) -> sparse.csr_array:
    """Covariates of a stratum's intercept, lest a crew be credited with the schools that it met."""
    fish = groups["fish"].to_numpy()
    share = fish / np.maximum(np.bincount(stratum, fish), 1)[stratum]
    return sparse.csr_array(sparse.csr_array((share, (stratum, np.arange(len(fish))))) @ group_levels)


def _length_basis(bases: list[np.ndarray], size_species: np.ndarray, size_fish: np.ndarray) -> np.ndarray:
    """A species with no fish in the fit takes the commonest's intercept, as the prior's would be a rate of 50%."""
    basis, fish = linalg.block_diag(*bases), np.bincount(size_species, size_fish)
    is_unfitted = fish[size_species] == 0
    basis[is_unfitted] = 0
    basis[is_unfitted, sum(own.shape[1] for own in bases[: fish.argmax()])] = 1
    return basis


def _curve(lengths: np.ndarray, fish: np.ndarray, options: ModelOptions) -> Curve:
    if not fish.any():
        return Curve(lengths[:1], np.empty((1, 0)), np.empty(0, bool))
    spline = thin_plate_spline if options.length_term == "smooth" else natural_spline
    return spline(lengths[fish > 0], fish[fish > 0])
