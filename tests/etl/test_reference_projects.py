"""The reference projects' expected tables were computed separately, in R."""

import csv
import runpy

import pytest

from tests.dbt_project.results import Results
from tests.support import SHARED, copy_project, needs_shared


@needs_shared
@pytest.mark.parametrize("project", ["tags", "seeding", "purse-seine"])
def test_every_table_agrees_with_r(project, tmp_path):
    checker = runpy.run_path(str(SHARED / "check_reference.py"))
    settings = copy_project(SHARED / "reference" / project, tmp_path) / "tunaprep.toml"
    settings.write_text(f'methods = "papers"\n{settings.read_text(encoding="utf-8")}', encoding="utf-8")
    results = Results(tmp_path)
    for table, (query, tolerances) in checker["CHECKS"][project].items():
        found = results.query_frame(query).to_csv(index=False)
        expected = (tmp_path / "expected" / f"{table}.csv").read_text(encoding="utf-8")
        rows = (list(csv.DictReader(text.splitlines())) for text in (found, expected))
        assert checker["differences"](*rows, tolerances) == [], table
