"""Do each piece of a run's work as soon as what it reads is ready, several at a time."""

import time
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Literal

from tunaprep.etl.errors import stop_if_asked
from tunaprep.etl.refresh.step import Step

Lane = Literal["sql", "python"]

# Two of each, so that neither kind waits behind the other. DuckDB spreads a large query over further cores by itself,
# and more fits at once would add up their memory.
_AT_ONCE: dict[Lane, int] = {"sql": 2, "python": 2}
_NOTICEABLE_S = 1.0


@dataclass(frozen=True, eq=False)
class Job:
    reads: Collection[str]  # relations; one that no job makes is there from the start
    makes: Collection[str]
    keep: Callable[[], bool]  # takes over the earlier run's work instead, and says whether it could
    do: Callable[[], None]
    title: str = ""  # the step that the user is shown
    lane: Lane = "sql"
    weight: int = 1  # how long it may take beside others, so that the longest chain is begun first
    is_alone: bool = False  # it runs after all the jobs listed before it, and before all the rest


def run_jobs(jobs: Sequence[Job], step: Step) -> None:
    """Each is listed after those that make what it reads. After a failure or a signal, no more are begun."""
    needs = _needs(jobs)
    urgency = _longest_chains(jobs, needs)
    order = TopologicalSorter(needs)
    order.prepare()
    waiting: list[Job] = []
    running: dict[Future[None], Job] = {}
    with _Progress(step) as progress, ThreadPoolExecutor(sum(_AT_ONCE.values())) as pool:
        while order.is_active():
            stop_if_asked()
            while ready := order.get_ready():
                for job in ready:
                    if job.keep():
                        order.done(job)
                    else:
                        waiting.append(job)
            busy = Counter(job.lane for job in running.values())
            for job in sorted(waiting, key=urgency.__getitem__, reverse=True):
                if busy[job.lane] < _AT_ONCE[job.lane]:
                    busy[job.lane] += 1
                    waiting.remove(job)
                    progress.begin(job)
                    running[pool.submit(job.do)] = job
            for ended in wait(running, _NOTICEABLE_S, FIRST_COMPLETED).done:
                ended.result()
                order.done(running.pop(ended))
            progress.follow(running.values())


def _needs(jobs: Sequence[Job]) -> dict[Job, set[Job]]:
    makers = {relation: job for job in jobs for relation in job.makes}
    needs: dict[Job, set[Job]] = {}
    last_alone: set[Job] = set()
    for job in jobs:
        if job.is_alone:
            needs[job], last_alone = set(needs), {job}
        else:
            needs[job] = last_alone | {makers[relation] for relation in job.reads if relation in makers}
    return needs


def _longest_chains(jobs: Sequence[Job], needs: dict[Job, set[Job]]) -> dict[Job, int]:
    """The weight of each job, with that of the heaviest chain that waits for it."""
    chains = {job: job.weight for job in jobs}
    for job in reversed(jobs):
        for needed in needs[job]:
            chains[needed] = max(chains[needed], needed.weight + chains[job])
    return chains


class _Progress(ExitStack):
    """Jobs overlap, and one step is shown at a time: each when it first begins, and again if it holds things up."""

    def __init__(self, step: Step) -> None:
        super().__init__()
        self._step = step
        self._shown = [""]
        self._began: dict[Job, float] = {}

    def begin(self, job: Job) -> None:
        self._began[job] = time.monotonic()
        if job.title not in self._shown:
            self._show(job.title)

    def follow(self, running: Collection[Job]) -> None:
        slow = [job for job in running if job.title and time.monotonic() - self._began[job] >= _NOTICEABLE_S]
        if slow and all(job.title != self._shown[-1] for job in running):
            self._show(slow[0].title)

    def _show(self, title: str) -> None:
        self.close()
        self.enter_context(self._step(title))
        self._shown.append(title)
