"""A smooth surface of position, and the area over which it is supported."""

from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from tunaprep.models_py.arrays import Floats, Integers
from tunaprep.models_py.distinct import distinct_values
from tunaprep.models_py.errors import CannotFitError
from tunaprep.models_py.libraries import distance, linalg, sparse_linalg

_MOST_KNOTS = 1000
_BLOCK = 1000


class Surface:
    """The thin-plate regression spline of Wood (2003), unpenalised: mgcv's s(x, y, k = df + 1, fx = TRUE).

    Positions are (n, 2) arrays of longitude and latitude. The basis leaves out the constant.
    """

    def __init__(self, positions: Floats, df: int) -> None:
        distinct = np.unique(positions, axis=0)
        self._knots = distinct[np.linspace(0, len(distinct) - 1, min(len(distinct), _MOST_KNOTS)).round().astype(int)]
        self._centre = self._knots.mean(axis=0)
        plane = self._plane(self._knots)
        if len(self._knots) <= df + 1 or np.linalg.matrix_rank(plane, rtol=1e-9) < 3:
            raise CannotFitError(f"{len(distinct)} positions cannot support a surface with {df} degrees of freedom")
        radial = self._radial(self._knots)
        start = np.cos(np.arange(len(radial)))  # fixed, so that the result is repeatable
        _, leading = sparse_linalg.eigsh(radial, k=df + 1, which="LM", v0=start)
        self._bends = leading @ linalg.null_space(plane.T @ leading)
        self._roughness = self._bends.T @ radial @ self._bends
        # Orthonormal at the knots, so that one tolerance finds aliasing in these columns and in indicators alike.
        triangle = np.linalg.qr(np.hstack([plane, radial @ self._bends]), mode="r")
        self._rotation = np.linalg.inv(triangle)[:, 1:] * np.sqrt(len(self._knots))

    def basis(self, positions: Floats) -> Floats:
        values, row = self._values(positions)
        return (values @ self._rotation)[row]

    def random_effects(self, positions: Floats) -> tuple[Floats, Floats]:
        """The plane's two columns, and the bends' in a form whose penalty is their coefficients' sum of squares."""
        values, row = self._values(positions)
        slopes, bends = values[:, 1:3] / np.sqrt(self._knots.var(axis=0).sum()), values[:, 3:] - self._mean_bends
        return slopes[row], (bends @ self._to_random_effects)[row]

    @cached_property
    def _mean_bends(self) -> Floats:
        return self._values(self._knots)[0][:, 3:].mean(axis=0)

    @cached_property
    def _to_random_effects(self) -> Floats:
        """Scaled so that coefficients of unit variance make a surface of unit variance."""
        whitening = np.linalg.inv(np.linalg.cholesky(self._roughness)).T
        return whitening / np.sqrt((self._values(self._knots)[0][:, 3:] @ whitening).var(axis=0).sum())

    def _values(self, positions: Floats) -> tuple[Floats, Integers]:
        """The plane and the bends at each distinct position, and which of those each position is."""
        distinct, row = _distinct(positions)
        blocks = np.array_split(distinct, 1 + len(distinct) // _BLOCK)
        return np.vstack([np.hstack([self._plane(part), self._radial(part) @ self._bends]) for part in blocks]), row

    def _plane(self, positions: Floats) -> Floats:
        return np.column_stack([np.ones(len(positions)), positions - self._centre])

    def _radial(self, positions: Floats) -> Floats:
        squared = distance.cdist(positions, self._knots, "sqeuclidean")
        return squared * np.log(np.maximum(squared, np.finfo(float).tiny))


def is_supported(positions: Floats, sampled: Floats, margin_degrees: float) -> NDArray[np.bool_]:
    """Whether each position lies within the margin of the convex hull of the sampled ones."""
    hull, (distinct, row) = shapely.multipoints(sampled).convex_hull, _distinct(positions)
    return shapely.intersects_xy(hull.buffer(margin_degrees) if margin_degrees else hull, *distinct.T)[row]


def nearest_supported(positions: Floats, sampled: Floats, margin_degrees: float) -> Floats:
    """The positions, with any beyond the margin of the sampled ones' convex hull moved to the nearest point within."""
    area = shapely.multipoints(sampled).convex_hull.buffer(margin_degrees)
    moved, row = _distinct(positions)
    is_outside = ~shapely.intersects_xy(area, *moved.T)
    lines = shapely.shortest_line(area, shapely.points(moved[is_outside]))
    moved[is_outside] = shapely.get_coordinates(lines)[::2]
    return moved[row]


def _distinct(positions: Floats) -> tuple[Floats, Integers]:
    """The distinct positions, and which of them each position is."""
    one_of_each, row = distinct_values(positions @ np.array([1, 1j]))
    return positions[one_of_each].astype(float), row
