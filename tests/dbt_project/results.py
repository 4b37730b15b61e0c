"""The results that a refresh would store, for tests that look at neither the report nor the publishing of a run.

A query is answered by building only the models, and running only the stages, that its tables rest on.
"""

import re
from collections import defaultdict
from dataclasses import asdict

import pandas as pd

from tests.dbt_project.direct import MODELS, Models
from tunaprep.etl.exports.model_files import model_files
from tunaprep.etl.exports.originals import stored_originals
from tunaprep.etl.exports.stored_run import StoredRun
from tunaprep.etl.refresh.notices import finished
from tunaprep.etl.refresh.stage import StageContext, all_stages
from tunaprep.etl.refresh.summary import notices_in
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.stages.quality import FIXES_STAGE
from tunaprep.etl.warehouse.frames import read_frame
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import check
from tunaprep.schemas.table import Role
from tunaprep.schemas.tables.runs import NOTICES, RUNS


class Results(Models):
    """latest.notices holds those of the stages and marts in notices_of, whatever else has been asked for."""

    def __init__(self, folder, notices_of=()):
        super().__init__(folder)
        self._settings, self._notices_of = load_settings(self._project), notices_of
        self._stored, self._said = {RUNS.name}, {FIXES_STAGE: []}
        given = [self._settings.model_dump_json(), self._settings.simulated]
        self.connection.execute("update latest.runs set settings = ?, simulated = ?", given)

    def query(self, sql):
        return self._answer(sql).fetchall()

    def query_frame(self, sql):
        return self._answer(sql).df()

    def model_files(self, assessment):
        """The contents of its files for MULTIFAN-CL, by name."""
        run = _Run(self)
        return model_files(run, assessment, stored_originals(run, assessment), find_faults=False).contents

    def _answer(self, sql):
        for name in re.findall(r"\blatest\.(\w+)", sql):
            self.source("latest", name)
        return self.connection.sql(sql)

    def source(self, schema, name):
        if schema == "latest" and name not in self._stored:
            self._fill(tables(Role.RESULT)[name])
            self._stored.add(name)
        return super().source(schema, name)

    def frame(self, table):
        if table.role is Role.RESULT:
            return read_frame(self.connection, table, self.source("latest", table.name))
        return super().frame(table)

    def run(self, stage):
        if stage in self._said:
            return
        written = defaultdict(list)
        context = StageContext(stage, self._project, self._settings, self.connection, 1)
        context.read, context.stored_run = self.frame, lambda: _Run(self)
        context.write = lambda table, frame: written[table].extend([frame] if len(frame) else [])
        stage.run(context)
        self._said[stage] = written.pop(NOTICES, [])
        for table, frames in written.items():
            self._store_checked(table, frames)

    def _fill(self, table):
        writers = [stage for stage in all_stages() if table in stage.writes]
        marts = [name for name in MODELS if name.partition("__")[0] == table.name]
        if table is NOTICES:
            self._fill_notices()
        elif writers:
            for stage in writers:
                self.run(stage)
        else:
            assert marts, f"Only a refresh writes {table.name}"
            self._store_checked(table, [read_frame(self.connection, table, self.ref(mart)) for mart in marts])

    def _fill_notices(self):
        assert self._notices_of, "Say whose notices are wanted"
        sources = ["from latest.notices"]
        for giver in self._notices_of:
            if isinstance(giver, str):
                sources.append(f"from {self.ref(giver)}")
            else:
                self.run(giver)
                self._store_checked(NOTICES, self._said[giver])
        notices = finished(notices_in(self.connection, " union all by name ".join(sources)), {})
        self.connection.execute("truncate latest.notices")
        self._store_checked(NOTICES, [pd.DataFrame(map(asdict, notices))])

    def _store_checked(self, table, frames):
        if frames:
            self._store(table, check(pd.concat(frames, ignore_index=True), table))


class _Run(StoredRun):
    def __init__(self, results):
        self._results = results
        super().__init__(results.connection, 1)

    def table(self, name):
        return self._results.source("latest", name)
