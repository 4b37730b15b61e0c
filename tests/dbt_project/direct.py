"""Build dbt models straight in DuckDB, for tests that try many inputs. It takes a fraction of a refresh.

The inputs are read as a refresh reads them, and fixes apply. A stage's results are empty until it is run.
"""

from datetime import UTC, datetime
from functools import cache

import duckdb
import jinja2
import pyarrow

from tests.support import ROOT
from tunaprep.etl.project import Project
from tunaprep.etl.quality.fixes import match_fixes, read_fixes
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.refresh.setting_tables import all_setting_frames
from tunaprep.etl.refresh.stage import StageContext, relation_of
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.warehouse.frames import read_frame
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import check
from tunaprep.schemas.table import SQL_TYPES, Role
from tunaprep.schemas.tables.quality import FIX_MATCHES

MODELS = {path.stem: path for path in (ROOT / "dbt_project" / "models").rglob("*.sql")}
_MACRO_FILES = [path for path in (ROOT / "dbt_project" / "macros").glob("*.sql") if path.stem != "materializations"]


@cache
def _jinja():
    jinja = jinja2.Environment(undefined=jinja2.StrictUndefined)
    jinja.globals |= {"config": lambda **_: ""}
    return jinja


@cache
def _template(name):
    return _jinja().from_string(MODELS[name].read_text(encoding="utf-8"))


@cache
def _macros():
    return _jinja().from_string("".join(path.read_text(encoding="utf-8") for path in _MACRO_FILES))


def _creation(table, schema):
    columns = ", ".join(f'"{column.name}" {SQL_TYPES[column.kind]}' for column in table.stored_columns)
    return f"create table {schema}.{table.name} ({columns});"


_last_checked = {}


def _checked(table, frame):
    """Most tables are the same from one test to the next, and checking them is the larger part of loading."""
    if table not in _last_checked or not frame.equals(_last_checked[table][0]):
        _last_checked[table] = frame, pyarrow.Table.from_pandas(check(frame, table), preserve_index=False)
    return _last_checked[table][1]


class Models:
    """The models of the project in a folder, each built when it is first asked for."""

    def __init__(self, folder):
        self.connection, self._built = duckdb.connect(config={"threads": 1}), set()
        relations = {"ref": self.ref, "source": self.source}
        self._context = relations | vars(_macros().make_module(relations))
        self._project = Project(folder)
        self._load(self._project)

    def _load(self, project):
        settings, execute = load_settings(project), self.connection.execute
        frames = all_setting_frames(project, settings) | read_inputs(project, settings)
        creations = [_creation(table, "raw") for table in frames]
        creations += [_creation(table, "latest") for table in tables(Role.RESULT).values()]
        execute(f"begin; create schema raw; create schema latest; {''.join(creations)}")
        for table, frame in frames.items():
            if len(frame):
                self._insert(table.qualified_name, _checked(table, frame))
        execute("commit")
        execute("insert into latest.runs (started_at) values (?)", [datetime.now(UTC).replace(tzinfo=None)])
        self._store(FIX_MATCHES, match_fixes(self.connection, read_fixes(self.connection), settings))

    def sql(self, name):
        return _template(name).render(self._context)

    def source(self, schema, name):
        return f"{schema}.{name}"

    def ref(self, name):
        if name not in self._built:
            kind = "view" if name.startswith("stg_") else "table"
            self.connection.execute(f"create {kind} {name} as {self.sql(name)}")
            self._built.add(name)
        return f"main.{name}"

    def frame(self, table):
        is_model = table.name in MODELS
        return read_frame(self.connection, table, self.ref(table.name) if is_model else relation_of(table))

    def run(self, stage):
        """Run it before asking for any model that reads its results."""
        context = StageContext(stage, self._project, load_settings(self._project), self.connection, 1)
        context.read, context.write = self.frame, self._store
        stage.run(context)

    def _store(self, table, frame):
        if len(frame):
            self._insert(f"latest.{table.name}", pyarrow.Table.from_pandas(frame, preserve_index=False))

    def _insert(self, relation, rows):
        self.connection.from_arrow(rows).query("written", f"insert into {relation} by name from written")

    def rows(self, model, columns="*", where="true"):
        return self.connection.sql(f"select {columns} from {self.ref(model)} where {where} order by all").fetchall()
