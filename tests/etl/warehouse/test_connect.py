from concurrent.futures import ThreadPoolExecutor, wait

import duckdb
import pytest

from tests.support import query
from tunaprep.etl.errors import InputError
from tunaprep.etl.warehouse import connect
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


def test_a_draft_that_cannot_be_opened_the_second_time_gets_a_plain_message(tmp_path, monkeypatch):
    path = tmp_path / "tunaprep.duckdb"

    def open_then_be_overtaken(_):
        path.write_text("not a warehouse")
        return duckdb.connect().execute("attach ':memory:' as tunaprep; use tunaprep")

    monkeypatch.setattr(connect, "_writable", open_then_be_overtaken)
    with pytest.raises(InputError, match="cannot be opened as a warehouse"), drafting(path):
        pass
