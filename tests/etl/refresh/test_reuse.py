"""A refresh keeps what has not changed. Whatever is edited, it must end as one that builds everything."""

import random
import re
import shutil

import duckdb
import pandas as pd
import pytest

from tests.dbt_project.direct import Models
from tests.etl.mfcl.samples import INI, TAG, changed
from tests.etl.ss3 import samples as ss3
from tests.support import copy_project, query, refreshed, tunaprep
from tunaprep.etl.project import Project
from tunaprep.etl.refresh.dbt import Dbt
from tunaprep.etl.refresh.run_models import idle_models
from tunaprep.etl.refresh.schedule import result_table_of
from tunaprep.etl.refresh.stage import all_stages
from tunaprep.etl.simulate.demo import write_demo
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role

SUBJECT_FILES = ["releases", "recoveries", "observer_sets", "length_samples", "catch", "seeding_trials"]
TIMED = {"runs": "started_at", "run_outputs": "sha256"}  # the report states the time; files are compared apart
SETTINGS = """
simulated = true
tagger_effects.overrides = [{ programme = "SSAP", borrow_from = "RTTP" }]
reporting_rates.draws = 500
shedding.replicates = 100
mortality.replicates = 100
species_composition.folds = 2
fill.rules = [{ name = "gear", value = { gear = "PS" } }, { name = "trip", sets = "trip", within_days = 14 }]

[assessments.yft]
regions = "yft-2023"

[assessments.skj]
regions = [
    { region = 1, west = 110, east = 160, south = -30, north = 50 },
    { region = 2, west = 160, east = 220, south = -30, north = 50 },
]
fisheries = [
    { number = 1, region = 1, gears = ["PS", "PL"] },
    { number = 2, region = 2, gears = ["PS"] },
    { number = 3, region = 2, gears = ["PL"] },
]

[assessments.skj.mfcl]
ini = "model/skj.ini"
previous_tag = "model/skj.tag"
dissimilarities = "model/dissimilarities.csv"
mixing_cutoff = 0.2

[assessments.skj.ss3]
data = "model/data.ss"
control = "model/control.ss"
growth = { linf_cm = 85, k_per_year = 0.8, t0_years = -0.1 }
"""
SEES_TOO_MUCH = """-- Finds records only if it is shown what a first refresh has not yet made.
-- table: recoveries
select record_id from marts.recoveries
where exists (from duckdb_tables() where table_name = 'release_groups' and schema_name = 'marts')
    or exists (from latest.tagger_models) or exists (from latest.seeded_return_rates)
"""
FILES = {
    "tunaprep.toml": SETTINGS,
    "rules/early.sql": SEES_TOO_MUCH,
    "model/skj.ini": INI,
    "model/skj.tag": TAG.replace("NORTH", "PTTP").replace("SOUTH", "RTTP"),
    "model/dissimilarities.csv": "region,year,month,k0,k1,k2,k3\n1,2008,5,0.61,0.27,0.14,0.09\n",
    "model/data.ss": ss3.Layout(years=(1975, 2020), fleets=((1, 1), (1, 2), (1, 2))).data(),
    "model/control.ss": ss3.control(ss3.block(2, 3)),
}


def read(project, name):
    return pd.read_csv(project / "inputs" / f"{name}.csv", dtype=str, keep_default_na=False)


def rewrite(project, rng, change):
    name = rng.choice([name for name in SUBJECT_FILES if (project / "inputs" / f"{name}.csv").exists()])
    change(read(project, name)).to_csv(project / "inputs" / f"{name}.csv", index=False)


def append(path, text):
    path.parent.mkdir(exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def fix(project, rng, table, key, change):
    path = project / "inputs" / "fixes.csv"
    header = "" if path.exists() else "input_table,record,change,reason\n"
    value = rng.choice([value for value in read(project, table)[key] if value])
    append(path, f"{header}{table},{key}={value},{change},checked\n")


def set_first(project, line):
    path = project / "tunaprep.toml"
    path.write_text(f"{line}\n{path.read_text(encoding='utf-8')}", encoding="utf-8")


def replace(project, name, old, new):
    (project / name).write_bytes(changed((project / name).read_bytes(), old.encode(), new.encode()))


def log_a_trip(project, rng):
    """Some recoveries lose their position, which the logbook then gives."""
    rows = read(project, "recoveries")
    lost = rng.sample(list(rows.index[(rows["gear"] == "PS") & (rows["recovery_date"] != "")]), 10)
    rows.loc[lost, ["latitude", "longitude"]] = ""
    rows.loc[lost, "vessel"] = [f"Boat {row}" for row in lost]
    rows.to_csv(project / "inputs" / "recoveries.csv", index=False)
    sets = rows.loc[lost, ["vessel", "recovery_date"]].rename(columns={"recovery_date": "set_date"})
    sets = sets.assign(trip_id=1, latitude=1, longitude=150, gear="PS", set_type="log")
    sets.to_csv(project / "inputs" / "logbook_sets.csv", index=False)


def execute(project, sql):
    with duckdb.connect(project / "tunaprep.duckdb") as connection:
        connection.execute(sql)


def spoil_a_cell(frame, rng):
    column = next(name for name in ("length_cm", "latitude", "seeded") if name in frame)
    frame.loc[rng.randrange(len(frame)), column] = "?!"
    return frame


# One kind to a refresh: a new seed, for one, runs every stage again, and would hide what another edit failed to.
INPUT_EDITS = {
    "fix a recovery": lambda project, rng: fix(project, rng, "recoveries", "tag_number", "latitude=1.5"),
    "fix a release": lambda project, rng: fix(project, rng, "releases", "event_id", "length_cm=61"),
    "fix a set": lambda project, rng: fix(project, rng, "observer_sets", "set_id", "catch_t=333"),
    "drop rows": lambda project, rng: rewrite(project, rng, lambda rows: rows.sample(frac=0.9, random_state=1)),
    "spoil a cell": lambda project, rng: rewrite(project, rng, lambda rows: spoil_a_cell(rows, rng)),
    "drop a file": lambda project, rng: (project / "inputs" / f"{rng.choice(SUBJECT_FILES[3:])}.csv").unlink(),
    "log a trip": log_a_trip,
}
SETTING_EDITS = {
    "set a rate": lambda project, rng: set_first(project, f"corrections.base_mortality = 0.{rng.randrange(10, 30)}"),
    "fit less": lambda project, rng: set_first(project, f"tagger_effects.draws = {rng.randrange(200, 300)}"),
    "map a code": lambda project, _: set_first(project, 'inputs.recoveries.codes.gear = { LL = "PS" }'),
    "grow longer": lambda project, rng: set_first(project, f"growth.min_days = {rng.randrange(60, 90)}"),
    "grow larger": lambda project, _: replace(project, "tunaprep.toml", "linf_cm = 85", "linf_cm = 110"),
    "fill otherwise": lambda project, _: replace(project, "tunaprep.toml", '{ gear = "PS" }', '{ gear = "PL" }'),
}
OTHER_EDITS = {
    "reseed": lambda project, rng: set_first(project, f"seed = {rng.randrange(2, 99)}"),
    "mix sooner": lambda project, _: replace(project, "model/dissimilarities.csv", "0.27", "0.17"),
    "change the last tags": lambda project, _: replace(project, "model/skj.tag", "RTTP", "SSAP"),
    "change the last priors": lambda project, _: replace(project, "model/skj.ini", "70 50", "75 50"),
    "shorten the model": lambda project, _: replace(project, "model/data.ss", "\n1975\n", "\n1985\n"),
    "add a rule": lambda project, _: append(
        project / "rules" / "big.sql",
        "-- Too big to tag.\n-- table: releases\nselect record_id from raw.releases where length_cm > 90",
    ),
    "tamper": lambda project, _: execute(
        project,
        "delete from intermediate.int_set_catch where catch_t > 50; drop table raw.cell_faults;"
        " update raw.releases set length_cm = 30; update results.seeded_return_rates set returned = 0;"
        " create or replace view staging.stg_catch as select 1 as mine",
    ),
}


@pytest.fixture(scope="module")
def small(built_once):
    def build(folder):
        write_demo(Project(folder), 0.006, seed=3)
        (folder / "tunaprep.toml").unlink()
        for name, text in FILES.items():
            append(folder / name, text)
        refreshed(folder)

    return built_once("small demo", build)


def differences(project, other):
    """The tables and files that are not the same in the two."""
    found = []
    with duckdb.connect() as connection:
        for name, folder in (("a", project), ("b", other)):
            shutil.copyfile(folder / "tunaprep.duckdb", folder.parent / f"{name}.duckdb")
            connection.execute(f"attach '{folder.parent / name}.duckdb' as {name} (read_only)")
        listing = """
            select distinct table_schema, table_name from information_schema.tables
            where table_schema = 'results' or table_schema <> 'result_store' and table_type = 'BASE TABLE'
        """
        for schema, name in connection.sql(listing).fetchall():
            columns = f"* exclude ({TIMED[name]})" if name in TIMED else "*"
            a, b = (
                connection.execute(f"select {columns} from {side}.{schema}.{name} order by all").to_arrow_table()
                for side in "ab"
            )
            found += [] if a.equals(b) or name == "build_ledger" else [f"{schema}.{name}"]
        of_columns = "select schema_name, table_name, column_name, comment from duckdb_columns() where database_name ="
        a, b = (set(connection.sql(f"{of_columns} '{side}'").fetchall()) for side in "ab")
        found += sorted({f"descriptions of {schema}.{name}" for schema, name, *_ in a ^ b})

    def files(folder):
        paths = (path for name in ("exports", "reports") for path in (folder / name).rglob("*") if path.is_file())
        timed = rb"\d{4}-\d\d-\d\d[ T]\d\d:\d\d(:\d\d)?|[0-9a-f]{64}"
        return {(path.relative_to(folder).as_posix(), re.sub(timed, b"", path.read_bytes())) for path in paths}

    return found + sorted({name for name, _ in files(project) ^ files(other)})


def edit_and_compare(project, forced, seed):
    rng = random.Random(seed)
    for edits in (OTHER_EDITS, SETTING_EDITS, INPUT_EDITS):
        for name in (these := rng.sample(sorted(edits), len(edits))):
            edits[name](project, rng)
        shutil.rmtree(forced, ignore_errors=True)
        refreshed(copy_project(project, forced), "--force")
        with pytest.MonkeyPatch.context() as patch:  # on this side alone, share rows as a large project would
            patch.setattr("tunaprep.etl.warehouse.run_rows._WORTH_COMPARING_BYTES", 1)
            refreshed(project)
        assert differences(project, forced) == [], these
        assert query(forced, "select count_if(was_kept) from raw.build_ledger") == [(0,)]
        assert query(project, "select count_if(was_kept) > 20 from raw.build_ledger") == [(True,)]
    assert query(project, "select count(dropped_by) > 0 from result_store.findings") == [(True,)]


def test_random_edits_give_the_same_tables_and_files_as_force(small, tmp_path):
    edit_and_compare(copy_project(small, tmp_path / "one" / "project"), tmp_path / "two" / "project", seed=1)


@pytest.fixture(scope="module")
def fixed(small, tmp_path_factory):
    project = copy_project(small, tmp_path_factory.mktemp("fixed"))
    [(tag,)] = query(project, "select min(tag_number) from latest.recoveries where status = 'usable'")
    append(project / "inputs" / "fixes.csv", f"input_table,record,change,reason\nrecoveries,tag_number={tag},flag=NZ,x")
    refreshed(project)
    return project


def test_a_fix_to_a_recovery_leaves_the_other_subjects_alone(fixed):
    kept = dict(query(fixed, "select work, was_kept from raw.build_ledger"))
    untouched = ["raw.releases", "raw.length_samples", "intermediate.int_fish", "intermediate.int_set_lengths"]
    assert all(kept[work] for work in (*untouched, "stage species composition", "stage tagger effects"))
    assert not any(kept[work] for work in ("raw.fixes", "intermediate.int_linked_recoveries", "results.recoveries"))
    assert query(fixed, "select distinct run_id from result_store.adjusted_catch") == [(1,)]


def test_a_run_outlives_the_one_whose_rows_it_shares(fixed, tmp_path):
    project = copy_project(fixed, tmp_path)

    def rows():
        return {name: query(project, f"from latest.{name} order by all") for name in ("adjusted_catch", "runs_tests")}

    before = rows()
    assert all(before.values())
    assert tunaprep("prune", "--keep", 1, "--project", project).status == 0
    assert rows() == before
    assert query(project, "select distinct run_id from results.adjusted_catch") == [(2,)]


def test_what_reuse_takes_for_granted(small, tmp_path):
    """A result has one writer, whose rows are all of it, and no built table holds the number of its run."""
    from_marts = {result_table_of(model) for model in Dbt(tmp_path / "none.duckdb", tmp_path).models.values()}
    for table in tables(Role.RESULT).values():
        assert sum(table in stage.writes for stage in all_stages()) + (table in from_marts) <= 1, table.name
    numbered = "select schema_name from duckdb_columns() where column_name = 'run_id' group by all order by all"
    assert query(small, numbered) == [("latest",), ("result_store",), ("results",)]


@pytest.mark.parametrize(
    ("without", "one_of_them"),
    [
        (("releases", "recoveries", "fill.rules"), "int_fish"),
        (("recoveries", "observer_sets", "length_samples", "catch"), "int_set_lengths"),
        (("seeding_trials", "fill.rules", "[assessments.skj.ss3]"), "int_aged_fish"),
    ],
)
def test_a_model_that_is_not_built_for_lack_of_input_would_have_no_rows(small, tmp_path, without, one_of_them):
    project = copy_project(small, tmp_path)
    for name in set(without) & set(SUBJECT_FILES):
        (project / "inputs" / f"{name}.csv").unlink()
    settings = SETTINGS.partition(without[-1])[0] if without[-1].startswith("[") else SETTINGS
    lines = [line for line in settings.splitlines() if not line.startswith(without)]
    (project / "tunaprep.toml").write_text("\n".join(lines), encoding="utf-8")
    models = Models(project)
    idle = idle_models(Dbt(tmp_path / "none.duckdb", tmp_path), models.connection)
    assert one_of_them in idle
    assert [name for name in idle if models.rows(name)] == []


def test_a_subject_with_no_input_is_not_built_and_yet_can_be_queried(small):
    assert query(small, "select key from raw.build_ledger where work = 'marts.port_reporting_rates'") == [("no input",)]
    assert query(small, "select programme, rate from marts.port_reporting_rates") == []
