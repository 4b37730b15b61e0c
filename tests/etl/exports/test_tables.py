import json

import openpyxl
import pandas as pd
import pyarrow.parquet
import pytest

from tests.support import copy_project, query_frame, tunaprep


def export(project, folder, *flags):
    outcome = tunaprep("export", "tables", "--project", project, "--out", folder, *flags)
    assert outcome.status == 0, outcome.err
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("suffix", ["csv", "parquet", "xlsx"])
def test_each_format_holds_the_rows_of_the_run_asked_for(modelled, tmp_path, suffix):
    tables = ("reporting_groups", "release_corrections")
    export(modelled, tmp_path, "--run", 1, "--format", suffix, "--table", tables[0], "--table", tables[1])
    for table in tables:
        if suffix == "xlsx":
            read = pd.read_excel(tmp_path / "run-1.xlsx", table, engine="openpyxl")
        else:
            read = getattr(pd, f"read_{suffix}")(tmp_path / f"{table}.{suffix}")
        stored = query_frame(modelled, f"from results.{table} where run_id = 1 order by all")
        stored = stored.astype(dict.fromkeys(stored.select_dtypes("Int64"), float))  # as pandas reads a gap in integers
        pd.testing.assert_frame_equal(read, stored, check_dtype=False, rtol=1e-14)


def test_a_file_names_its_run_even_with_no_rows(modelled, tmp_path):
    for suffix in ("parquet", "xlsx"):
        files = export(modelled, tmp_path, "--format", suffix, "--table", "gate_checks")
    title = "tunaprep run 2, from simulated data"
    assert pyarrow.parquet.read_metadata(tmp_path / "gate_checks.parquet").metadata[b"source"] == title.encode()
    assert openpyxl.load_workbook(tmp_path / "run-2.xlsx").properties.title == title
    assert {entry["run"] for entry in json.loads(files["tunaprep_manifest.json"]).values()} == {2}


def test_a_run_gives_the_same_csv_bytes_after_it_is_labelled(modelled, tmp_path):
    project = copy_project(modelled, tmp_path / "project")
    before = export(project, tmp_path / "before")
    assert tunaprep("label", 2, "final", "--project", project).status == 0
    assert export(project, tmp_path / "after", "--run", "final") == before
    assert before["tagger_bin_draws.csv"].splitlines()[1].endswith(b']"')


def test_an_unknown_table_and_the_inputs_folder_are_refused(demo_copy):
    unknown = tunaprep("export", "tables", "--project", demo_copy, "--table", "fish")
    among_inputs = tunaprep("export", "tables", "--project", demo_copy, "--out", demo_copy / "inputs")
    assert (unknown.status, among_inputs.status) == (2, 2)
    assert "no result table 'fish'" in unknown.err
