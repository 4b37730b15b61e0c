"""Maps in plain longitude and latitude, centred on the data, so that the Pacific is not cut at 180 degrees."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice
from typing import Any, Self

import numpy as np
import shapely
from markupsafe import Markup

from tunaprep.etl.geography import coastlines
from tunaprep.etl.report.charts import svg
from tunaprep.etl.report.charts.svg import Point, element

_WIDTHS = {"third": 350, "half": 535, "full": 1090}
_LEFT, _TOP, _BOTTOM, _RIGHT = 40, 24, 22, 14  # pixels
_MOST_HEIGHT_OVER_WIDTH = 0.5
_MARGIN_DEGREES = 4
_STRAY_SHARE = 0.005  # of the records, at each edge, that may lie off the map


@dataclass(frozen=True)
class Window:
    """Longitudes are counted on from west, so east may pass 360."""

    west: float
    east: float
    south: float
    north: float

    @classmethod
    def around(cls, cells: Sequence[Sequence[float]], corners: Sequence[Point] = ()) -> Self:
        """All of the corners, and all but the strays among the cells, which are longitude, latitude and weight."""
        longitude, latitude, weight = np.array(cells or [(*corner, 1) for corner in corners], float).T
        centre = np.degrees(np.angle(np.sum(weight * np.exp(1j * np.radians(longitude))))) % 360
        ends = [_STRAY_SHARE, 1 - _STRAY_SHARE]
        west, east = np.quantile(_near(longitude, centre), ends, weights=weight, method="inverted_cdf")
        south, north = np.quantile(latitude, ends, weights=weight, method="inverted_cdf")
        for x, y in corners:
            west, east = min(west, _near(x, centre)), max(east, _near(x, centre))
            south, north = min(south, y), max(north, y)
        south, north = max(south - _MARGIN_DEGREES, -90), min(north + _MARGIN_DEGREES, 90)
        reach = min(max(east - west + 2 * _MARGIN_DEGREES, (north - south) / _MOST_HEIGHT_OVER_WIDTH), 360) / 2
        return cls(float((west + east) / 2 - reach), float((west + east) / 2 + reach), float(south), float(north))

    def unwrapped(self, longitude: Any) -> Any:
        return _near(longitude, (self.west + self.east) / 2)

    def holds(self, longitude: Any, latitude: Any) -> Any:
        """Of one position or of arrays of them."""
        along = self.unwrapped(longitude)
        return (self.west <= along) & (along <= self.east) & (self.south <= latitude) & (latitude <= self.north)


def _near(longitude: Any, centre: float) -> Any:
    """The same meridian, within 180 degrees of the centre."""
    return (longitude - centre + 180) % 360 + centre - 180


class Map:
    def __init__(self, title: str, window: Window, size: str = "full") -> None:
        self._title, self._window, self._size = title, window, size
        self._pixels_per_degree = (_WIDTHS[size] - _LEFT - _RIGHT) / (window.east - window.west)
        self._under_land: list[Markup] = []
        self._over_land: list[Markup] = []

    def _place(self, longitude: Any, latitude: Any) -> tuple[Any, Any]:
        """In pixels, of one position or of arrays of them."""
        scale = self._pixels_per_degree
        return _LEFT + (longitude - self._window.west) * scale, _TOP + (self._window.north - latitude) * scale

    def _placed(self, positions: Iterable[Point]) -> list[Point]:
        longitudes, latitudes = np.array([*positions], float).reshape(-1, 2).T
        x, y = self._place(self._window.unwrapped(longitudes), latitudes)
        shown = self._window.holds(longitudes, latitudes)
        return list(zip(x[shown].tolist(), y[shown].tolist(), strict=True))

    def dots(self, positions: Iterable[Point], colour: str, diameter: float) -> None:
        self._over_land.append(svg.dots(self._placed(positions), colour, diameter))

    def cells(self, centres: Iterable[Point], colour: str) -> None:
        """One-degree squares of sea."""
        side = self._pixels_per_degree
        strokes = "".join(f"M{x - side / 2:.1f} {y:.1f}h{side + 0.3:.1f}" for x, y in self._placed(centres))
        self._under_land.append(element("path", d=strokes, stroke=colour, stroke_width=side + 0.3))

    def region(self, label: str, shape: Any) -> None:
        """The shape is a shapely polygon, or several, in degrees."""
        shown = shapely.union_all(_in_window(np.array([shape]), self._window))
        if shown.area:
            x, y = self._place(*_label_position(shown, 13 / self._pixels_per_degree))
            self._over_land.append(element("path", d=self._outline(shown), class_="region"))
            self._over_land.append(element("text", label, x=x, y=y + 5, class_="region-name"))

    def _outline(self, shapes: Any) -> str:
        rings = shapely.get_rings(shapely.get_parts(shapes))
        points = iter(np.column_stack(self._place(*shapely.get_coordinates(rings).T)).tolist())
        return "".join(svg.path(islice(points, count)) for count in shapely.get_num_coordinates(rings))

    def _graticule(self) -> Iterator[Markup]:
        window = self._window
        step = next((step for step in (1, 2, 5, 10, 20, 30) if step * self._pixels_per_degree >= 48), 60)
        lines = []
        for meridian in range(int(np.ceil(window.west / step)) * step, int(window.east // 1) + 1, step):
            lines.append([self._place(meridian, window.north), (foot := self._place(meridian, window.south))])
            yield element("text", _degrees(_near(meridian, 0), "EW"), x=foot[0], y=foot[1] + 15, class_="x")
        step = min(step, 20) if self._size != "full" else step
        for parallel in range(int(np.ceil(window.south / step)) * step, int(window.north // 1) + 1, step):
            lines.append([(start := self._place(window.west, parallel)), self._place(window.east, parallel)])
            yield element("text", _degrees(parallel, "NS"), x=start[0] - 5, y=start[1] + 4, class_="y")
        yield element("path", d="".join(map(svg.path, lines)), class_="graticule")

    def draw(self) -> Markup:
        right, bottom = self._place(self._window.east, self._window.south)
        frame = {"x": _LEFT, "y": _TOP, "width": right - _LEFT, "height": bottom - _TOP}
        content = [
            element("text", self._title, x=_LEFT, y=15, class_="title"),
            element("rect", class_="sea", **frame),
            *self._graticule(),
            *self._under_land,
            element("path", d=self._outline(_land(self._window, 1 / self._pixels_per_degree)), class_="land"),
            *self._over_land,
            element("rect", class_="frame", **frame),
        ]
        return svg.picture(f"Map: {self._title}", _WIDTHS[self._size], bottom + _BOTTOM, content, self._size)


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):.0f}\N{DEGREE SIGN}{'' if value % 180 == 0 else sides[int(value < 0)]}"


def _label_position(shape: Any, inset_degrees: float) -> Point:
    """Just inside the north-east corner, where it hides the least."""
    inner = shape.buffer(-inset_degrees, join_style="mitre")
    candidates = shapely.get_coordinates(shape.representative_point() if inner.is_empty else inner)
    x, y = candidates[candidates.sum(axis=1).argmax()]
    return x, y


def _in_window(shapes: Any, window: Window) -> Any:
    """The parts of the shapes that the window shows, on whichever turn of the globe they were given."""
    west, _, east, _ = shapely.bounds(shapes).T
    turns = [
        shapely.transform(
            shapes[(west + by <= window.east) & (east + by >= window.west)], lambda at, by=by: at + np.array([by, 0])
        )
        for by in (-720, -360, 0, 360, 720)
    ]
    clipped = shapely.clip_by_rect(np.concatenate(turns), window.west, window.south, window.east, window.north)
    return clipped[~shapely.is_empty(clipped)]


@cache
def _world() -> Any:
    rings = [ring for ring in coastlines("low", min_area_km2=60) if len(ring) > 3]
    owners = np.repeat(np.arange(len(rings)), list(map(len, rings)))
    return shapely.polygons(shapely.linearrings(np.concatenate(rings), indices=owners))


@lru_cache(maxsize=8)
def _land(window: Window, degrees_per_pixel: float) -> Any:
    shown = _in_window(_world(), window)
    shown = shown[shapely.area(shown) > (degrees_per_pixel / 2) ** 2]
    return shapely.simplify(shown, 0.6 * degrees_per_pixel)
