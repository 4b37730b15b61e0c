import json

import pytest

from tests.etl.compare.stored import recovery, store, store_run
from tests.light import SETTINGS, log, published
from tests.support import query, refreshed, tunaprep
from tunaprep.etl.compare.gates import check_gates
from tunaprep.etl.settings.gates import GateSettings


def checked(connection, run_id, **limits):
    checks = check_gates(connection, run_id, GateSettings(**limits))
    return {check.subject: (check.value, check.passed) for check in checks}


def test_the_usable_share_counts_recoveries_that_belong_to_no_assessment(connection):
    also_in_skj2 = recovery("A", assessment="skj2", record_id=1)
    lost = [recovery(tag, "unmatched", None) for tag in "CD"]
    store(connection, 1, "recoveries", recovery("A"), recovery("B", "unusable"), *lost, also_in_skj2)
    expected = {"skj": (0.5, True), "skj2": (1, True), "all recoveries": (0.25, False)}
    assert checked(connection, 1, min_usable_share=0.5) == expected


def test_a_run_without_recoveries_has_none_usable(connection):
    assert checked(connection, 1, min_usable_share=0.1) == {"all recoveries": (0, False)}


def test_a_table_that_vanishes_has_fallen_and_one_that_grows_has_not(connection):
    for run_id, counts in ((1, {"a": 10, "b": 10, "c": 10, "d": 0}), (3, {"a": 7, "b": 20, "e": 1})):
        store_run(connection, run_id)
        rows = [{"input_table": t, "step": "load", "outcome": "kept", "row_count": n} for t, n in counts.items()]
        store(connection, run_id, "row_accounts", *rows)
    expected = {"a": (0.3, True), "b": (0, True), "c": (1, False), "d": (0, True)}
    assert checked(connection, 3, max_row_count_fall=0.3) == expected
    assert checked(connection, 1, max_row_count_fall=0, max_factor_change=0) == {}


def test_a_factor_is_averaged_over_fish_and_may_jump_either_way(connection):
    for run_id, usability, tagger, base in ((1, 1.0, 0.5, 0), (2, 0.5, 0.6, 1)):
        store_run(connection, run_id)
        same = {"assessment": "skj", "programme": "P", "tagger_factor": tagger, "base_factor": base}
        bins = ({"released": 90, "usability_factor": 1}, {"released": 10, "usability_factor": usability})
        store(connection, run_id, "release_corrections", *(same | one for one in bins))
    assert checked(connection, 2, max_factor_change=0.1) == {
        "skj P usability factor": (pytest.approx(0.05), True),
        "skj P tagger factor": (pytest.approx(0.2), False),
        "skj P base factor": (None, False),
    }


@pytest.fixture
def shrunken(project):
    (project / "tunaprep.toml").write_text(f"{SETTINGS}[gates]\nmax_row_count_fall = 0.25")
    (project / "inputs" / "releases.csv").write_text("1\n2\n")
    return project


def test_a_failed_gate_publishes_nothing_and_says_why_until_it_is_accepted(shrunken):
    before = published(shrunken)

    status, out, err = tunaprep("refresh", "--force", "--json", "--project", shrunken)

    summary = json.loads(out)
    assert (status, summary["status"], summary["run_id"], log(shrunken)[-1]["exit_status"]) == (4, "rejected", None, 4)
    assert [(gate["subject"], gate["value"]) for gate in summary["failed_gates"]] == [("releases", 0.5)]
    assert {name: sha256 for name, sha256 in published(shrunken).items() if "rejected/" not in name} == before
    assert (shrunken / "reports" / "rejected" / "index.html").read_text() == "rejected"
    explanation = (shrunken / "reports" / "rejected" / "gates.txt").read_text()
    assert "a fall of 50.0%" in err
    assert all(words in explanation for words in ("a fall of 50.0%", "inputs/releases.csv: changed", "4 -> 2"))

    assert "Accepted in spite of max_row_count_fall" in refreshed(shrunken, "--accept").out
    assert query(shrunken, "select run_id, passed from results.gate_checks") == [(2, False)]
    assert not (shrunken / "reports" / "rejected").exists()


def test_undoing_the_change_clears_the_explanation(shrunken):
    assert tunaprep("refresh", "--project", shrunken).status == 4
    (shrunken / "tunaprep.toml").write_text(SETTINGS)
    (shrunken / "inputs" / "releases.csv").write_text("1\n2\n3\n4\n")
    assert "Nothing has changed" in refreshed(shrunken).out
    assert not (shrunken / "reports" / "rejected").exists()
