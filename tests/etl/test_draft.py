"""init --from: what is drafted, what is asked, and that nothing doubtful is taken for granted."""

import re
import tomllib
from datetime import date, timedelta

import pandas as pd
import pytest

from benchmarks.draft_exports import write_export
from benchmarks.draft_settings import score
from tests.support import SHARED, needs_shared, query, refreshed, tunaprep
from tunaprep.etl.project import Project
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.scaffold.matching import suggest_columns
from tunaprep.etl.settings.inputs import open_questions
from tunaprep.etl.settings.load import load_settings
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

FISH = 24
DAYS = [date(2016, 3, 1) + timedelta(3 * at) for at in range(FISH)]
LATER = [day + timedelta(100) for day in DAYS]


def releases(**changed):
    """Skipjack in the Bismarck Sea. A column given as None is left out."""
    columns = {
        "Tag": [f"A{100 + at}" for at in range(FISH)],
        "Species": "SKJ",
        "RelDate": DAYS,
        "Lat": -3.75,
        "Lon": 148.25,
        "FL": [40 + at for at in range(FISH)],
    }
    return pd.DataFrame({header: values for header, values in (columns | changed).items() if values is not None})


def recoveries(**changed):
    return releases(**{"Species": None, "RelDate": None, "FL": None, "Date": LATER, "Gear": "PS"} | changed)[:8]


def of_first_six(values, gap=""):
    values = values if isinstance(values, list) else [values] * 6
    return [*values[:6], *[gap] * (FISH - 6)]


class Drafted:
    def __init__(self, folder, files):
        for name, content in files.items():
            path = folder / (name if "." in name else f"{name}.csv")
            text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        self.project = Project(folder / "project")
        self.outcome = tunaprep("init", self.project.root, "--from", folder / "*.*")
        assert self.outcome.status == 0, self.outcome.err

    @property
    def settings(self):
        return load_settings(self.project)

    @property
    def asked(self):
        return {key.replace("inputs.", "").replace(".undecided", "") for key in open_questions(self.settings.inputs)}

    def choose(self, *patterns):
        text = self.project.settings_file.read_text(encoding="utf-8")
        for pattern in patterns:
            text, count = re.subn(f"^#({pattern})", r"\1", text, count=1, flags=re.MULTILINE)
            assert count, text
        self.project.settings_file.write_text(text, encoding="utf-8")
        return self

    def read(self, table=RELEASES):
        assert self.asked == set()
        return read_inputs(self.project, self.settings)[table]


@pytest.fixture
def draft(tmp_path):
    return lambda **files: Drafted(tmp_path, files)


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


@pytest.mark.parametrize("layout", ["french", "west_as_positive", "yearly", "sharks", "cantabrian"])
def test_a_simulated_export_is_read_back_as_it_was_made(layout, tmp_path):
    assert set(score(*write_export(layout, tmp_path / "given"), tmp_path / "project", {}).values()) == {"right"}


def test_a_question_stops_the_refresh_until_a_line_below_it_is_chosen(draft):
    drafted = draft(tags=releases(RelDate=[f"0{1 + at % 9}/03/2016" for at in range(FISH)]))
    assert drafted.asked == {"releases.date_order"}
    assert "Left to decide" in drafted.outcome.out
    stopped = tunaprep("refresh", "--project", drafted.project.root)
    assert (stopped.status, "inputs.releases.undecided.date_order" in stopped.err) == (2, True)
    assert drafted.choose('date_order = "month-first"').read()["release_date"][1] == pd.Timestamp("2016-02-03")


@pytest.mark.parametrize("header", ["FechaHallazgo", "Date reported", "Return date", "Date xyz"])
def test_no_other_date_is_taken_for_the_date_of_recapture(draft, header):
    drafted = draft(releases=releases(), recoveries=recoveries(**{"Date": None, header: LATER}))
    assert drafted.asked == {"recoveries.recovery_date"}


def test_a_date_of_recovery_beside_a_date_of_catch_is_a_question(draft):
    both = recoveries(Date=None, CatchDate=LATER, RecoveryDate=[day + timedelta(30) for day in LATER])
    assert draft(releases=releases(), recoveries=both).asked == {"recoveries.recovery_date"}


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


def test_one_letter_names_each_end_of_a_row(draft):
    first = {"TDATE": DAYS, "TLATDEG": -3, "TLATMIN": 45, "TLONGDEG": 148, "TLONGMIN": 15, "TLENIN": 20}
    last = {"RDATE": LATER, "RLATDEG": -2, "RLATMIN": 30, "RLONGDEG": 149, "RLONGMIN": 45, "RLENIN": 25}
    columns = first | {name: of_first_six(values) for name, values in last.items()}
    drafted = draft(tags=releases(RelDate=None, Lat=None, Lon=None, FL=None, **columns))
    names = ["latitude", "longitude", "length_cm"]
    assert drafted.read().loc[0, names].tolist() == pytest.approx([-3.75, 148.25, 50.8])
    assert drafted.read(RECOVERIES).loc[0, names].tolist() == pytest.approx([-2.5, 149.75, 63.5])


def test_a_position_and_length_copied_from_the_release_are_not_taken_for_the_recaptures(draft):
    places = {"Lat": [-3.75 - at / 4 for at in range(FISH)], "Lon": [-20.75 - at for at in range(FISH)]}
    drafted = draft(releases=releases(**places), recoveries=recoveries(**places, FL=range(40, 40 + FISH)))
    assert drafted.asked == {"recoveries.longitude"}
    read = drafted.choose("constants.latitude", "constants.longitude").read(RECOVERIES)
    assert read[["latitude", "longitude", "length_cm"]].count().tolist() == [0, 0, 0]


@pytest.mark.parametrize(("header", "asked"), [("Number released", 1), ("Last tag", 1), ("Release number", 0)])
def test_rows_that_may_be_batches_are_a_question(draft, header, asked):
    assert list(draft(tags=releases(**{header: range(500, 500 + FISH)})).asked) == ["releases.batches"] * asked


def test_a_file_whose_fish_another_repeats_with_their_recaptures_is_the_releases(draft):
    both = releases(RecDate=LATER, RecLat=-2.75, RecLon=149.5)[:8]
    drafted = draft(a=releases(RelDate=None, Date=DAYS), b=both)
    assert (len(drafted.read()), len(drafted.read(RECOVERIES))) == (FISH, 8)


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


def test_a_file_of_recovered_fish_alone_is_not_passed_off_as_the_releases(draft):
    both = releases(RecDate=LATER, RecLat=-2.75, RecLon=149.5)
    assert draft(tags=both).asked == {"releases.all_recovered"}


def test_repeated_headers_under_two_titles_are_told_apart(draft):
    rows = releases(a=of_first_six(LATER), b=of_first_six(-2.75), c=of_first_six(149.5), d=of_first_six("LL"))
    text = ",,Release,,,,Recapture,,,\nTag,Species,Date,Lat,Lon,FL,Date,Lat,Lon,Gear\n"
    drafted = draft(tags=text + rows.to_csv(index=False, header=False))
    assert set(drafted.read()["latitude"]) == {-3.75}
    assert drafted.read(RECOVERIES)["latitude"].tolist() == [-2.75] * 6


@pytest.mark.parametrize(("start", "end"), [(".x", ".y"), ("Out", "In")])
def test_a_word_on_a_date_and_both_coordinates_names_an_end(draft, start, end):
    first = {"Date": DAYS, "Lat": -3.75, "Lon": 148.25, "Size": 45}
    last = {"Date": LATER, "Lat": -2.75, "Lon": 149.5, "Size": 50}
    columns = {name + start: values for name, values in first.items()}
    columns |= {name + end: of_first_six(values) for name, values in last.items()}
    drafted = draft(releases=releases(RelDate=None, Lat=None, Lon=None, FL=None, **columns))
    assert drafted.read()[["latitude", "length_cm"]].drop_duplicates().to_numpy().tolist() == [[-3.75, 45]]
    assert drafted.read(RECOVERIES)[["latitude", "length_cm"]].to_numpy().tolist() == [[-2.75, 50]] * 6


def test_rows_of_events_with_dates_in_parts_are_two_tables(draft):
    rows = pd.concat([releases(RelDate=None, Date=DAYS, Type="Release"), recoveries(Type="Recapture")])
    days = pd.to_datetime(rows.pop("Date")).dt
    drafted = draft(events=rows.assign(Year=days.strftime("%y"), Month=days.month, Day=days.day))
    assert drafted.read()["release_date"].dt.date.tolist() == DAYS
    assert drafted.read(RECOVERIES)["recovery_date"].dt.date.tolist() == LATER[:8]


def test_later_rows_of_a_tag_that_nothing_explains_are_a_question(draft):
    rows = pd.concat([releases(), releases(RelDate=LATER)[:8]])
    assert draft(tags=rows).asked == {"releases.drop"}


def test_a_file_that_could_be_either_table_is_written_only_as_comments(draft):
    drafted = draft(data=releases(RelDate=None, Date=DAYS))
    assert drafted.asked == {"releases.inputs/data.csv"}
    assert drafted.settings.inputs["releases"].sources == []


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


@pytest.mark.parametrize(("more", "preset"), [({"Flag": "JP", "Set type": "Free school"}, True), ({}, False)])
def test_a_preset_is_used_only_if_its_fisheries_can_take_the_recoveries(draft, more, preset):
    assessment = draft(releases=releases(), recoveries=recoveries(**more)).settings.assessments["skj"]
    assert (assessment.regions, bool(assessment.preset)) == ("skj-2019", preset)


@pytest.mark.parametrize("open_matter", [{"Tag": None, "Ref": releases()["Tag"]}, {"Lat": None, "Lon": None}])
def test_recoveries_that_wait_for_an_answer_still_keep_an_unsuitable_preset_out(draft, open_matter):
    drafted = draft(releases=releases(), recoveries=recoveries(**open_matter))
    assert drafted.asked
    assert drafted.settings.assessments["skj"].preset is None


@pytest.mark.parametrize(("header", "codes"), [("gr_id", ["S", "P"]), ("Source", ["Purse seine", "Baitboat"])])
def test_no_constant_stands_in_for_a_column_that_reads_as_gears(draft, header, codes):
    drafted = draft(releases=releases(), recoveries=recoveries(Gear=None, **{header: codes * 12}))
    assert drafted.asked == {"recoveries.gear"}
    assert drafted.choose("columns.gear").settings.inputs["recoveries"].columns["gear"] == header


@pytest.mark.parametrize(("name", "day"), [("recaptures", "Date"), ("export", "Recapture date")])
def test_recoveries_whose_tag_has_another_header_are_not_taken_for_logbooks(draft, name, day):
    caught = recoveries(**{"Tag": None, "ID": releases()["Tag"], "Vessel": "LUNA", "Date": None, day: LATER})
    drafted = draft(releases=releases(), **{name: caught})
    assert (set(drafted.settings.inputs), drafted.asked) == ({"releases", "recoveries"}, {"recoveries.tag_number"})


def test_a_files_name_gives_no_species_where_a_column_reads_as_species(draft):
    fish = releases(Species=None, Class=["SKJ", "YFT"] * 12)
    assert "releases.species" in draft(skipjack_releases=fish).asked


def test_row_numbers_that_overlap_are_not_taken_for_tags(draft):
    drafted = draft(releases=releases(tag_rel_id=range(1, 25)), recoveries=recoveries(tag_recov_id=range(2, 26)))
    assert drafted.read(RECOVERIES)["tag_number"][0] == "A100"


@pytest.mark.parametrize(
    ("second", "asked"),
    [("2015,2,JP,1.5,151.5", True), ("2015,5,JP,1.5,151.5", False), ("2015,2,KR,1.5,151.5", False)],
)
def test_two_files_of_the_same_catch_are_a_question_and_a_warning(draft, second, asked):
    header = "year,{},flag,latitude,longitude,skj_t,yft_t,bet_t\n"
    drafted = draft(
        coarse=header.format("quarter") + "2015,1,JP,2.5,152.5,9,2,1\n",
        fine=header.format("month") + f"{second},9,2,1\n",
    )
    assert any(key.endswith("overlap") for key in drafted.asked) == asked
    assert ("would be added" in " ".join(tunaprep("check", "--project", drafted.project.root).out.split())) == asked


def test_a_box_crosses_the_date_line_and_the_bins_hold_large_fish(draft):
    sharks = releases(Species="Blue shark", Lat=-30.75, Lon=[178.5, -172.5] * 12, FL=range(190, 190 + FISH))
    assessment = draft(tags=sharks).settings.assessments["bsh"]
    assert [(box.west, box.east, box.south, box.north) for box in assessment.regions] == [(175, -170, -35, -30)]
    assert assessment.bins.first_cm + assessment.bins.count * assessment.bins.width_cm > 212


def test_yearly_files_that_are_alike_get_one_pattern(draft):
    drafted = draft(rel_2015=releases()[:12], rel_2016=releases()[12:], rec=recoveries())
    assert drafted.settings.inputs["releases"].path == "inputs/rel_*.csv"
    assert len(drafted.read()) == FISH


def test_other_tables_are_known_by_their_columns(draft):
    sets = "SetID,TripID,Date,Lat,Lon,Association,Catch (t)\nS1,T1,2015-03-14,-1.5,160.5,Log,20\n"
    fish = "SetID,Sample type,Species,Length\nS1,grab,Listao,48\nS1,grab,Rabil,60\n"
    logbook = "Vessel,Date,Lat,Lon,Gear,Well,Unloading date\nALBA,2015-03-14,-1.5,160.5,PS,3P,2015-04-01\n"
    inputs = draft(a=sets, b=fish, c=logbook).settings.inputs
    assert {name: options.path[7] for name, options in inputs.items()} == {
        "observer_sets": "a",
        "length_samples": "b",
        "logbook_sets": "c",
    }


def test_the_circumstances_of_a_recovery_are_kept_apart_from_its_recapture(draft):
    found = [day + timedelta(30) for day in LATER]
    more = {"Date found": found, "Best date": LATER, "Best lat": -3.5, "Best lon": 148.5, "Date reliability": 2}
    options = draft(releases=releases(), recoveries=recoveries(**more, Well="3P")).settings.inputs["recoveries"]
    expected = {"recovery_date": "Date", "found_date": "Date found", "best_date": "Best date", "well": "Well"}
    expected |= {"latitude": "Lat", "best_latitude": "Best lat", "date_reliability": "Date reliability"}
    assert expected.items() <= options.columns.items()


def test_odd_text_stays_text_in_the_settings(draft):
    header = "Lon \"W\" ''' \\"
    drafted = draft(
        **{
            "ta[g]s.csv": releases(
                **{"Lon": None, header: 20.5, "Lat": -3.75, "Species": 'a"b\nc = 1'}, FL=None, FL_cm=50
            )
        }
    )
    assert set(drafted.read()["longitude"]) == {-20.5}
    tomllib.loads(drafted.project.settings_file.read_text(encoding="utf-8"))


def test_a_file_that_cannot_be_read_is_not_passed_over(draft):
    assert draft(releases=releases(), **{"more.xlsx": b"PK\x03\x04cut short"}).asked == {"releases.inputs/more.xlsx"}


def test_files_follow_one_from_and_a_missing_one_leaves_nothing_behind(tmp_path):
    first, second, project = tmp_path / "releases.csv", tmp_path / "returns.csv", tmp_path / "project"
    releases().to_csv(first, index=False)
    missing = tunaprep("init", project, "--from", first, second)
    assert (missing.status, "returns.csv" in missing.err, project.exists()) == (2, True, False)
    assert tunaprep("init", project, first).status == 2
    recoveries().to_csv(second, index=False)
    assert tunaprep("init", project, "--from", first, second).status == 0
    assert (project / "inputs" / "returns.csv").read_bytes() == second.read_bytes()
    assert tunaprep("init", project, "--from", first).status == 2


@needs_shared
def test_the_aottp_files_go_to_a_report_with_no_edit(tmp_path):
    assert "Nothing is left to decide" in tunaprep("init", tmp_path, "--from", SHARED / "data" / "aottp" / "*.csv").out
    assert tunaprep("check", "--project", tmp_path).status == 0
    refreshed(tmp_path)
    assert (tmp_path / "reports" / "index.html").exists()
    assert {"bet.tag", "skj.tag", "yft.tag"} <= {path.name for path in (tmp_path / "exports").iterdir()}
    assert query(tmp_path, "select count(*) from raw.releases") == [(52488,)]
    counts = "select count(*), count(*) filter (status = 'unmatched'), count(*) filter (status = 'usable') > 8000"
    assert query(tmp_path, f"{counts} from latest.recoveries") == [(9256, 88, True)]
