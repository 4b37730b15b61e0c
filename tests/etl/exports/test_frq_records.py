import duckdb
import pytest

from tunaprep.etl.exports.frq_records import caution_if_uncorrected
from tunaprep.etl.exports.stored_run import StoredRun


@pytest.mark.parametrize(("run_id", "cautions"), [(1, 0), (2, 1)])
def test_a_frq_copy_made_from_uncorrected_grab_samples_comes_with_a_caution(run_id, cautions):
    with duckdb.connect() as connection:
        connection.execute("""
            create schema results;
            create table results.runs as select unnest([1, 2]) as run_id, '{}' as settings, true as simulated;
            create table results.availability as
            select unnest([1, 2]) as run_id, unnest(['spline', 'none']) as grab_correction;
        """)
        found = caution_if_uncorrected(StoredRun(connection, run_id), "skj.frq")
    assert ["UNCORRECTED" in caution for caution in found] == [True] * cautions
