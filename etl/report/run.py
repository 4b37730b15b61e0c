"""One run's results, as the report reads them. Every text passes through here, where names are hidden."""

import json
import re
from collections import defaultdict, namedtuple
from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.report.names import WITHHELD, name_hider
from tunaprep.etl.settings.report import ReportSettings
from tunaprep.etl.warehouse.connect import Connection, quote_text
from tunaprep.schemas.fields import TUNAS

Row = Any  # a named tuple of a query's columns

SPECIES_ORDER = f"list_position({list(TUNAS)}, species), species"  # for ORDER BY: as in the papers, then any others

# These hold codes and words of ours. A tagger whose initials are JP must not change the flag of Japan.
_NEVER_A_NAME = frozenset(
    {"species", "gear", "flag", "set_type", "association", "assessment", "fleet", "input_table", "column_name"}
    | {"status", "reasons", "field", "step", "outcome", "severity", "rule_id", "repair", "confidence", "year_of"}
    | {"stage", "term", "breakdown", "method", "cause", "design", "caveat", "grab_correction"}
    | {"notice_id", "remedy"}
)


def report_settings(connection: Connection, run_id: int) -> ReportSettings:
    [(settings,)] = connection.sql(f"select settings from results.runs where run_id = {run_id:d}").fetchall()
    return ReportSettings.model_validate(json.loads(settings)["report"])


class ReportedRun:
    def __init__(self, connection: Connection, run_id: int, *, published: bool, hide_names: bool) -> None:
        self.stored = StoredRun(connection, run_id)
        self.connection, self.run_id, self.published = connection, run_id, published
        self.simulated = self.stored.simulated
        [(self.started_at,)] = connection.sql(f"select started_at from {self.stored.table('runs')}").fetchall()
        self.options = report_settings(connection, run_id)
        self.hides_names = hide_names or self.options.hide_names
        self._hider = name_hider(connection, run_id) if self.hides_names else None

    def table(self, name: str) -> str:
        return self.stored.table(name)

    def rows(self, query: str) -> list[Row]:
        """In the query, {name} stands for this run's rows of a result table."""
        result = self.connection.execute(re.sub(r"\{(\w+)\}", lambda name: self.table(name[1]), query))
        columns = [column[0] for column in result.description]
        rows = result.fetchall()
        if self._hider:
            may_name = [column not in _NEVER_A_NAME for column in columns]
            rows = [
                tuple(self.hide(cell) if may else cell for cell, may in zip(row, may_name, strict=True)) for row in rows
            ]
        return list(map(namedtuple("Row", columns, rename=True)._make, rows))  # type: ignore[attr-defined]

    def hide(self, value: Any) -> Any:
        return self._hider.hide(value) if self._hider and isinstance(value, str) else value

    def free_text(self, column: str, where: str = "true") -> str:
        """SQL for text that may name someone whom the records do not. It is withheld when names are hidden."""
        withheld = f"if({where} and {column} is not null, {quote_text(WITHHELD)}, {column})"
        return f"{withheld} as {column}" if self.hides_names else column

    def file_name(self, stem: str) -> str:
        return f"{stem}.{self.options.rows_format}"


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """Rows by the value of one column, or the values of several, in order of first appearance."""
    groups, key = defaultdict(list), attrgetter(*columns)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)
