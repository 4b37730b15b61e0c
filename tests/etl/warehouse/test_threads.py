"""The jobs of a refresh share one warehouse."""

from tests.light import python

_JOBS = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tunaprep.etl.warehouse.connect import connect
from tunaprep.etl.warehouse.rebuilt import discard
from tunaprep.etl.warehouse.views import describe

connection, ended = connect(Path(sys.argv[1])), threading.Event()
connection.execute("create table described as select 1 as x, 2 as y; create table summed as select 1 as x")

def repeat(work):
    while not ended.is_set():
        work(connection.cursor())

with ThreadPoolExecutor() as pool:
    others = [
        pool.submit(repeat, lambda cursor: describe(cursor, "table", "described", "It", {"x": "One", "y": "Two"})),
        pool.submit(repeat, lambda cursor: cursor.sql("from summed").aggregate("sum(x)").fetchall()),
    ]
    for _ in range(80):
        connection.execute("create table large as from range(60_000)")
        discard(connection, "large")
    ended.set()
[other.result() for other in others]
"""


def test_freeing_a_large_tables_blocks_does_not_hang_the_other_jobs(tmp_path):
    """In a process of its own, since such a hang stops every Python thread. aggregate() holds their lock."""
    with python(_JOBS, tmp_path / "shared.duckdb") as process:
        try:
            assert process.wait(120) == 0
        finally:
            process.kill()
