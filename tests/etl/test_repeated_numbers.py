"""A table with a fish released again, a number reused, and tags returned as a count."""

import pytest

from tests.dbt_project.direct import Models
from tests.etl.side_by_side import side_by_side
from tests.support import query, write_project
from tunaprep.etl.stages import shedding
from tunaprep.schemas.tables.shedding import SHEDDING, SHEDDING_TESTS

SETTINGS = """
[assessments.bet]
regions = [{ region = 1, west = 140, east = 180, south = -20, north = 20 }]
min_group_releases = 1

[[inputs.releases.sources]]
path = "inputs/repeated.csv"

[[inputs.recoveries.sources]]
path = "inputs/repeated.csv"
columns = { tags_returned = "Back" }
constants = { latitude = 1, longitude = 161, gear = "PS" }
"""
RELEASES = """tag_number,second_tag_number,species,release_date,latitude,longitude,length_cm,recovery_date,Back
FREED,,BET,2010-02-01,0,160,40,2010-08-01,1
FREED,,BET,2010-08-01,1,161,48,2011-05-01,1
SAME,,BET,2001-02-01,0,160,60,,0
SAME,,BET,2015-02-01,0,160,40,2015-05-01,1
""" + "".join(f"D{n},E{n},BET,2015-02-01,0,160,40,2015-05-01,{1 if n < 6 else 2}\n" for n in range(30))
TABLES = {"repeated": RELEASES}


@pytest.fixture(scope="module")
def project(built_once):
    return side_by_side(built_once)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    """For the figures that are of a whole project."""
    models = Models(write_project(tmp_path_factory.mktemp("repeated"), f'methods = "papers"{SETTINGS}', **TABLES))
    models.run(shedding.STAGE)
    return models


def test_each_release_is_exported_with_its_own_recovery(project, alone):
    groups = [(2001, 1, 1), (2010, 1, 1), (2010, 3, 1), (2015, 1, 31)]
    assert alone.rows("release_groups", "year, quarter, released") == groups
    stored = "select year, quarter, released from latest.release_groups where assessment = 'bet' order by all"
    assert query(project, stored) == groups
    lines = (project / "exports" / "bet.tag").read_text().splitlines()
    rows = [line.partition("#")[0].split() for line in lines]
    recaptures = [row for row in rows if len(row) == 5 and row[0] in ("40", "48")]
    assert recaptures == [["40", "1", "2010", "8", "1"], ["48", "1", "2011", "5", "1"], ["40", "1", "2015", "5", "31"]]


def test_a_count_of_tags_gives_the_shedding_rate(alone):
    """With one time at liberty, the share shed is one / (one + 2 both)."""
    pooled = alone.frame(SHEDDING).set_index("subset").loc["pooled", ["both_tags", "one_tag", "immediate_rate"]]
    assert pooled.tolist() == [24, 6, pytest.approx(6 / 54, rel=1e-4)]
    assert [test for test in alone.frame(SHEDDING_TESTS)["test"] if test.startswith("first")] == []


def test_both_kinds_of_repeat_are_told_with_a_remedy(project, alone):
    warned = alone.rows("notices__links", "notice_id, effect", "level = 'warning'")
    assert warned == [("fish_released_again", 1 / 34), ("tag_number_reused", 1 / 34)]
    told = "select notice_id from latest.notices where level = 'warning' and remedy like 'See releases.%'"
    assert sorted(query(project, told)) == [("fish_released_again",), ("tag_number_reused",)]
