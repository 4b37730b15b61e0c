"""Show a refresh as it goes, and its summary at the end."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console

from tunaprep.etl.cli.output import print_rows
from tunaprep.etl.project import Project

if TYPE_CHECKING:
    from tunaprep.etl.refresh.summary import Summary


@contextmanager
def show_step(name: str) -> Iterator[None]:
    console = Console(stderr=True, markup=False, highlight=False)
    started = time.perf_counter()
    with console.status(name):
        yield
    console.print(f"{time.perf_counter() - started:6.1f} s  {name}")


def print_summary(summary: "Summary", project: Project) -> None:
    print(f"\nPublished run {summary.run_id}{', from simulated data' if summary.simulated else ''}.\n")
    print_rows(
        ["table", "step", "received", "kept", "set aside"],
        [
            (
                account.input_table,
                f"{account.step} ({account.assessment})" if account.assessment else account.step,
                account.received,
                account.kept,
                ", ".join(f"{rows} {reason}" for reason, rows in account.set_aside.items()),
            )
            for account in summary.accounts
        ],
    )
    print()
    for notice in summary.notices:
        print(f"{notice.level.capitalize()} ({notice.stage}): {notice.message}")
    print("\nWritten:", *(project.root / name for name in summary.written), sep="\n  ")
