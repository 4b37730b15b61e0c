from concurrent.futures import ThreadPoolExecutor, wait

from tests.support import query
from tunaprep.etl.warehouse.connect import drafting


def test_a_draft_keeps_a_row_that_was_committed_during_another_threads_checkpoint(tmp_path):
    path = tmp_path / "tunaprep.duckdb"
    with drafting(path, is_small=True) as connection, connection.cursor() as other, ThreadPoolExecutor() as meanwhile:
        connection.execute(
            "create table late (fish int); create table slow as select md5(range::text) from range(100000)"
        )
        connection.execute("begin; insert into late values (1)")
        empty_bytes = path.stat().st_size
        checkpoint = meanwhile.submit(other.execute, "checkpoint")
        while path.stat().st_size == empty_bytes and not checkpoint.done():
            wait([checkpoint], timeout=0.001)
        connection.execute("commit")
        checkpoint.result()
    assert query(tmp_path, "from late") == [(1,)]
