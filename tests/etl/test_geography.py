import numpy as np
import pytest
import shapely

from tunaprep.etl.geography import CELLS_PER_DEGREE, coastlines, inland_runs
from tunaprep.etl.settings.quality import QualitySettings

TOLERANCE_KM = QualitySettings().coastal_tolerance_km
PORTS_AND_ISLANDS = {
    "Bangkok": (13.70, 100.57),
    "General Santos": (6.11, 125.17),
    "Yaizu": (34.87, 138.32),
    "Pago Pago": (-14.27, -170.70),
    "Majuro": (7.09, 171.38),
    "Tarawa": (1.36, 172.93),
    "Funafuti": (-8.52, 179.20),
    "Pohnpei": (6.88, 158.23),
    "Noro": (-8.22, 157.20),
    "Honiara": (-9.43, 159.96),
    "Rabaul": (-4.20, 152.18),
    "Lae": (-6.73, 147.00),
    "Suva": (-18.13, 178.42),
    "Kiritimati": (1.87, -157.43),
    "Manta": (-0.95, -80.73),
    "Guayaquil": (-2.28, -79.91),
    "Abidjan": (5.31, -4.01),
}
INLAND = {
    "Alice Springs": (-23.70, 133.88),
    "Mount Hagen": (-5.86, 144.23),
    "Lake Victoria": (-1.0, 33.0),
    "Gao, on the prime meridian": (16.27, -0.04),
    "Manaus": (-3.1, -60.0),
}


def is_inland(latitude, longitude, tolerance_km=TOLERANCE_KM):
    row, column = int((latitude + 90) * CELLS_PER_DEGREE), int(longitude % 360 * CELLS_PER_DEGREE)
    cell = row * 360 * CELLS_PER_DEGREE + column
    first, last = inland_runs(tolerance_km).T
    return bool(np.any((first <= cell) & (cell <= last)))


def test_ports_and_small_islands_are_not_on_land():
    assert [name for name, position in PORTS_AND_ISLANDS.items() if is_inland(*position)] == []


def test_interiors_and_lakes_are_on_land():
    assert [name for name, position in INLAND.items() if not is_inland(*position)] == []


def test_the_middle_of_viti_levu_is_land_without_the_tolerance():
    assert is_inland(-17.8, 178.0, 0)
    assert not is_inland(-17.8, 178.0, 60)


@pytest.mark.parametrize("resolution", ["crude", "low"])
def test_coastlines_enclose_land_and_not_sea(resolution):
    polygons = [shapely.Polygon(ring) for ring in coastlines(resolution, min_area_km2=10_000)]
    for latitude, longitude in INLAND.values():
        assert shapely.contains_xy(polygons, longitude, latitude).any()
    assert not shapely.contains_xy(polygons, 160, 0).any()
