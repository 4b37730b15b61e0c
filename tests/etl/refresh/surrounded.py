"""One real refresh with everything around it that could leak into a run, or be missing when it is reproduced.

The warehouse has the user's macros and tables, the environment has dbt's variables, names look like SQL and Jinja, and
most inputs lie on a share, which is removed afterwards.
"""

import json
import shutil
import sqlite3
from contextlib import closing

import duckdb
import pytest

from tests.etl.readers.samples import releases
from tests.support import refreshed, write_project

RELEASES = "tag_number,species,release_date,latitude,longitude,length_cm\n"
RECOVERED_BY = {"A1": "PS", "A2": "LL", "A3": "LL", "A4": "PS"}
REGIONS = {
    "properties": {"region": 2},
    "geometry": {"type": "Polygon", "coordinates": [[[140, -9], [170, -9], [170, 9], [140, 9], [140, -9]]]},
}
ODD = "é' {{ 1 + 1 }} {% if %} {} %s :x ; -- $1"
ODD_HEADER, ODD_FILE = f'{ODD} "q"', f"inputs/{ODD} [1].csv".replace(":", "")
UNREAD_FILE = "inputs/{0}'.csv"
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
FIXES = """input_table,record,change,accept,reason
releases,tag_number=OTHER; length_cm=50,length_cm=55,,Remeasured.
recoveries,tag_number=A3,,after_last_year,Checked.
"""
CALLERS_VARIABLES = {"DBT_EMPTY": "true", "DBT_RESOURCE_TYPES": "model", "DBT_TARGET": "prod", "DBT_PROFILE": "other"}


def execute(project, sql):
    with duckdb.connect(project / "tunaprep.duckdb") as connection:
        connection.execute(sql)


def write_share(share):
    share.mkdir(parents=True)
    for year, letter in ((2010, "A"), (2011, "B")):
        rows = "".join(f"{letter}{fish},SKJ,{year}-02-01,1,150,50\n" for fish in range(12))
        (share / f"{year}.csv").write_text(RELEASES + rows)
    (share / "2012.csv").write_text("Tag,species,Day,latitude,longitude,FL\nOTHER,SKJ,T20120301,1,150,500\n")
    (share / "regions.geojson").write_text(json.dumps(REGIONS))
    with closing(sqlite3.connect(share / "tags.db")) as database, database:
        database.execute("create table r (tag_number, recovery_date, latitude, longitude, gear)")
        database.executemany("insert into r values (?, '2010-09-01', 1, 151, ?)", RECOVERED_BY.items())


def settings_for(share):
    odd, header = json.dumps(ODD), json.dumps(ODD_HEADER)
    return f"""
        seed = 7
        quality.exclude = ["releases.suspect", "recoveries.after_last_year"]
        inputs.releases.path = '{share}/20*.csv'
        inputs.recoveries = {{url = 'sqlite:///{share}/tags.db', sources = [{{query = 'select * from r'}}]}}
        assessments.skj.regions = '../share/regions.geojson'
        [[inputs.releases.sources]]
        path = '{share}/2012.csv'
        columns = {{tag_number = 'Tag', length_cm = 'FL'}}
        computed.release_date = 'Day[2:]'
        length_unit = 'mm'
        [[inputs.releases.sources]]
        path = {json.dumps(ODD_FILE)}
        columns.tagger = {header}
        constants.programme = {header}
        codes.species = {{ {odd} = "SKJ" }}
        keep = {{ {header} = [{odd}] }}
    """


def write_rules(project):
    (project / "rules").mkdir()
    for name, rule in {"suspect": RULE, "after_last_year": EXCLUDING_RULE, "linked": LATER_RULE}.items():
        (project / "rules" / f"{name}.sql").write_text(rule)
    execute(project, USERS_OWN)


@pytest.fixture(scope="session")
def surrounded(built_once):
    """Beside the project, again.txt has what a second refresh printed while the share was still there."""
    name = "l'été {{ x }}"

    def build(folder):
        write_share(folder / "share")
        project = write_project(folder / name, settings_for(folder / "share"), fixes=FIXES)
        tagger = {ODD_HEADER.replace('"', '""'): [ODD] * 2}
        text = releases(tag_number=["1", "2"], species=[ODD] * 2, length_cm=["50", ODD], **tagger)
        (project / ODD_FILE).write_text(text, encoding="utf-8")
        (project / UNREAD_FILE).touch()
        write_rules(project)
        with pytest.MonkeyPatch.context() as patch:
            for variable, value in CALLERS_VARIABLES.items():
                patch.setenv(variable, value)
            refreshed(project)
        (folder / "again.txt").write_text(refreshed(project).out, encoding="utf-8")
        shutil.rmtree(folder / "share")

    return built_once("surrounded", build) / name
