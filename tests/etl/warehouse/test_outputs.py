import hashlib

from tests.light import exports
from tests.support import query, refreshed


def drop_yft(project):
    (project / "tunaprep.toml").write_text("[assessments.skj]")


def test_an_earlier_runs_files_go_and_the_users_stay(project):
    (project / "exports" / "notes.txt").write_text("mine")
    drop_yft(project)
    refreshed(project)
    assert exports(project) == {"skj.tag": "skj of run 2", "notes.txt": "mine"}


def test_an_edited_export_is_neither_lost_nor_left_to_pass_for_current(project):
    for name in ("skj", "yft"):
        (project / "exports" / f"{name}.tag").write_text("edited")
    drop_yft(project)
    printed = refreshed(project).out
    mark = hashlib.sha256(b"edited").hexdigest()[:8]
    kept = {f"superseded/skj.{mark}.tag": "edited", f"superseded/yft.{mark}.tag": "edited"}
    assert exports(project) == {"skj.tag": "skj of run 2"} | kept
    assert all(name in printed for name in kept)


def test_old_files_put_back_are_found_though_nothing_has_changed(project):
    old = exports(project)
    drop_yft(project)
    refreshed(project)
    for name, text in old.items():
        (project / "exports" / name).write_text(text)
        assert "written again" in refreshed(project).out
        assert exports(project) == {"skj.tag": "skj of run 2"}


def test_a_users_file_may_take_a_name_that_runs_no_longer_write(project):
    drop_yft(project)
    refreshed(project)
    (project / "exports" / "yft.tag").write_text("from a colleague")
    refreshed(project)
    refreshed(project, "--force")
    assert exports(project)["yft.tag"] == "from a colleague"


def test_a_file_can_be_traced_to_its_run(project):
    refreshed(project, "--force")
    sha256 = hashlib.sha256(b"skj of run 1").hexdigest()
    found = query(project, f"select run_id, output_file from results.run_outputs where sha256 = '{sha256}'")
    assert found == [(1, "exports/skj.tag")]
