"""Nothing around a project may change its results unseen: not a macro, a variable or a table of the user's."""

import json

import duckdb
import pytest

from tests.etl.refresh.surrounded import ODD, ODD_FILE, ODD_HEADER, RELEASES, UNREAD_FILE, execute, write_rules
from tests.support import copy_project, query, refreshed, tunaprep, write_project
from tunaprep.etl.errors import InvariantError
from tunaprep.etl.refresh.dbt import Dbt


def test_neither_macros_nor_variables_reach_our_sql(surrounded, tmp_path):
    groups = query(surrounded, "select region, year, quarter, released from latest.release_groups order by all")
    assert groups == [(2, 2010, 1, 11), (2, 2011, 1, 12)]
    assert tunaprep("export", "mfcl", "--out", tmp_path, "--project", surrounded).status == 0
    assert (tmp_path / "skj.tag").read_bytes() == (surrounded / "exports" / "skj.tag").read_bytes()


def test_no_macro_reaches_dbt_run_by_hand(surrounded, tmp_path):
    assert tunaprep("dbt", tmp_path / "lab", "--project", surrounded).status == 0
    with duckdb.connect(tmp_path / "lab" / "tunaprep.duckdb") as copy:
        assert copy.sql("select quarter(date '2010-02-01')").fetchall() == [(1,)]


def test_the_users_macros_survive_and_apply_in_their_own_sql(surrounded):
    found = "select tag_number, detail from latest.project_findings join raw.releases using (record_id)"
    assert query(surrounded, f"{found} where detail is not null") == [("A1", "3")]
    asked = "select quarter(date '2010-02-01', shift := 1) as q, comment from duckdb_functions()"
    printed = tunaprep("sql", f"{asked} where comment is not null", "--format", "csv", "--project", surrounded).out
    assert printed == "q,comment\n2,Our year begins in July.\n"


def test_the_users_rules_exclude_as_built_in_ones_do(surrounded):
    assert query(surrounded, "select tag_number, status, reasons from latest.recoveries order by all") == [
        ("A1", "release_excluded", "release_rule_suspect"),
        ("A2", "unusable", "rule_after_last_year"),
        ("A3", "usable", None),
        ("A4", "usable", None),
    ]
    assert query(surrounded, "select recovered, usable from latest.release_groups order by year") == [(3, 2), (0, 0)]
    own = "select rule_id, excludes, findings, accepted from latest.rules where rule_file is not null order by all"
    assert query(surrounded, own) == [
        ("recoveries.after_last_year", True, 1, 1),
        ("recoveries.linked", False, 2, 0),
        ("releases.suspect", True, 1, 0),
    ]


def test_only_a_rule_that_exists_can_exclude(tmp_path):
    write_project(tmp_path, 'quality.exclude = ["recoveries.mine"]', releases=RELEASES + "A1,SKJ,2010-02-01,1,150,50\n")
    status, _, err = tunaprep("check", "--project", tmp_path)
    assert (status, "quality.exclude names 'recoveries.mine'" in err) == (2, True)


def test_a_table_that_a_rule_reads_is_an_input_and_no_other_is(project):
    write_rules(project)
    refreshed(project)
    execute(project, "drop table diary")
    assert "Nothing has changed" in refreshed(project).out
    execute(project, """update "my lab"."bad tags" set found = 'lost'""")
    assert json.loads(refreshed(project, "--json").out)["changed"] == ["inputs"]


def test_names_codes_and_paths_stay_text_through_a_refresh(surrounded):
    read = "select distinct source_file, species, tagger from raw.releases where tag_number in ('1', '2')"
    assert query(surrounded, read) == [(ODD_FILE, "SKJ", ODD.upper())]
    assert (ODD_HEADER.upper(),) in query(surrounded, "select programme from latest.excluded_releases")
    assert query(surrounded, "select value from latest.unreadable_cells") == [(ODD,)]
    notices = query(surrounded, "select message from latest.notices where stage = 'load'")
    assert [sum(name in message for (message,) in notices) for name in (ODD_FILE, UNREAD_FILE)] == [1, 1]


def test_a_macro_that_cannot_be_set_aside_is_refused(project):
    execute(project, "create macro results.sum(x) as 0")
    status, _, err = tunaprep("refresh", "--force", "--project", project)
    assert (status, 'results."sum"' in err) == (2, True)


def test_a_data_test_that_fails_or_cannot_run_is_named(surrounded, tmp_path):
    dbt = Dbt(copy_project(surrounded, tmp_path) / "tunaprep.duckdb", tmp_path)
    execute(tmp_path, "drop macro max; drop macro round")
    dbt.test_invariants()
    execute(tmp_path, "update marts.row_accounts__tags set row_count = row_count + 1")
    with pytest.raises(InvariantError, match=r"every_row_is_accounted_for: Got \d+ result"):
        dbt.test_invariants(["every_row_is_accounted_for"])
    execute(tmp_path, "drop table marts.row_accounts__tags")
    with pytest.raises(InvariantError, match=r"(?s)every_row_is_accounted_for: .*does not exist"):
        dbt.test_invariants(["every_row_is_accounted_for"])
