"""The refresh from end to end, on the simulated demo, and on a small project whose recoveries change."""

import random

import duckdb
import pytest

from tests.etl.report.two_runs import two_runs
from tests.support import copy_project, query, refreshed
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role


def stored(project, run_id, selections):
    """For each result table, the chosen columns of a run's rows, sorted."""
    with duckdb.connect(project / "tunaprep.duckdb", read_only=True) as connection:
        return {
            table: connection.sql(
                f"select {columns} from results.{table} where run_id = {run_id} order by all"
            ).to_arrow_table()
            for table, columns in selections.items()
        }


def differing(first, second):
    return [table for table in first if not first[table].equals(second[table])]


@pytest.fixture(scope="module")
def shuffled(demo, tmp_path_factory):
    """Run 1 is the demo, and run 2 has every input shuffled."""
    project = copy_project(demo, tmp_path_factory.mktemp("shuffled"))
    for path in (project / "inputs").iterdir():
        header, *rows = path.read_text(encoding="utf-8").splitlines()
        path.write_text("\n".join([header, *random.Random(1).sample(rows, len(rows))]) + "\n", encoding="utf-8")
    refreshed(project)
    return project


@pytest.fixture(scope="module")
def changed(built_once):
    return two_runs(built_once)


def test_the_demo_says_that_it_is_simulated(demo):
    assert "simulated" in (demo / "printed.txt").read_text()
    assert "simulated" in (demo / "exports" / "skj.tag").read_text().splitlines()[0]
    assert query(demo, "select simulated from latest.runs") == [(True,)]


def test_the_summary_says_what_was_set_aside_and_written(demo):
    printed = (demo / "printed.txt").read_text()
    [(unmatched,)] = query(demo, "select count(distinct record_id) from latest.recoveries where status = 'unmatched'")
    assert unmatched > 0
    assert f"{unmatched} unmatched" in printed
    assert all(name in printed for name in ("tunaprep.duckdb", "skj.tag", "yft.tag", "bet.tag"))


def test_the_base_factor_follows_the_simulated_shedding_of_one_tag_and_of_two(demo):
    """A tag is lost by the average capture with chance 0.09, and 7% of fish die of tagging."""
    factors = "select avg(base_factor) from latest.release_corrections where double_tagged = {}"
    [(single,)], [(double,)] = (query(demo, factors.format(fish)) for fish in (0, "released"))
    assert single == pytest.approx(0.91 * 0.93, abs=0.015)
    assert double == pytest.approx(0.921, abs=0.002)


def test_shuffling_the_input_rows_changes_no_result(shuffled):
    about_the_files = {"runs", "run_inputs", "run_outputs", "gate_checks"}
    about_row_order = {"record_id", "release_record_id", "source_row"}
    selections = {
        name: ", ".join(
            rf"regexp_replace({column}, 'row \d+', 'row', 'g') as {column}"  # words that point to a row
            if column in ("message", "detail")
            else f'"{column}"'
            for column in table.column_names
            if column not in about_row_order
        )
        for name, table in tables(Role.RESULT).items()
        if name not in about_the_files
    }
    assert differing(stored(shuffled, 1, selections), stored(shuffled, 2, selections)) == []


def test_shuffling_the_input_rows_changes_only_the_run_number_in_the_tag_file(demo, shuffled):
    first = (demo / "exports" / "skj.tag").read_text().splitlines()
    assert (shuffled / "exports" / "skj.tag").read_text().splitlines()[1:] == first[1:]


def test_a_changed_input_makes_a_new_version(changed):
    counts = dict(query(changed, "select run_id, count(distinct record_id) from results.recoveries group by all"))
    assert counts == {1: 9, 2: 8}
    in_one_run = "select tag_number, min(run_id) from results.recoveries group by all having count(*) = 1 order by all"
    assert query(changed, in_one_run) == [("LOST1", 1), ("LOST2", 1), ("P4", 2)]
    assert query(changed, "select distinct run_id from latest.release_corrections") == [(2,)]


def test_later_runs_leave_the_first_whole(demo, shuffled, changed):
    everything = dict.fromkeys(tables(Role.RESULT), "*")
    for before, after in ((demo, shuffled), (changed / "before", changed)):
        assert differing(stored(after, 1, everything), stored(before, 1, everything)) == []
