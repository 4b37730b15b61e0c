import threading
from contextlib import nullcontext

import pytest

from tunaprep.etl.refresh import jobs
from tunaprep.etl.refresh.jobs import Job, run_jobs

PATIENCE_S = 60


class Diary(list):
    def job(self, name, reads="", *, kept=False, work=lambda: None, **more):
        def do():
            self.append(f"{name} begins")
            work()
            self.append(f"{name} ends")

        return Job(list(reads), [name], lambda: kept, do, **more)

    def step(self, title):
        self.append(title)
        return nullcontext()

    def precedes(self, first, second):
        return self.index(f"{first} ends") < self.index(f"{second} begins")


@pytest.fixture
def diary(monkeypatch):
    monkeypatch.setitem(jobs._AT_ONCE, "python", 1)
    return Diary()


def test_a_job_waits_for_what_it_reads_and_a_kept_one_is_not_done(diary):
    listed = [diary.job("a", "z"), diary.job("b", "a", kept=True), diary.job("c", "b"), diary.job("d", "ac")]
    run_jobs(listed, diary.step)
    assert diary == [f"{name} {event}" for name in "acd" for event in ("begins", "ends")]


def test_sql_goes_on_while_a_fit_runs(diary):
    built = threading.Event()
    fit = diary.job("f", work=lambda: built.wait(PATIENCE_S), lane="python")
    run_jobs([fit, diary.job("a"), diary.job("b", "a"), diary.job("c", "b", work=built.set)], diary.step)
    assert diary.index("c begins") < diary.index("f ends")


def test_what_a_slow_job_waits_for_is_begun_first(diary):
    listed = [*(diary.job(name, lane="python") for name in "abc"), diary.job("s", "c", weight=9)]
    run_jobs(listed, diary.step)
    assert diary[0] == "c begins"


def test_a_job_that_runs_alone_parts_the_list_in_two(diary):
    listed = [diary.job(name, is_alone=name == "d", weight=9 if name > "d" else 1) for name in "abcdefg"]
    run_jobs(listed, diary.step)
    assert all(diary.precedes(name, "d") for name in "abc")
    assert all(diary.precedes("d", name) for name in "efg")


def test_nothing_is_begun_after_a_failure(diary):
    listed = [diary.job("a", work=lambda: 1 / 0, lane="python", weight=9), diary.job("b", lane="python")]
    with pytest.raises(ZeroDivisionError):
        run_jobs(listed, diary.step)
    assert diary == ["a begins"]


def test_a_step_is_shown_once_and_only_if_there_is_work_in_it(diary):
    titles = {"a": "Link", "b": "Fit", "c": "Link", "d": "", "e": "Kept"}
    listed = [
        diary.job(name, before.strip(), title=titles[name], kept=name == "e")
        for before, name in zip(" abcd", titles, strict=True)
    ]
    run_jobs(listed, diary.step)
    assert [line for line in diary if " " not in line] == ["Link", "Fit"]


def test_a_step_is_shown_again_when_all_else_waits_for_it(diary, monkeypatch):
    monkeypatch.setattr(jobs, "_NOTICEABLE_S", 0.01)
    shown_again = threading.Event()

    def step(title):
        if title in diary:
            shown_again.set()
        return diary.step(title)

    fit = diary.job("f", work=lambda: shown_again.wait(PATIENCE_S), title="Fit", lane="python", weight=9)
    run_jobs([fit, diary.job("a", title="Link")], step)
    assert [line for line in diary if " " not in line] == ["Fit", "Link", "Fit"]
