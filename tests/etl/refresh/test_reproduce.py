import gzip
import json
import re
import shutil
import tomllib
from importlib.resources import files

import duckdb
import pytest

from tests.etl.refresh.surrounded import UNREAD_FILE, execute
from tests.light import SETTINGS, change_input, published
from tests.support import ROOT, copy_project, query, refreshed, tunaprep
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.files import files_in


def test_a_run_is_rebuilt_after_all_its_sources_are_gone(surrounded, tmp_path):
    share, project = surrounded.with_name("share"), copy_project(surrounded, tmp_path / "project")
    fixed = query(project, "select source_file from latest.fix_matches where input_table = 'releases'")
    assert fixed == [(f"{share.as_posix()}/2012.csv",)]
    assert query(project, "select status from latest.recoveries where tag_number = 'A4'") == [("usable",)]
    again = surrounded.with_name("again.txt").read_text(encoding="utf-8")
    assert re.fullmatch(rf"Nothing has changed since run 1.\s+Not read.*{re.escape(UNREAD_FILE)}\s", again)
    assert not share.exists()
    for folder in ("inputs", "rules"):
        shutil.rmtree(project / folder)
    execute(project, 'drop view suspects; drop schema "my lab" cascade')
    (project / "tunaprep.toml").write_text("not even TOML")
    before = published(project)

    status, out, err = tunaprep("reproduce", 1, "--into", tmp_path / "again", "--project", project)

    assert (status, published(project)) == (0, before), err
    assert "are identical" in out
    assert query(tmp_path / "again", "select seed, started_at from latest.runs") == query(
        project, "select 7, started_at from latest.runs"
    )


def test_a_change_in_the_file_of_one_source_makes_a_new_run(project):
    other = project / "other.csv"
    other.write_text("a")
    (project / "tunaprep.toml").write_text(SETTINGS + "[[inputs.catch.sources]]\npath = 'other.csv'")
    outcomes = [refreshed(project, "--json"), refreshed(project, "--json")]
    other.write_text("b")
    outcomes.append(refreshed(project, "--json"))
    assert [json.loads(outcome.out)["run_id"] for outcome in outcomes] == [2, 2, 3]
    assert ("inputs.catch.sources[1].path",) in query(project, "select used_as from results.run_inputs")


def test_an_old_run_is_confirmed_and_an_altered_one_is_not(project):
    change_input(project)
    refreshed(project)
    with duckdb.connect(project / "tunaprep.duckdb") as connection:
        connection.execute("update results.row_accounts set row_count = 9 where run_id = 2")
    assert tunaprep("reproduce", 1, "--project", project).status == 0
    status, _, err = tunaprep("reproduce", "latest", "--project", project)
    assert status == 4
    assert "results.row_accounts: 1 row(s) differ, in row_count" in err


@pytest.mark.parametrize(
    "content", [None, b"not gzip", gzip.compress(b"other"), gzip.compress(b"1\n2\n3\n4\n")[:-9]], ids=range(4)
)
def test_a_missing_or_damaged_copy_is_named(project, content):
    [copy] = (project / "archive").iterdir()
    copy.unlink()
    if content:
        copy.write_bytes(content)
    status, _, err = tunaprep("reproduce", 1, "--project", project)
    assert status == 2
    assert "the copy of inputs/releases.csv" in err


def test_a_query_is_an_input_and_its_password_is_kept_nowhere(project, monkeypatch):
    rows = ["a"]

    def snapshot_database(project, settings, table, target):
        target.parent.mkdir(exist_ok=True)
        target.write_text("\n".join(rows))

    monkeypatch.setattr("tunaprep.etl.refresh.given.snapshot_database", snapshot_database)
    source = "[inputs.catch]\nurl = 'nosuchdriver://me:hunter2@nowhere.invalid/db'\nquery = 'select 1'"
    (project / "tunaprep.toml").write_text(SETTINGS + source)
    outcomes = [refreshed(project, "--json"), refreshed(project, "--json")]
    rows.append("b")
    outcomes += [refreshed(project, "--json"), tunaprep("diff", 1, 3, "--project", project)]

    assert [json.loads(outcome.out)["run_id"] for outcome in outcomes[:3]] == [2, 2, 3]
    assert "inputs.catch.query: new" in outcomes[-1].out
    kept = [path for path in files_in(project) if path.name != "tunaprep.toml"]
    contents = [gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes() for path in kept]
    assert b"a\nb" in contents
    assert "hunter2" not in str([outcomes, contents, query(project, "from results.runs")])


def settings_texts():
    template = files("tunaprep.etl.settings").joinpath("template.toml").read_text(encoding="utf-8")
    yield re.sub(r"^#(?=\S|  )", "", template, flags=re.MULTILINE)
    for path in (*ROOT.glob("examples/*/tunaprep.toml"), ROOT / "etl/simulate/demo.toml"):
        yield path.read_text(encoding="utf-8")


def test_recorded_settings_read_back_as_they_were():
    for text in settings_texts():
        settings = Settings.model_validate(tomllib.loads(text))
        assert Settings.model_validate(json.loads(settings.model_dump_json())) == settings
