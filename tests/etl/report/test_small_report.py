"""The report's numbers, against hand arithmetic."""

import duckdb
import pytest

from tests.etl.report.pages import Page, cells, csv_rows, reported
from tests.support import copy_project, tunaprep
from tunaprep.etl.report.write import write_report


@pytest.fixture(scope="module")
def first(small):
    return Page(small / "first")


@pytest.fixture(scope="module")
def second(small):
    return Page(small / "second")


def test_the_path_leads_from_rows_received_to_effective_releases(first):
    # PTTP keeps 3 of 4 recoveries, so 20 * 0.75 + 10 = 25 fish remain, and 25 * 0.941 * 0.93 = 21.9.
    path = first.tables["From rows received to effective releases"][1:]
    assert [row[2] for row in path] == ["33", "32", "32", "32", "30", "25", "25", "22"]


def test_table_2_has_each_programme_and_their_total(first):
    assert first.tables["Releases and recoveries by programme"][1:] == [
        ["<I>R</I>", "10", "1.00", "1", "1", "100.0%", "10", "9"],
        ["PTTP", "20", "1.00", "4", "3", "75.0%", "15", "13"],
        ["All", "30", "1.00", "5", "4", "80.0%", "25", "22"],
    ]


def test_usability_is_split_by_reason_and_fleet(first):
    assert [row[:2] for row in first.tables["Why recoveries are set aside"][1:]] == [
        ["no matching release", "4"],
        ["missing position", "1"],
    ]
    assert first.tables["By fleet"][1][:3] == ["JP PS", "9", "44.4%"]


def test_the_first_screen_says_what_to_mend_and_what_it_would_win(first):
    # Mending P3 restores 5 fish, and 5 * 0.941 * 0.93 = 4.4.
    assert "Mend the position of recoveries from JP PS" in first.text
    assert "Effective releases: +4 skj" in first.text


def test_a_stage_that_did_not_run_has_no_section(first):
    assert not {"changes", "shedding", "reporting", "sampling", "composition"} & set(first.sections)
    assert "Simulated" not in first.text


def test_the_first_screen_says_what_changed(second):
    assert "Since run 1: Inputs: inputs/recoveries.csv" in second.text
    assert "Recoveries: 2 gone, 1 new" in second.text
    assert "effective releases +4.00%" in second.text  # 20 * 4 / 5 + 10 = 26, against 25


def test_a_run_that_failed_a_gate_says_so_and_why(second):
    assert "Only with care. It failed 2 of 2 gate checks, but was accepted by hand and published." in second.text
    assert "all recoveries: 5 of 8 recoveries are usable (62.5%)" in second.text.split("What changed?")[0]


def test_a_rejected_draft_is_not_called_a_run(small, tmp_path):
    with duckdb.connect(small / "tunaprep.duckdb", read_only=True) as connection:
        write_report(connection, 2, tmp_path, published=False)
    text = Page(tmp_path).text
    assert "No. It was not published. It failed 2 of 2 gate checks" in text
    assert "run 2" not in text


def test_text_from_the_inputs_is_never_a_formula(small):
    assert "'=1+1" in [row["value"] for row in csv_rows(small / "first" / "findings.csv")]
    assert {cell.data_type for cell in cells(small / "second" / "findings.xlsx") if cell.value == "=1+1"} == {"s"}


def test_an_old_run_is_written_again_from_the_results_alone(small, tmp_path):
    project = copy_project(small, tmp_path / "project")
    (project / "tunaprep.toml").unlink()
    with duckdb.connect(project / "tunaprep.duckdb") as connection:
        for schema in ("latest", "marts", "intermediate", "staging", "raw"):
            connection.execute(f"drop schema {schema} cascade")
    assert tunaprep("report", "--run", 1, "--project", project).status == 0
    for name in ("index.html", "findings.csv"):
        assert (project / "reports" / "run-1" / name).read_bytes() == (small / "first" / name).read_bytes()


def test_the_command_writes_the_page_that_the_refresh_wrote(small):
    assert (small / "second" / "index.html").read_bytes() == (small / "reports" / "index.html").read_bytes()


def test_an_edited_file_is_not_overwritten(small, tmp_path):
    edited = reported(small, tmp_path) / "index.html"
    edited.write_text("My notes")
    outcome = tunaprep("report", "--project", small, "--out", tmp_path)
    assert (outcome.status, edited.read_text()) == (2, "My notes")


@pytest.mark.parametrize(("flag", "value", "said"), [("--run", "9", "no run 9"), ("--out", "inputs", "the inputs")])
def test_a_wrong_run_or_folder_is_refused(small, monkeypatch, flag, value, said):
    monkeypatch.chdir(small)
    outcome = tunaprep("report", flag, value)
    assert outcome.status == 2
    assert said in outcome.err
