"""Killed, stopped or out of disk, a refresh leaves the last good run whole, and the next one succeeds."""

import contextlib
import errno
import gzip
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from itertools import cycle

import pytest

from tests.light import change_input, exports, leave_a_log, log, published, python, reports
from tests.support import ROOT, query, refreshed, tunaprep
from tunaprep.etl.errors import InvariantError
from tunaprep.etl.warehouse.publication import MARK

resource = pytest.importorskip("resource", reason="needs POSIX processes and limits")


def victims(project, *command):
    folder = project.parent / "victims"
    subprocess.run([sys.executable, "-m", "tests.killer", project, folder, *command], cwd=ROOT, check=True)
    return sorted(folder.iterdir())


def assert_every_run_has_its_inputs(project):
    for (sha256,) in query(project, "select sha256 from results.run_inputs"):
        content = gzip.decompress((project / "archive" / f"{sha256}.gz").read_bytes())
        assert hashlib.sha256(content).hexdigest() == sha256


def test_a_refresh_killed_at_each_step(project):
    leave_a_log(project)
    change_input(project)
    (project / "tunaprep.toml").write_text("[assessments.bet]\n[assessments.yft]")
    old, new = exports(project), {"bet.tag": "bet of run 2", "yft.tag": "yft of run 2"}
    found_runs, marked = [], 0
    commands = cycle(
        [
            ("runs", "--project", "{}"),
            ("check", "--project", "{}"),
            ("mfcl", "inspect", "{}/exports/yft.tag"),
            ("prune", "--dry-run", "--project", "{}"),
        ]
    )
    for victim in victims(project, "refresh"):
        runs = query(victim, "select run_id, row_count from results.runs left join results.row_accounts using (run_id)")
        found_runs.append(len(runs))
        assert sorted(runs) in ([(1, 4)], [(1, 4), (2, 5)]), victim
        whole = old if len(runs) == 1 else new
        shown = {name: text for name, text in exports(victim).items() if not name.startswith(".")}
        is_marked = shown.pop(MARK, None) is not None
        marked += is_marked
        assert shown.items() <= whole.items() if is_marked else shown == whole, victim
        assert_every_run_has_its_inputs(victim)

        if (victim / ".tunaprep" / "publication.json").exists():
            command = next(commands)
            tunaprep(*(str(word).format(victim) for word in command))
            assert (exports(victim), reports(victim)) == (whole, {"index.html": f"run {len(runs)}"}), (victim, command)
            said = [entry["run_id"] for entry in log(victim) if entry["status"] == "published"]
            assert said == [run_id for run_id, _ in sorted(runs)], victim

        refreshed(victim)

        assert (exports(victim), (victim / "reports" / "index.html").read_text()) == (new, "run 2"), victim
        assert query(victim, "select max(run_id), any_value(note) from results.runs, notes") == [(2, "mine")], victim
        assert [path.name for path in victim.glob("*.duckdb*")] == ["tunaprep.duckdb"], victim
        assert not (victim / ".tunaprep" / "draft").exists(), victim
        shutil.rmtree(victim)
    assert found_runs.count(1) >= 7
    assert found_runs.count(2) >= 5
    assert marked >= 6


def test_a_prune_killed_at_each_step(project):
    change_input(project)
    refreshed(project)
    found = set()
    for victim in victims(project, "prune", "--keep", "1"):
        found.add(tuple(query(victim, "select run_id from results.runs order by all")))
        assert_every_run_has_its_inputs(victim)
        shutil.rmtree(victim)
    assert found == {((1,), (2,)), ((2,),)}


@pytest.mark.parametrize(("name", "step", "status"), [("SIGKILL", "load", -9), ("SIGTERM", "link recoveries", 130)])
def test_a_whole_refresh_ended_part_way(demo_copy, name, step, status):
    before = published(demo_copy)
    code = "from tunaprep.etl.cli.app import main; main()"
    with python(code, "refresh", "--force", "--project", demo_copy, stderr=subprocess.PIPE) as process:
        assert any(step in line.lower() for line in process.stderr)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        process.send_signal(signal.Signals[name])
        said = process.stderr.read()
    assert (process.returncode, published(demo_copy)) == (status, before)
    assert "bug" not in said
    assert log(demo_copy)[-1]["status"] == ("stopped" if name == "SIGTERM" else "started")
    assert "Nothing has changed" in refreshed(demo_copy).out
    assert not (demo_copy / ".tunaprep" / "draft").exists()


def test_a_stop_that_a_library_swallows_still_prevents_publication(project, monkeypatch):
    def compute(*_):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGTERM)

    before = published(project)
    monkeypatch.setattr("tunaprep.etl.refresh.build._compute", compute)
    assert (tunaprep("refresh", "--force", "--project", project).status, published(project)) == (130, before)
    assert "Nothing has changed" in refreshed(project).out


def assert_out_of_room(project):
    before = published(project)
    status, _, err = tunaprep("refresh", "--force", "--project", project)
    assert (status, published(project)) == (2, before)
    assert "no room" in err
    assert "bug" not in err
    assert not (project / ".tunaprep" / "draft").exists()


@pytest.fixture
def limit_files():
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    yield lambda size: resource.setrlimit(resource.RLIMIT_FSIZE, (size or limits[0], limits[1]))
    resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("spare_bytes", [-100_000, 0, 4_000_000], ids=["copy", "checkpoint", "build"])
def test_a_file_that_cannot_grow(project, monkeypatch, limit_files, spare_bytes):
    def compute(run, draft, connection, step, ledger):
        connection.execute("create table marts.large as select hash(range) from range(1_000_000)")

    monkeypatch.setattr("tunaprep.etl.refresh.build._compute", compute)
    limit_files((project / "tunaprep.duckdb").stat().st_size + spare_bytes)
    assert_out_of_room(project)
    assert "no room" in log(project)[-1]["message"]
    limit_files(None)
    assert "Published run 2" in refreshed(project, "--force").out


def test_a_file_that_cannot_grow_inside_dbt(demo_copy, monkeypatch, limit_files):
    from tunaprep.etl.refresh.dbt import Dbt

    run, raised = Dbt.run, []

    def run_without_room(dbt, models):
        if models != ["int_rule_register"]:
            return run(dbt, models)
        large = "select hash(range) from range(1_000_000)"  # a small table would wait in memory
        dbt.models[models[0]] = replace(dbt.models[models[0]], compiled_code=large)
        limit_files(4096)
        try:
            return run(dbt, models)
        except InvariantError as error:
            raised.append(error)
            raise
        finally:
            limit_files(None)

    monkeypatch.setattr(Dbt, "run", run_without_room)
    assert_out_of_room(demo_copy)
    assert raised


def test_a_disk_that_is_found_full_only_when_flushed(project, monkeypatch):
    def fsync(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    assert_out_of_room(project)
