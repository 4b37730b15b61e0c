"""init --from, from the files given to a project that can be refreshed."""

import tomllib

import pandas as pd
import pytest

from benchmarks.draft_exports import write_export
from benchmarks.draft_settings import score
from tests.etl.scaffold.drafting import FISH, recoveries, releases
from tests.support import SHARED, needs_shared, query, refreshed, tunaprep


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
