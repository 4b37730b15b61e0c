import json

import pytest
import shapely

from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.settings.assessments import Box
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.settings.regions import built_in_sets, region_parts


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


def regions_at(parts, *positions):
    def holds(polygon, latitude, longitude):
        return any(shapely.contains_xy(polygon, longitude % 360 + turn, latitude) for turn in (0, 360))

    return [next((part.region for part in parts if holds(part.polygon, *at)), None) for at in positions]


def ring(west, east, south, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def feature(region, coordinates, kind="Polygon"):
    return {"type": "Feature", "properties": {"Region": region}, "geometry": {"type": kind, "coordinates": coordinates}}


def from_geojson(project, document):
    text = document if isinstance(document, str) else json.dumps({"type": "FeatureCollection", "features": document})
    (project.root / "r.geojson").write_text(text)
    return region_parts(project, "a", "r.geojson")


# The Bismarck Sea, off Kiritimati, the Celebes Sea, east of Guam, the Coral Sea, off Honshu, and the eastern Pacific.
PLACES = [(-4, 148), (2, -157), (4, 122), (13, 147), (-17, 148), (36, 143), (0, -120)]


@pytest.mark.parametrize(
    ("name", "expected", "square_degrees"),
    [
        ("skj-2014", [5, 3, 4, 2, 5, 1, None], 100 * 40 + 90 * 30),
        ("skj-2019", [6, 8, 5, 4, 6, 2, None], 100 * 40 + 90 * 30),
        ("yft-2014", [8, 4, 7, 3, 9, 1, None], 100 * 30 + 90 * 30 + 70 * 30),
        ("bet-2014", [8, 4, 7, 3, 9, 1, None], 100 * 30 + 90 * 30 + 70 * 30),
        ("bet-2023", [8, 4, 7, 1, 9, 1, None], 100 * 30 + 90 * 30 + 70 * 30),
        ("yft-2023", [3, 4, 2, 1, 5, 1, None], 100 * 30 + 90 * 30 + 70 * 30),
        ("bet-2026", [3, 4, 2, 1, 5, 1, None], 100 * 30 + 90 * 30 + 70 * 30),
    ],
)
def test_a_built_in_set_tiles_its_ocean_and_places_known_waters(project, name, expected, square_degrees):
    parts = region_parts(project, "a", name)
    assert regions_at(parts, *PLACES) == expected
    assert sum(part.polygon.area for part in parts) == square_degrees


@pytest.mark.parametrize(
    ("west", "east", "inside", "outside"),
    [(170, -150, -170, 160), (170, 210, -170, -140), (-10, 10, 5, 20), (350, 10, -5, 180), (-180, 180, 179, None)],
)
def test_a_box_runs_east_over_the_date_line_or_greenwich(project, west, east, inside, outside):
    parts = region_parts(project, "a", [Box(region=1, west=west, east=east, south=0, north=10)])
    assert regions_at(parts, (5, inside), (5, outside) if outside else (11, 0)) == [1, None]


@pytest.mark.parametrize(
    "drawn",
    [
        feature(1, [ring(170, 210, 0, 10)]),
        feature("1", [ring(170, -150, 0, 10)]),
        feature(1.0, [[ring(170, 180, 0, 10)], [ring(-180, -150, 0, 10)]], "MultiPolygon"),
    ],
)
def test_geojson_crosses_the_date_line_however_it_is_drawn(project, drawn):
    assert regions_at(from_geojson(project, [drawn]), (5, 175), (5, -155), (5, -145), (5, 0)) == [1, 1, None, None]


def test_a_hole_beyond_the_date_line_can_hold_another_region(project):
    hole = ring(-170, -160, 2, 8)
    parts = from_geojson(project, [feature(1, [ring(170, -150, 0, 10), hole]), feature(2, [hole])])
    assert regions_at(parts, (5, -175), (5, -165)) == [1, 2]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("{", "not readable as GeoJSON"),
        ([], "there are no features"),
        ([feature(1, [ring(0, 1, 0, 1)]), feature("north", [ring(1, 2, 0, 1)])], 'feature 2: .*"region" property'),
        ([feature(None, [ring(0, 1, 0, 1)])], "feature 1: the region is None"),
        ([feature(1, [0, 0], "Point")], "the geometry is a Point"),
        ([feature(1, [ring(0, 1, 100, 120)])], "a latitude is beyond 90"),
        ([feature(1, [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]])], "Self-intersection"),
        (
            [feature(1, [ring(170, 190, 0, 10)]), feature(2, [ring(-175, -160, 0, 10)])],
            "regions 1 and 2 overlap near latitude 5, longitude 187.5",
        ),
    ],
)
def test_faulty_geojson_is_refused_with_the_file_and_the_feature(project, document, message):
    with pytest.raises(InputError, match=f"r.geojson.*{message}"):
        from_geojson(project, document)


def test_an_unknown_set_is_refused_with_the_known_ones(project):
    with pytest.raises(InputError, match=f"assessments.a.regions is 'skj-1999'.*{', '.join(built_in_sets())}"):
        region_parts(project, "a", "skj-1999")


def test_boxes_that_overlap_across_greenwich_are_refused(project):
    boxes = [Box(region=1, west=-10, east=10, south=0, north=4), Box(region=2, west=0, east=20, south=0, north=4)]
    with pytest.raises(InputError, match=r"assessments\.a\.regions: regions 1 and 2 overlap near latitude 2"):
        region_parts(project, "a", boxes)


def test_a_box_with_no_area_is_refused_with_its_position(project):
    project.settings_file.write_text("assessments.skj.regions = [{region=1, west=0, east=9, south=5, north=-5}]")
    with pytest.raises(InputError, match=r"assessments\.skj\.regions\[1\]: south must be less than north"):
        load_settings(project)
