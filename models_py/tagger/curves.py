"""Bases for the curves of length and experience.

In one dimension a thin-plate regression spline is a natural cubic spline, so both kinds are held in one form:
the basis functions' values at the knots.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from tunaprep.models_py.libraries import linalg

SMOOTH_DIMENSION = 10  # mgcv's default for s(), counting the constant
NATURAL_SPLINE_KNOTS = 5  # R's ns(df = 4)
_MAX_KNOTS = 300


@dataclass(frozen=True)
class Curve:
    knots: np.ndarray  # (knots,)
    at_knots: np.ndarray  # (knots, columns)
    is_penalised: np.ndarray  # (columns,); the roughness is the sum of these columns' squared coefficients

    def basis(self, values: np.ndarray) -> np.ndarray:
        """(values, columns): cubic between the knots, and straight beyond them."""
        if len(self.knots) == 1:
            return np.empty((len(values), 0))
        inside = np.clip(values, self.knots[0], self.knots[-1])
        piece = np.searchsorted(self.knots[1:-1], inside, side="right")
        constant, linear, square, cubic = self._polynomials[:, piece]
        x, beyond = (inside - self.knots[piece])[:, None], (values - inside)[:, None]
        slope = linear + x * (2 * square + 3 * x * cubic)
        return constant + x * (linear + x * (square + x * cubic)) + slope * beyond

    @cached_property
    def _polynomials(self) -> np.ndarray:
        """(powers, pieces, columns), in the distance from each piece's first knot.

        scipy's CubicSpline gives the same, but takes longer to import than a small programme takes to fit.
        """
        widths = np.diff(self.knots)[:, None]
        chords, bends = np.diff(self.at_knots, axis=0) / widths, np.zeros(self.at_knots.shape)
        # The second derivatives are 0 at the ends, and at each inner knot such that the slopes meet.
        before, after = widths[:-1], widths[1:]
        eye = partial(np.eye, len(before))
        bands = before * eye(k=-1) + 2 * (before + after) * eye() + after * eye(k=1)
        bends[1:-1] = np.linalg.solve(bands, 6 * np.diff(chords, axis=0))
        linear = chords - widths * (2 * bends[:-1] + bends[1:]) / 6
        return np.array([self.at_knots[:-1], linear, bends[:-1] / 2, np.diff(bends, axis=0) / (6 * widths)])


def natural_spline(values: np.ndarray, fish: np.ndarray) -> Curve:
    """The span of R's ns(df = 4), with inner knots at the quartiles. values: distinct and sorted; fish: at each."""
    knots = np.unique(np.quantile(np.repeat(values, fish), np.linspace(0, 1, NATURAL_SPLINE_KNOTS)))
    return _centred(Curve(knots, np.eye(len(knots))[:, 1:], np.zeros(len(knots) - 1, bool)), values, fish)


def thin_plate_spline(values: np.ndarray, fish: np.ndarray) -> Curve:
    """A straight line, and the leading eigenvectors of the kernel |x - x'|^3 under its side conditions."""
    if len(values) < 3:
        return _centred(Curve(values, np.eye(len(values))[:, 1:], np.zeros(len(values) - 1, bool)), values, fish)
    knots = values[np.unique(np.linspace(0, len(values) - 1, _MAX_KNOTS).round().astype(int))]
    line = (knots - knots.mean()) / knots.std()
    strengths, vectors = linalg.eigh(np.abs(line[:, None] - line) ** 3)
    leading = np.argsort(-np.abs(strengths))[:SMOOTH_DIMENSION]
    strengths, vectors = strengths[leading], vectors[:, leading]
    allowed = linalg.null_space(np.stack([np.ones_like(line), line]) @ vectors)
    roughness, rotation = linalg.eigh(allowed.T @ (strengths[:, None] * allowed))
    is_resolved = roughness > 1e-13 * roughness.max()  # knots that nearly coincide add only rounding error
    wiggles = (vectors * strengths) @ allowed @ rotation[:, is_resolved] / np.sqrt(roughness[is_resolved])
    at_knots = np.column_stack([line, wiggles / wiggles.std(axis=0).max()])
    return _centred(Curve(knots, at_knots, np.arange(at_knots.shape[1]) > 0), values, fish)


def _centred(curve: Curve, values: np.ndarray, fish: np.ndarray) -> Curve:
    return replace(curve, at_knots=curve.at_knots - fish @ curve.basis(values) / fish.sum())
