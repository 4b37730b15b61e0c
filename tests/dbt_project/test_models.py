import json
import os
import re
import subprocess

import duckdb
import pytest

from tests.light import published
from tests.support import ROOT, query, tunaprep

MODELS = ROOT / "dbt_project" / "models"
PAGE = (ROOT / "docs" / "dbt.md").read_text(encoding="utf-8")


def test_dbt_run_by_hand_passes_every_unit_test_and_describes_every_column(demo, tmp_path, commands_on_path):
    before, copy = published(demo), tmp_path / "lab"
    assert tunaprep("dbt", copy, "--project", demo).status == 0
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("DBT_", "TUNAPREP_"))}

    def by_hand(line, artefact, *flags):
        assert re.search(f"^{line}", PAGE, re.M)
        command = [*line.split(), *flags, "--quiet", "--log-level-file", "none"]
        done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads((copy / "target" / artefact).read_text(encoding="utf-8"))

    passed = {
        row["unique_id"] for row in by_hand("dbt build", "run_results.json")["results"] if row["status"] == "pass"
    }
    catalogue = by_hand("dbt docs generate", "catalog.json", "--no-compile")  # the build has compiled it all
    manifest = json.loads((copy / "target" / "manifest.json").read_text(encoding="utf-8"))

    written = sum(len(re.findall(r"^    model:", path.read_text("utf-8"), re.M)) for path in MODELS.rglob("*.yml"))
    assert len(passed & manifest["unit_tests"].keys()) == written > 0
    descriptions = {
        (name, column): manifest[kind][name]["columns"].get(column, {}).get("description")
        for kind in ("nodes", "sources")
        for name, relation in catalogue[kind].items()
        for column in relation["columns"]
    }
    assert len(descriptions) > 1000
    assert [column for column, description in descriptions.items() if not description] == []
    assert query(copy, "from marts.release_groups order by all") == query(
        demo, "from marts.release_groups order by all"
    )
    assert published(demo) == before


@pytest.mark.parametrize(("folder", "words"), [("exports", "already holds files"), ("lab", "refresh")])
def test_no_copy_is_made_over_files_or_of_another_versions_tables(demo_copy, folder, words):
    with duckdb.connect(demo_copy / "tunaprep.duckdb") as connection:
        connection.execute("""update results.runs set software_versions = '{"tunaprep_source": "other"}'""")
    status, _, err = tunaprep("dbt", demo_copy / folder, "--project", demo_copy)
    assert (status, words in err, (demo_copy / "lab").exists()) == (2, True, False)


def test_every_table_and_column_has_a_description(demo):
    undescribed = """
        select schema_name, table_name, column_name from duckdb_columns() where not internal and comment is null
        union all select schema_name, table_name, null from duckdb_tables() where comment is null
        union all select schema_name, view_name, null from duckdb_views() where not internal and comment is null
    """
    assert [row for row in query(demo, undescribed) if row[1] != "alembic_version"] == []
