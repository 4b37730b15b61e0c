"""init --from: headers, dates, lengths, tags and codes. Nothing doubtful is taken for granted."""

from datetime import timedelta

import pytest

from tests.etl.scaffold.drafting import FISH, LATER, recoveries, releases
from tunaprep.etl.scaffold.matching import suggest_columns
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES


@pytest.mark.parametrize(
    ("header", "table", "column"),
    [
        ("RC_LAT", RECOVERIES, "latitude"),
        ("lon_rel", RELEASES, "longitude"),
        ("FechaRecaptura", RECOVERIES, "recovery_date"),
        ("TagID", RELEASES, "tag_number"),
        ("FL_mm", RELEASES, "length_cm"),
        ("relonx", RELEASES, "longitude"),
        ("Date de d\u00e9couverte", RECOVERIES, "found_date"),
        ("RC_LAT", RELEASES, None),
        ("DateReported", RECOVERIES, None),
        ("TagColour", RELEASES, None),
        ("LenType", RELEASES, None),
    ],
)
def test_a_header_is_matched_by_its_words(header, table, column):
    assert suggest_columns(table, [header]) == ({column: [header]} if column else {})


@pytest.mark.parametrize("header", ["FechaHallazgo", "Date reported", "Return date", "Date xyz"])
def test_no_other_date_is_taken_for_the_date_of_recapture(draft, header):
    drafted = draft(releases=releases(), recoveries=recoveries(**{"Date": None, header: LATER}))
    assert drafted.asked == {"recoveries.recovery_date"}


def test_a_date_of_recovery_beside_a_date_of_catch_is_a_question(draft):
    both = recoveries(Date=None, CatchDate=LATER, RecoveryDate=[day + timedelta(30) for day in LATER])
    assert draft(releases=releases(), recoveries=both).asked == {"recoveries.recovery_date"}


@pytest.mark.parametrize(
    ("columns", "first_cm"),
    [
        ({"FL": range(400, 400 + FISH)}, 40),
        ({"FL": None, "Length (in)": 20}, 50.8),
        ({"FL": [500, *[50] * 23], "Len unit": ["mm", *["cm"] * 23]}, 50),
    ],
)
def test_lengths_come_out_in_cm(draft, columns, first_cm):
    assert draft(tags=releases(**columns)).read()["length_cm"][0] == pytest.approx(first_cm)


@pytest.mark.parametrize(
    "columns",
    [
        {"Species": "XYZ"},  # 50 of an unknown fish
        {"Species": "YFT", "Lat": 36.75, "Lon": -74.25},  # anglers there measure in inches
        {"FL": None, "FL_cm": range(400, 400 + FISH)},
        {"FL": [50, 500] * 12},
        {"Species": "BFT", "FL": 285},  # giants in cm, or juveniles in mm
    ],
)
def test_a_doubtful_unit_is_a_question(draft, columns):
    assert draft(tags=releases(**columns)).asked == {"releases.length_unit"}


def test_tags_that_are_written_otherwise_on_recovery_are_a_question(draft):
    bare = recoveries(Tag=list(range(100, 100 + FISH)))
    assert draft(releases=releases(), recoveries=bare).asked == {"recoveries.tag_matches"}


def test_the_french_albacore_is_a_question_where_nothing_settles_it(draft):
    drafted = draft(tags=releases(Species=None, Espèce="Albacore", FL=None, FL_cm=60))
    assert drafted.asked == {"releases.species"}


def test_a_letter_for_a_gear_is_not_taken_for_a_tuna_gear_in_another_fishery(draft):
    cod = releases(Species="Atlantic cod", FL=None, FL_cm=60)
    assert draft(releases=cod, recoveries=recoveries(Gear="P")).asked == {"recoveries.gear"}


def test_a_flag_that_is_no_vessels_flag_is_left_unread(draft):
    drafted = draft(releases=releases(), recoveries=recoveries(Flag=[1, 2] * 12))
    assert drafted.read(RECOVERIES)["flag"].count() == 0


@pytest.mark.parametrize(("header", "codes"), [("gr_id", ["S", "P"]), ("Source", ["Purse seine", "Baitboat"])])
def test_no_constant_stands_in_for_a_column_that_reads_as_gears(draft, header, codes):
    drafted = draft(releases=releases(), recoveries=recoveries(Gear=None, **{header: codes * 12}))
    assert drafted.asked == {"recoveries.gear"}
    assert drafted.choose("columns.gear").settings.inputs["recoveries"].columns["gear"] == header


def test_a_files_name_gives_no_species_where_a_column_reads_as_species(draft):
    fish = releases(Species=None, Class=["SKJ", "YFT"] * 12)
    assert "releases.species" in draft(skipjack_releases=fish).asked


def test_row_numbers_that_overlap_are_not_taken_for_tags(draft):
    drafted = draft(releases=releases(tag_rel_id=range(1, 25)), recoveries=recoveries(tag_recov_id=range(2, 26)))
    assert drafted.read(RECOVERIES)["tag_number"][0] == "A100"


def test_the_circumstances_of_a_recovery_are_kept_apart_from_its_recapture(draft):
    found = [day + timedelta(30) for day in LATER]
    more = {"Date found": found, "Best date": LATER, "Best lat": -3.5, "Best lon": 148.5, "Date reliability": 2}
    options = draft(releases=releases(), recoveries=recoveries(**more, Well="3P")).settings.inputs["recoveries"]
    expected = {"recovery_date": "Date", "found_date": "Date found", "best_date": "Best date", "well": "Well"}
    expected |= {"latitude": "Lat", "best_latitude": "Best lat", "date_reliability": "Date reliability"}
    assert expected.items() <= options.columns.items()
