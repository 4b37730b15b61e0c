"""What each piece of a run's work was made from, and what it made, so that the next run redoes only what changed.

A piece of work is kept if the software is the same, its key is the same, and what it made is still in the warehouse
as it left it. A key covers the content of all that the work reads, so a change stops spreading where it has no effect.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import duckdb
import pandas as pd

from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.fingerprints import digest, fingerprint
from tunaprep.etl.warehouse.frames import create_table
from tunaprep.etl.warehouse.run_rows import repeat_rows
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role
from tunaprep.schemas.tables.runs import BUILD_LEDGER

_LATEST = "latest."


@dataclass(frozen=True)
class Entry:
    key: str
    made: dict[str, str | None]  # the fingerprint of each relation, if it was taken
    memo: Any  # whatever else is needed to go on without doing the work


class Ledger:
    """Results are named as latest.X. Several threads may use it at once, each for its own piece of work."""

    def __init__(self, connection: Connection, run_id: int, earlier_run: int | None, *, is_sealed: bool) -> None:
        """Call it before the run is recorded, while latest shows the earlier one. With none, nothing is kept."""
        self._connection = connection
        self._run_id = run_id
        self._earlier_run = earlier_run
        self._earlier = _stored_entries(connection) if earlier_run else {}
        if self._earlier and not is_sealed:
            self._earlier = _intact(self._earlier, connection)
        self.intact_relations = {relation for entry in self._earlier.values() for relation in entry.made}
        self._entries: dict[str, Entry] = {}
        self._kept: set[str] = set()
        self._contents: dict[str, str] = {}

    @property
    def left_over(self) -> set[str]:
        """What the earlier run built, and this one has as yet neither kept nor built again."""
        return self.intact_relations.difference(self._contents.copy())

    def memo(self, work: str) -> Any:
        """What the earlier run noted, if that work could be kept."""
        return self._earlier[work].memo if work in self._earlier else None

    def key(self, reads: Iterable[str], *more: object) -> str:
        return digest({relation: self._content(relation) for relation in reads}, *more)

    def keep(self, work: str, key: str) -> bool:
        """Take over what the earlier run made, if it made it from the same."""
        entry = self._earlier.get(work)
        if not (self._earlier_run and entry and entry.key == key):
            return False
        for name in (relation.removeprefix(_LATEST) for relation in entry.made if relation.startswith(_LATEST)):
            with self._connection.cursor() as cursor:
                repeat_rows(cursor, tables(Role.RESULT)[name], self._earlier_run, self._run_id)
        self._kept.add(work)
        self._enter(work, entry)
        return True

    def record(self, work: str, key: str, made: Iterable[str] = (), memo: Any = None) -> None:
        with self._connection.cursor() as cursor:
            self._enter(work, Entry(key, {relation: fingerprint(cursor, relation) for relation in made}, memo))

    def record_copy(self, work: str, key: str, made: str) -> None:
        """A view, or a stored mart. Its rows follow from its key, and it is quicker made again than checked."""
        self._enter(work, Entry(key, {made: None}, None))

    def store(self) -> None:
        rows = [
            (work, work in self._kept, entry.key, json.dumps(entry.made), json.dumps(entry.memo))
            for work, entry in sorted(self._entries.items())
        ]
        create_table(self._connection, BUILD_LEDGER, pd.DataFrame(rows, columns=BUILD_LEDGER.column_names))

    def _enter(self, work: str, entry: Entry) -> None:
        self._entries[work] = entry
        self._contents |= {relation: mark or entry.key for relation, mark in entry.made.items()}

    def _content(self, relation: str) -> str:
        if relation in self._contents:
            return self._contents[relation]
        with self._connection.cursor() as cursor:
            return fingerprint(cursor, relation)


def _stored_entries(connection: Connection) -> dict[str, Entry]:
    try:
        rows = connection.sql(f"select work, key, made, memo from {BUILD_LEDGER.qualified_name}").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        return {}
    return {work: Entry(key, json.loads(made), json.loads(memo)) for work, key, made, memo in rows}


def _intact(entries: dict[str, Entry], connection: Connection) -> dict[str, Entry]:
    """Once the warehouse has been written to, any table may have been changed or dropped."""

    def is_intact(relation: str, mark: str | None) -> bool:
        try:
            return mark is not None and mark == fingerprint(connection, relation)
        except (duckdb.CatalogException, duckdb.BinderException):
            return False

    return {work: entry for work, entry in entries.items() if all(is_intact(*made) for made in entry.made.items())}
