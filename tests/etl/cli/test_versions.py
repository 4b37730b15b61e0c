"""runs, label, diff and sql."""

import json

import pytest

from tests.light import change_input
from tests.support import refreshed, tunaprep


def test_a_label_names_one_run_for_good_and_diff_takes_it(project):
    assert tunaprep("diff", "--project", project).status == 2
    assert tunaprep("label", "latest", "sc'21", "--project", project).status == 0
    change_input(project)
    refreshed(project)
    assert tunaprep("label", 2, "sc'21", "--project", project).status == 2

    listed = json.loads(tunaprep("runs", "--format", "json", "--project", project).out)
    assert [(run["run"], run["labels"], run["changed"]) for run in listed] == [(1, "sc'21", None), (2, None, "inputs")]
    assert "releases: 5 -> 4 (-1)" in tunaprep("diff", 2, "sc'21", "--project", project).out
    by_default = json.loads(tunaprep("diff", "--json", "--project", project).out)
    assert by_default["row_counts"] == [{"name": "releases", "before": 4, "after": 5}]


@pytest.mark.parametrize(
    "arguments",
    [
        ("label", 1, "7"),
        ("label", 1, "latest"),
        ("label", 9, "name"),
        ("diff", 1, 9),
        ("reproduce", "nothing"),
        ("sql", ""),
        ("sql", "delete from results.runs"),
        ("sql", "from nowhere"),
    ],
)
def test_a_mistake_gets_a_message(project, arguments):
    status, out, err = tunaprep(*arguments, "--project", project)
    assert (status, out, err.startswith("Error: ")) == (2, "", True)


def test_a_query_cannot_write_a_file(project, tmp_path):
    assert tunaprep("sql", f"copy results.runs to '{tmp_path}/out.csv'", "--project", project).status == 2
    assert not (tmp_path / "out.csv").exists()


def test_json_loses_no_column_and_holds_no_nan(project):
    sql = "select 1 as a, 2 as a, ['nan'::double, 1.5] as b"
    assert json.loads(tunaprep("sql", sql, "--format", "json", "--project", project).out) == [
        {"a": 1, "a_2": 2, "b": [None, 1.5]}
    ]
