"""init --from: positions, their signs, and the regions and presets that fit them."""

import pytest

from tests.etl.scaffold.drafting import FISH, recoveries, releases
from tunaprep.schemas.tables.tags import RECOVERIES


def test_unsigned_longitudes_are_asked_about_where_both_sides_are_open_sea(draft):
    drafted = draft(tags=releases(Lat=25.75, Lon=168.25))
    assert drafted.asked == {"releases.longitude"}
    assert set(drafted.choose("columns.latitude", "computed.longitude").read()["longitude"]) == {-168.25}


@pytest.mark.parametrize(
    ("latitude", "longitude", "species"),
    [
        (2.25, 155.25, "BET"),  # Micronesia, or the Line Islands
        (2.25, 95.25, "BET"),  # Sumatra, or the Galapagos
        (-2.25, 98.25, "SKJ"),
        (33.25, 137.25, "ALB"),  # Japan, or the grounds off California
        (47.25, 4.75, "Trout"),  # a river in France, or the Bay of Biscay
        (42.75, -74.75, "STB"),  # the Mohawk River, or the coast of Chile
    ],
)
def test_a_hemisphere_that_the_map_cannot_settle_is_a_question(draft, latitude, longitude, species):
    drafted = draft(tags=releases(Lat=latitude, Lon=longitude, Species=species, FL=None, FL_cm=50))
    assert drafted.asked == {"releases.longitude"}


def test_a_file_with_our_own_headers_has_our_signs(draft):
    ours = ["tag_number", "species", "release_date", "latitude", "longitude", "length_cm"]
    assert set(draft(tags=releases(Lat=2.25, Lon=155.25).set_axis(ours, axis=1)).read()["longitude"]) == {155.25}


def test_a_position_and_length_copied_from_the_release_are_not_taken_for_the_recaptures(draft):
    places = {"Lat": [-3.75 - at / 4 for at in range(FISH)], "Lon": [-20.75 - at for at in range(FISH)]}
    drafted = draft(releases=releases(**places), recoveries=recoveries(**places, FL=range(40, 40 + FISH)))
    assert drafted.asked == {"recoveries.longitude"}
    read = drafted.choose("constants.latitude", "constants.longitude").read(RECOVERIES)
    assert read[["latitude", "longitude", "length_cm"]].count().tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("columns", "position"),
    [
        ({"Lat": 40.25, "Lon": 70.5}, (40.25, -70.5)),  # east of Greenwich it is in Tajikistan
        ({"Lat": None, "Lon": None, "Lat S": 12.25, "Lon W": 80.5}, (-12.25, -80.5)),
        ({"Lat": "14 30 N", "Lon": "18 15 O"}, (14.5, -18.25)),
        ({"Lat": 4530.0, "Lon": -315.0}, (45.5, -3.25)),
        ({"Lon": None, "Lat": -3.75, "Long": -20, "LongFrac": [6, 54] * 12}, (-3.75, -20.1)),
        ({"Lat": -1230.0, "Lon": -8015.0}, (-12.5, -80.25)),
        ({"Lat": None, "Lon": None, "LatD": "-0", "LatM": 30, "LonD": -20, "LonM": 15}, (-0.5, -20.25)),
    ],
)
def test_positions_are_put_together(draft, columns, position):
    read = draft(tags=releases(**columns, FL=None, FL_cm=50)).read()
    assert (read["latitude"][0], read["longitude"][0]) == pytest.approx(position)


def test_recoveries_at_the_mirror_image_of_their_releases_are_a_question(draft):
    assert draft(releases=releases(), recoveries=recoveries(Lon=-148.25)).asked == {"recoveries.longitude"}


def test_minutes_that_may_stand_after_the_point_are_a_question(draft):
    drafted = draft(tags=releases(Lat=[f"-3.{10 + 2 * at}" for at in range(FISH)]))
    assert drafted.asked == {"releases.longitude"}


def test_placeholders_are_emptied_but_the_equator_is_not(draft):
    latitudes, longitudes = [0, 0, -999, *[-3.75] * 21], [0, 148.25, -999, *[148.25] * 21]
    read = draft(tags=releases(Lat=latitudes, Lon=longitudes, FL=[999, -9, *range(40, 62)])).read()
    assert read["latitude"][:3].fillna(7).tolist() == [7, 0, 7]
    assert read["length_cm"][:3].fillna(7).tolist() == [7, 7, 40]


@pytest.mark.parametrize(("more", "preset"), [({"Flag": "JP", "Set type": "Free school"}, True), ({}, False)])
def test_a_preset_is_used_only_if_its_fisheries_can_take_the_recoveries(draft, more, preset):
    assessment = draft(releases=releases(), recoveries=recoveries(**more)).settings.assessments["skj"]
    assert (assessment.regions, bool(assessment.preset)) == ("skj-2019", preset)


@pytest.mark.parametrize("open_matter", [{"Tag": None, "Ref": releases()["Tag"]}, {"Lat": None, "Lon": None}])
def test_recoveries_that_wait_for_an_answer_still_keep_an_unsuitable_preset_out(draft, open_matter):
    drafted = draft(releases=releases(), recoveries=recoveries(**open_matter))
    assert drafted.asked
    assert drafted.settings.assessments["skj"].preset is None


def test_a_box_crosses_the_date_line_and_the_bins_hold_large_fish(draft):
    sharks = releases(Species="Blue shark", Lat=-30.75, Lon=[178.5, -172.5] * 12, FL=range(190, 190 + FISH))
    assessment = draft(tags=sharks).settings.assessments["bsh"]
    assert [(box.west, box.east, box.south, box.north) for box in assessment.regions] == [(175, -170, -35, -30)]
    assert assessment.bins.first_cm + assessment.bins.count * assessment.bins.width_cm > 212
