"""The vocabulary in which tables are defined."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Literal, Self

Kind = Literal[
    "text", "code", "tag", "integer", "real", "reals", "latitude", "longitude", "date", "timestamp", "boolean"
]

SQL_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "code": "VARCHAR",
    "tag": "VARCHAR",
    "integer": "BIGINT",
    "real": "DOUBLE",
    "reals": "DOUBLE[]",  # in a frame, a numpy array in each cell
    "latitude": "DOUBLE",
    "longitude": "DOUBLE",
    "date": "DATE",
    "timestamp": "TIMESTAMP",
    "boolean": "BOOLEAN",
}

STORE = "result_store"  # the schema that holds the rows of bulky results


class Role(Enum):
    """Who writes a table, which decides its schema and lifetime."""

    INPUT = "input"  # raw: the user's records, replaced by each run
    LOADED = "loaded"  # raw: settings and bookkeeping, replaced by each run
    MODEL_INPUT = "model input"  # intermediate: built by dbt, read by a Python model
    RESULT = "result"  # results and latest: appended to by each run


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    description: str
    nullable: bool = True
    required: bool = False  # an input file must have the column, though its cells may be empty
    minimum: float | None = None
    maximum: float | None = None
    allowed: tuple[str, ...] = ()
    lower_case: bool = False  # codes are upper case unless they are words
    synonyms: Mapping[str, str] = field(default_factory=dict, hash=False)

    def not_null(self) -> Self:
        return replace(self, nullable=False)

    def must_exist(self) -> Self:
        return replace(self, required=True)

    def meaning(self, description: str) -> Self:
        return replace(self, description=description)

    def normalise(self, code: str) -> str:
        """The one spelling of a code, so that files and settings match in any case."""
        spaced = " ".join(code.split())
        cased = spaced.lower() if self.lower_case else spaced.upper()
        return self.synonyms.get(cased, cased)


RUN_ID = Column("run_id", "integer", "The run that wrote the row.", nullable=False, minimum=1)
RECORD_ID = Column("record_id", "integer", "Position of the row in its input table, within one run.", nullable=False)
SOURCE_FILE = Column("source_file", "text", "The file or query that the record came from.", nullable=False)
SOURCE_ROW = Column("source_row", "integer", "Row of the record in its source, as an editor numbers it.")
PROVENANCE = (RECORD_ID, SOURCE_FILE, SOURCE_ROW)
STORED_BY = Column("stored_by", "integer", "The copy of the table, numbered by the run that began it.")
DROPPED_BY = Column("dropped_by", "integer", "The first run that uses this copy and no longer has the row.")


@dataclass(frozen=True)
class Table:
    name: str
    role: Role
    description: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()  # unique within a run
    is_bulky: bool = False  # a result of which a run stores only the rows that the run before did not have
    is_staged: bool = False  # a model input that dbt builds in staging

    @property
    def schema(self) -> str:
        built_in = "staging" if self.is_staged else "intermediate"
        return {Role.MODEL_INPUT: built_in, Role.RESULT: "results"}.get(self.role, "raw")

    @property
    def qualified_name(self) -> str:
        return f"{self.schema}.{self.name}"

    @property
    def stored_name(self) -> str:
        """Where the rows are written. For a bulky table, the qualified name is that of a view."""
        return f"{STORE}.{self.name}" if self.is_bulky else self.qualified_name

    @property
    def column_names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def stored_columns(self) -> tuple[Column, ...]:
        """The columns in the warehouse: those defined, after the ones that every table of the role has."""
        leading: dict[Role, tuple[Column, ...]] = {Role.INPUT: PROVENANCE, Role.RESULT: (RUN_ID,)}
        return leading.get(self.role, ()) + self.columns

    @property
    def sharing_columns(self) -> tuple[Column, ...]:
        """Those that a bulky table has besides, in the store alone."""
        return (STORED_BY, DROPPED_BY) if self.is_bulky else ()

    def column(self, name: str) -> Column:
        return next(column for column in self.stored_columns if column.name == name)


def count(name: str, description: str) -> Column:
    return Column(name, "integer", description, nullable=False, minimum=0)


def proportion(name: str, description: str) -> Column:
    return Column(name, "real", description, nullable=False, minimum=0, maximum=1)
