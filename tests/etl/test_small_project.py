"""A project small enough to work out by hand."""

import pytest

from tests.dbt_project.direct import Models
from tests.etl.side_by_side import side_by_side
from tests.support import query, write_project

SETTINGS = """
[assessments.skj]
regions = [{ region = 1, west = 170, east = -170, south = -10, north = 10 }]
length_bins = { first_cm = 48, count = 3 }
last_year = 2011
fisheries = [{ number = 4, region = 1, gears = ["purse seine"] }]

[assessments.strict]
species = "skipjack"
min_group_releases = 21

[programmes.csiro]
usability = false
base_shedding = false
base_mortality = ["BET"]

[[inputs.releases.sources]]
path = "inputs/small_releases.csv"
columns = { tag_number = "Tag" }
constants = { species = "S" }
drop = { programme = ["trial"] }

[[inputs.recoveries.sources]]
path = "inputs/small_recoveries.csv"
"""
RELEASES = "Tag,programme,release_date,latitude,longitude,length_cm\n" + "".join(
    [f"P{n},PTTP,2010-02-01,0,-175,51\n" for n in range(20)]
    + [f"C{n},CSIRO,2010-08-01,0,175,48\n" for n in range(10)]
    + ["P0,PTTP,2010-02-02,0,-175,51\n", "T0,trial,2010-02-01,0,175,50\n", "P99,PTTP,2010-02-01,0,-175,long\n"]
)
RECOVERIES = """tag_number,recovery_date,latitude,longitude,gear
 p0,2010-05-01,1,179,PS
P1,2010-06-30,1,181,S
P2,2010-06-30,1,181,PS
P3,,1,181,LL
P4,2012-01-01,1,181,PS
C0,2010-09-01,,,PS
X1,2010-09-01,1,181,PS
"""
TABLES = {"small_releases": RELEASES, "small_recoveries": RECOVERIES}


@pytest.fixture(scope="module")
def project(built_once):
    return side_by_side(built_once)


def test_corrections_follow_each_programmes_switches(project):
    columns = "programme, released, recovered, usable, effective_releases"
    rows = query(project, f"select {columns} from latest.release_corrections where species = 'SKJ' order by 1")
    assert rows == [("CSIRO", 10, 1, 0, 10), ("PTTP", 20, 4, 3, pytest.approx(20 * 3 / 4 * 0.941 * 0.93))]


def test_each_assessment_judges_a_recovery_on_its_own_terms(project):
    assert query(project, "select assessment, status, reasons from latest.recoveries where tag_number = 'P3'") == [
        ("skj", "unusable", "missing_date,no_fishery"),
        ("strict", "release_excluded", "release_small_group,missing_date"),
    ]
    assert query(project, "select assessment, status from latest.recoveries where tag_number = 'X1'") == [
        (None, "unmatched")
    ]


def test_a_bad_cell_is_recorded_with_its_file_and_row(project):
    assert query(project, "select source_file, source_row, column_name, value from latest.unreadable_cells") == [
        ("inputs/small_releases.csv", 34, "length_cm", "long")
    ]


def test_every_release_is_accounted_for(tmp_path):
    models = Models(write_project(tmp_path, SETTINGS, **TABLES))  # alone, since the accounts are of a whole project
    chosen = "step, outcome, row_count", "input_table = 'releases' and assessment is null"
    assert models.rows("row_accounts__tags", *chosen) + models.rows("row_accounts__sources", *chosen) == [
        ("identify fish", "duplicate", 1),
        ("identify fish", "kept", 30),
        ("identify fish", "missing_length", 1),
        ("load", "filtered_by_settings", 1),
        ("load", "kept", 32),
    ]


def test_the_tag_file_holds_the_effective_releases_and_usable_recoveries(project):
    lines = (project / "exports" / "skj.tag").read_text().splitlines()
    values = [float(value) for line in lines for value in line.partition("#")[0].split()]
    header, csiro, pttp = [2, 48, 3, 2, 0, 1], [1, 2010, 8, 10, 0, 0], [1, 2010, 2, 0, 13.12695, 0, 50, 4, 2010, 5, 3]
    assert values == pytest.approx(header + csiro + pttp)


def test_an_assessment_with_no_releases_gets_a_reason_and_no_file(project):
    assert not (project / "exports" / "strict.tag").exists()
    assert query(project, "select level from latest.notices where message like 'strict: no release%'") == [("warning",)]
