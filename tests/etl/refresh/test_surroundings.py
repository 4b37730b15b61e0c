"""Nothing around a project may change its results unseen: not a macro, a variable or a table of the user's."""

import json

import duckdb
import pytest

from tests.support import copy_project, query, refreshed, tunaprep, write_project
from tunaprep.etl.errors import InvariantError
from tunaprep.etl.refresh.dbt import Dbt

RELEASES = "tag_number,species,release_date,latitude,longitude,length_cm\n" + "".join(
    f"A{fish},SKJ,2010-02-01,1,150,50\n" for fish in range(12)
)
USERS_OWN = """
create macro quarter(d, shift := 2) as (system.main.quarter(d) + shift - 1) % 4 + 1;
comment on macro quarter is 'Our year begins in July.';
create macro round(x, digits) as 0;
create macro max(x) as -1;
create macro range(n) as table select n;
create schema "my lab";
create type verdict as enum ('lost', 'fine');
create table "my lab"."bad tags" (tag text, found verdict, seen date[], weight double);
insert into "my lab"."bad tags" values ('A1', 'lost', ['2010-01-01', null], 0.1), ('A2', 'fine', null, null);
create macro is_lost(found, word := 'lost') as found = word::verdict;
create view suspects as select tag from "my lab"."bad tags" where is_lost(found);
create table diary as select 'no rule reads this' as note;
create view broken as from diary;
"""
RULE = """-- table: releases
select record_id, quarter(release_date) as detail from raw.releases where tag_number in (from suspects)
"""
EXCLUDING_RULE = "-- table: recoveries\nselect record_id from staging.stg_recoveries where gear = 'LL'"
LATER_RULE = (
    "-- table: recoveries\nselect record_id from marts.recoveries where status = 'usable' and 'A1' in (from suspects)"
)
SETTINGS = """
quality.exclude = ["releases.suspect", "recoveries.after_last_year"]
[assessments.skj]
"""
RECOVERIES = "tag_number,recovery_date,latitude,longitude,gear\n" + "".join(
    f"A{fish},2010-09-01,1,151,{gear}\n" for fish, gear in ((1, "PS"), (2, "LL"), (3, "LL"), (4, "PS"))
)
FIXES = "input_table,record,accept,reason\nrecoveries,tag_number=A3,after_last_year,Checked.\n"
CALLERS_VARIABLES = {"DBT_EMPTY": "true", "DBT_RESOURCE_TYPES": "model", "DBT_TARGET": "prod", "DBT_PROFILE": "other"}


def execute(project, sql):
    with duckdb.connect(project / "tunaprep.duckdb") as connection:
        connection.execute(sql)


@pytest.fixture(scope="module")
def surrounded(built_once):
    def build(folder):
        write_project(folder, SETTINGS, releases=RELEASES, recoveries=RECOVERIES, fixes=FIXES)
        (folder / "rules").mkdir()
        (folder / "rules" / "suspect.sql").write_text(RULE)
        (folder / "rules" / "after_last_year.sql").write_text(EXCLUDING_RULE)
        (folder / "rules" / "linked.sql").write_text(LATER_RULE)
        execute(folder, USERS_OWN)
        with pytest.MonkeyPatch.context() as patch:
            for name, value in CALLERS_VARIABLES.items():
                patch.setenv(name, value)
            refreshed(folder)

    return built_once("surrounded", build)


def test_neither_macros_nor_variables_reach_our_sql(surrounded, tmp_path):
    assert query(surrounded, "select region, year, quarter, released from latest.release_groups") == [(2, 2010, 1, 11)]
    assert tunaprep("export", "mfcl", "--out", tmp_path, "--project", surrounded).status == 0
    assert (tmp_path / "skj.tag").read_bytes() == (surrounded / "exports" / "skj.tag").read_bytes()


def test_no_macro_reaches_dbt_run_by_hand(surrounded, tmp_path):
    assert tunaprep("dbt", tmp_path / "lab", "--project", surrounded).status == 0
    with duckdb.connect(tmp_path / "lab" / "tunaprep.duckdb") as copy:
        assert copy.sql("select quarter(date '2010-02-01')").fetchall() == [(1,)]


def test_the_users_macros_survive_and_apply_in_their_own_sql(surrounded):
    assert query(surrounded, "select record_id, detail from latest.project_findings where detail is not null") == [
        (2, "3")
    ]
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
    assert query(surrounded, "select recovered, usable from latest.release_groups") == [(3, 2)]
    own = "select rule_id, excludes, findings, accepted from latest.rules where rule_file is not null order by all"
    assert query(surrounded, own) == [
        ("recoveries.after_last_year", True, 1, 1),
        ("recoveries.linked", False, 2, 0),
        ("releases.suspect", True, 1, 0),
    ]


def test_only_a_rule_that_exists_can_exclude(tmp_path):
    write_project(tmp_path, 'quality.exclude = ["recoveries.mine"]', releases=RELEASES)
    status, _, err = tunaprep("check", "--project", tmp_path)
    assert (status, "quality.exclude names 'recoveries.mine'" in err) == (2, True)


def test_a_table_that_a_rule_reads_is_an_input_and_no_other_is(surrounded, tmp_path, monkeypatch):
    project = copy_project(surrounded, tmp_path)
    execute(project, "drop table diary")
    assert "Nothing has changed" in refreshed(project).out
    execute(project, """update "my lab"."bad tags" set found = 'lost'""")
    with monkeypatch.context() as patch:
        patch.setattr("tunaprep.etl.refresh.build._compute", lambda *_: None)
        patch.setattr("tunaprep.etl.report.write.write_report", lambda *_: None)
        assert json.loads(refreshed(project, "--json").out)["changed"] == ["inputs"]
    execute(project, 'drop view suspects; drop schema "my lab" cascade')
    status, out, err = tunaprep("reproduce", 1, "--project", project)
    assert (status, "are identical" in out) == (0, True), err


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
