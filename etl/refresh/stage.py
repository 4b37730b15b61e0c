"""What a Python step of the refresh declares, and what it is given."""

import hashlib
import importlib
import pkgutil
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd

from tunaprep.etl import stages
from tunaprep.etl.errors import stop_if_asked
from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.project import Project
from tunaprep.etl.settings.root import Settings
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.frames import append_result, read_frame
from tunaprep.schemas.table import Role, Table
from tunaprep.schemas.tables.runs import NOTICES, RUNS


@dataclass(frozen=True)
class Stage:
    """A step that reads dbt models and writes result tables.

    The refresh works out the order: a stage runs once the models that it reads are built, and a model that
    selects from the source `latest` is built once that table's stage has run.

    A stage that takes all that it needs through `read`, `stored_run` and `settings` is run again only when
    what it took changes.
    """

    name: str
    run: Callable[["StageContext"], None]
    reads: tuple[Table, ...]
    writes: tuple[Table, ...]
    title: str = ""  # what the refresh says that it is doing, where "Fit" and the name would not do
    is_slow: bool = False  # the work that leads to it is then begun first
    runs_rules: bool = False  # a user's SQL may read anything, so nothing else runs meanwhile

    def declared(self, name: str) -> Table:
        """Any other table may be stale, or half made."""
        for table in self.reads:
            if table.name == name:
                return table
        raise ValueError(f"Stage {self.name} does not declare that it reads {name}")


@dataclass
class StageContext:
    stage: Stage
    project: Project
    settings: Settings
    connection: Connection
    run_id: int
    _written: dict[Table, list[pd.DataFrame]] = field(default_factory=dict)
    left_over: Collection[str] = ()  # relations that are still the earlier run's, and may be stale

    def read(self, table: Table) -> pd.DataFrame:
        """A model input, or a result table as this run wrote it."""
        stop_if_asked()  # a signal interrupts only the main thread, which waits for this one
        return read_frame(self.connection, table, relation_of(self.stage.declared(table.name)))

    def stored_run(self) -> StoredRun:
        """The run so far, for code that also serves the exports."""
        return _UnfinishedRun(self)

    def write(self, table: Table, frame: pd.DataFrame) -> None:
        """Add rows to a result table. They are checked together and stored when the stage ends."""
        stop_if_asked()
        if table not in (*self.stage.writes, NOTICES):
            raise ValueError(f"Stage {self.stage.name} does not declare that it writes {table.name}")
        if not frame.empty:
            self._written.setdefault(table, []).append(frame)

    def notify(
        self,
        level: Literal["warning", "skipped", "note"],
        message: str,
        *,
        notice_id: str | None = None,
        effect: float | None = None,
    ) -> None:
        """notice_id is one of etl/notices/kinds, which gives the remedy and says what the effect measures."""
        said = {"stage": self.stage.name, "level": level, "message": message, "notice_id": notice_id}
        size = abs(effect) if effect is not None and np.isfinite(effect) else np.nan
        self.write(NOTICES, pd.DataFrame([said | {"effect": size}]).reindex(columns=NOTICES.column_names))

    def rng(self, *subject: object) -> np.random.Generator:
        """A stream of its own for each subject, so that adding a programme changes no other's draws."""
        digest = hashlib.sha256("\0".join(map(str, (self.stage.name, *subject))).encode()).digest()
        return np.random.default_rng([self.settings.seed, int.from_bytes(digest[:8])])

    def notices(self) -> list[dict[str, object]]:
        return [row for frame in self._written.get(NOTICES, []) for row in frame.to_dict("records")]

    def store(self) -> None:
        for table, frames in self._written.items():
            append_result(self.connection, table, pd.concat(frames, ignore_index=True), self.run_id)


class _UnfinishedRun(StoredRun):
    def __init__(self, context: StageContext) -> None:
        self._stage = context.stage
        in_marts = [table.name for table in context.stage.reads if relation_of(table).startswith("marts.")]
        super().__init__(context.connection, context.run_id, in_marts)

    def table(self, name: str) -> str:
        return super().table(name if name == RUNS.name else self._stage.declared(name).name)


def relation_of(table: Table) -> str:
    """Where a table stands while a run is built."""
    if table.role is not Role.RESULT:
        return table.qualified_name
    is_from_a_stage = any(table in stage.writes for stage in all_stages())  # a mart may not be stored yet
    return f"{'latest' if is_from_a_stage else 'marts'}.{table.name}"


@cache
def all_stages() -> tuple[Stage, ...]:
    modules = (module.name for module in pkgutil.iter_modules(stages.__path__, f"{stages.__name__}."))
    found = (value for name in modules for value in vars(importlib.import_module(name)).values())
    return tuple(dict.fromkeys(value for value in found if isinstance(value, Stage)))
