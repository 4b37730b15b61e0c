"""init --from: which table each file or row is, and which end of a fish's journey each column tells of."""

import pandas as pd
import pytest

from tests.etl.scaffold.drafting import DAYS, FISH, LATER, of_first_six, recoveries, releases
from tests.support import tunaprep
from tunaprep.schemas.tables.tags import RECOVERIES


def test_one_letter_names_each_end_of_a_row(draft):
    first = {"TDATE": DAYS, "TLATDEG": -3, "TLATMIN": 45, "TLONGDEG": 148, "TLONGMIN": 15, "TLENIN": 20}
    last = {"RDATE": LATER, "RLATDEG": -2, "RLATMIN": 30, "RLONGDEG": 149, "RLONGMIN": 45, "RLENIN": 25}
    columns = first | {name: of_first_six(values) for name, values in last.items()}
    drafted = draft(tags=releases(RelDate=None, Lat=None, Lon=None, FL=None, **columns))
    names = ["latitude", "longitude", "length_cm"]
    assert drafted.read().loc[0, names].tolist() == pytest.approx([-3.75, 148.25, 50.8])
    assert drafted.read(RECOVERIES).loc[0, names].tolist() == pytest.approx([-2.5, 149.75, 63.5])


@pytest.mark.parametrize(("header", "asked"), [("Number released", 1), ("Last tag", 1), ("Release number", 0)])
def test_rows_that_may_be_batches_are_a_question(draft, header, asked):
    assert list(draft(tags=releases(**{header: range(500, 500 + FISH)})).asked) == ["releases.batches"] * asked


def test_a_file_whose_fish_another_repeats_with_their_recaptures_is_the_releases(draft):
    both = releases(RecDate=LATER, RecLat=-2.75, RecLon=149.5)[:8]
    drafted = draft(a=releases(RelDate=None, Date=DAYS), b=both)
    assert (len(drafted.read()), len(drafted.read(RECOVERIES))) == (FISH, 8)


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


@pytest.mark.parametrize(("name", "day"), [("recaptures", "Date"), ("export", "Recapture date")])
def test_recoveries_whose_tag_has_another_header_are_not_taken_for_logbooks(draft, name, day):
    caught = recoveries(**{"Tag": None, "ID": releases()["Tag"], "Vessel": "LUNA", "Date": None, day: LATER})
    drafted = draft(releases=releases(), **{name: caught})
    assert (set(drafted.settings.inputs), drafted.asked) == ({"releases", "recoveries"}, {"recoveries.tag_number"})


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


def test_a_file_that_cannot_be_read_is_not_passed_over(draft):
    assert draft(releases=releases(), **{"more.xlsx": b"PK\x03\x04cut short"}).asked == {"releases.inputs/more.xlsx"}
