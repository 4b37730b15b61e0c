"""A tag's story, on a project made by hand and against the demo's exported files."""

import json
from collections import Counter

import duckdb
import pytest

from tests.etl.side_by_side import side_by_side
from tests.support import copy_project, query, tunaprep
from tunaprep import Project
from tunaprep.etl.explain.story import Narrator
from tunaprep.etl.explain.text import story_lines
from tunaprep.etl.exports.stored_run import StoredRun

SETTINGS = """
[assessments.yft]
min_group_releases = 1
regions = [{ region = 1, west = 140, east = 210, south = -20, north = 20 }]
mfcl = { mixing_periods = 1, mixing_by_days = true }

[fill]
rules = [{ name = "cannery", value = { gear = "PS" }, when = { found_at = "cannery" } }]

[[inputs.releases.sources]]
path = "inputs/releases.csv"

[[inputs.recoveries.sources]]
path = "inputs/recoveries.csv"
"""
RELEASES = """tag_number,second_tag_number,species,release_date,latitude,longitude,length_cm
A1,A2,YFT,2015-03-20,1,150,48
B1,B2,YFT,2015-03-20,1,150,48
EARLY,,YFT,2015-03-20,1,150,48
FILLED,,YFT,2015-03-20,1,150,52
FIXED,,YFT,2015-03-20,1,150,54
AGAIN,,YFT,2015-03-20,1,150,56
AGAIN,,YFT,2015-08-20,2,-170,62
REUSED,,YFT,2001-03-20,1,150,70
REUSED,,YFT,2015-03-20,1,150,40
TWICE,,YFT,2015-03-20,1,150,44
TWICE,,YFT,2015-03-20,1,150,44
FAR,,YFT,2015-03-20,40,170,48
ALB1,ALB2,ALB,2015-03-20,1,150,48
P00731,,YFT,2015-03-20,1,150,46
"""
RECOVERIES = """tag_number,recovery_date,recovery_date_latest,latitude,longitude,gear,found_at
A2,2015-06-25,,2,151,PS,
EARLY,2015-04-05,,2,151,PS,
FILLED,2015-10-01,2015-10-31,2,151,,cannery
F1XED,2015-10-05,,2,151,PS,
AGAIN,2015-08-20,,2,-170,PL,
AGAIN,2016-05-14,,2,151,PS,
REUSED,2015-10-05,,2,151,PS,
TWICE,2015-10-05,,,,PS,
FAR,2015-10-05,,2,151,PS,
NOBODY,2015-10-05,,2,151,PS,
"""
FIXES = "input_table,record,change,reason\nrecoveries,tag_number=F1XED,tag_number=FIXED,read from the photograph\n"
TABLES = {"releases": RELEASES, "recoveries": RECOVERIES, "fixes": FIXES}


@pytest.fixture(scope="module")
def project(built_once):
    return side_by_side(built_once)


def told(project, tag, *flags):
    status, out, err = tunaprep("explain", tag, "--project", project, *flags)
    assert status == 0, err
    assert flags or max(map(len, out.splitlines())) < 80
    return " ".join(out.split())


def line_of(project, place):
    return (project / "exports" / place["file"]).read_text(encoding="utf-8").splitlines()[place["line"] - 1]


@pytest.mark.parametrize(
    ("tag", "phrases"),
    [
        ("a1", ["releases.csv, row 2", "the tags A1 and A2", "recoveries.csv, row 2", "97 days at liberty"]),
        ("B2", ["YFT of 48 cm, released on 2015-03-20 at 1 N, 150 E", "No recovery is recorded.", "The bin's 3 fish"]),
        ("FILLED", ["between 2015-10-01 and 2015-10-31", "Filled: gear PS, by the rule 'cannery'", "is usable"]),
        ("F1XED", ["tag_number changed from F1XED to FIXED", "read from the photograph", "is usable"]),
        ("AGAIN", ["2 releases", "AGAIN (release 2)", "2 N, 170 W", "caught and released again", "268 days"]),
        ("REUSED", ["2 releases", "No recovery is recorded.", "used before, on another fish", "199 days"]),
        ("TWICE", ["Duplicate release: inputs/releases.csv, row 12", "is not usable: the recovery has no position."]),
        ("FAR", ["The release is set aside", "outside the regions", "is set aside with its release"]),
        ("ALB2", ["ALB of 48 cm", "None is of its species"]),
        ("NOBODY", ["Recovery without a release", "No release has the tag."]),
    ],
)
def test_the_story_tells_the_rows_and_what_came_of_them(project, tag, phrases):
    story = told(project, tag)
    assert [phrase for phrase in phrases if phrase not in story] == []


def test_either_tag_of_a_pair_leads_to_the_same_fish(project):
    first, second = (json.loads(told(project, tag, "--json"))["fish"] for tag in ("A1", "A2"))
    assert first == second
    assert [fish["fish_id"] for fish in first] == ["A1"]


def test_a_filled_value_is_not_told_as_reported(project):
    [recovery] = Project(project).explain("FILLED")["fish"][0]["recoveries"]
    assert (recovery["gear"], recovery["assessments"][0]["fills"][0]["value"]) == (None, "PS")


def test_of_two_fish_caught_in_one_quarter_only_the_earlier_is_dated_back(project):
    for tag, month, is_moved in (("EARLY", 2, True), ("A1", 5, False)):
        place = Project(project).explain(tag)["fish"][0]["recoveries"][0]["assessments"][0]["tag_file"]
        length, _, *rest = map(float, line_of(project, place).split())
        assert (length, *rest, place["is_moved"]) == (48, 2015, month, 1, is_moved)


@pytest.mark.parametrize(("tag", "words"), [("731", "Near it: P00731."), ("EALRY", "EARLY"), ("x'; --", "Check the")])
def test_an_unknown_tag_is_refused_with_those_near_it(project, tag, words):
    status, _, err = tunaprep("explain", tag, "--project", project)
    assert (status, words in err) == (2, True)


def test_a_recapture_whose_reporting_rate_is_fixed_at_zero_has_no_line(project, tmp_path):
    fixed = copy_project(project, tmp_path)
    with duckdb.connect(fixed / "tunaprep.duckdb") as connection:
        connection.execute("update results.reporting_groups set is_estimated = false")
    story = told(fixed, "A1")
    assert ("fixed at zero" in story, "counted on line" in story) == (True, False)


def test_a_run_from_before_releases_were_kept_says_so(project, tmp_path):
    old = copy_project(project, tmp_path)
    with duckdb.connect(old / "tunaprep.duckdb") as connection:
        connection.execute("delete from result_store.uses where table_name = 'release_records'")
    assert "before single releases were kept" in told(old, "A2", "--run", 1)
    assert "before single releases were kept" in tunaprep("explain", "B1", "--project", old).err


def test_the_fish_of_some_bins_of_the_demo_add_up_to_the_lines_that_their_stories_name(demo):
    fish = query(
        demo,
        """
        with bins as (
            from latest.release_corrections where usable > 0 and released between 2 and 5
            order by hash(assessment, programme, region, year, quarter, length_bin_cm) limit 5
        )
        select assessment, fish_id
        from (
            select *, year(release_date) as year, quarter(release_date) as quarter
            from latest.released_fish join latest.release_records using (record_id)
        )
        join bins using (assessment, programme, region, year, quarter, length_bin_cm)
        """,
    )
    releases, recaptures = Counter(), Counter()
    with duckdb.connect(demo / "tunaprep.duckdb", read_only=True) as connection:
        narrator = Narrator(StoredRun(connection, 1))
        for assessment, fish_id in fish:
            story = narrator.story(fish_id)
            assert max(map(len, story_lines(story))) < 80
            [one] = [one for one in story["fish"] if one["fish_id"] == fish_id]
            [kept] = [kept for kept in one["assessments"] if kept["assessment"] == assessment]
            place = kept["tag_file"]
            assert line_of(demo, place).split()[place["position"] - 1] == place["text"]
            releases[place["file"], place["line"], place["text"]] += kept["effective_releases"]
            for place in (outcome["tag_file"] for caught in one["recoveries"] for outcome in caught["assessments"]):
                if place:
                    assert line_of(demo, place) == place["text"]
                    recaptures[place["file"], place["line"], place["text"]] += 1
    assert len(releases) == 5 <= len(recaptures)
    assert list(releases.values()) == pytest.approx([float(text) for *_, text in releases], abs=1e-6)
    assert list(recaptures.values()) == [int(text.split()[-1]) for *_, text in recaptures]
