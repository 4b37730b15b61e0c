"""One run's results and settings, as the exports read them."""

import json
from collections.abc import Collection
from typing import Any

from tunaprep.etl.errors import InputError
from tunaprep.etl.settings.assessments import AssessmentSettings
from tunaprep.etl.settings.corrections import CorrectionSettings
from tunaprep.etl.settings.mfcl import MfclSettings, ModelSettings
from tunaprep.etl.warehouse.connect import Connection


class StoredRun:
    def __init__(self, connection: Connection, run_id: int, still_in_marts: Collection[str] = ()) -> None:
        """A check made during a refresh reads the marts where they are built, since they may not be stored yet."""
        self.connection = connection
        self.run_id = run_id
        self._still_in_marts = still_in_marts
        [(settings, self.simulated)] = connection.sql(
            f"select settings, simulated from {self.table('runs')}"
        ).fetchall()
        self._settings = json.loads(settings)

    @property
    def title(self) -> str:
        return f"tunaprep run {self.run_id}{', from simulated data' if self.simulated else ''}"

    @property
    def mfcl(self) -> MfclSettings:
        return MfclSettings.model_validate(self._settings["mfcl"])

    @property
    def corrections(self) -> CorrectionSettings:
        return CorrectionSettings.model_validate(self._settings["corrections"])

    @property
    def is_recommended(self) -> bool:
        """A run that names no methods is older than the choice, and followed the papers."""
        return self._settings.get("methods") == "recommended"

    @property
    def seed(self) -> int:
        return int(self._settings["seed"])

    @property
    def draw_count(self) -> int:
        return int(self._settings["tagger_effects"]["draws"])

    def model(self, assessment: str) -> ModelSettings:
        return ModelSettings.model_validate(self._settings["assessments"][assessment]["mfcl"])

    def with_ss3(self) -> dict[str, AssessmentSettings]:
        """The assessments that have a Stock Synthesis model."""
        assessments = self._settings["assessments"].items()
        return {name: AssessmentSettings.model_validate(given) for name, given in assessments if given.get("ss3")}

    def table(self, name: str) -> str:
        """SQL for the run's rows of a result table."""
        if name in self._still_in_marts:
            return f"marts.{name}"
        return f"(from results.{name} where run_id = {self.run_id:d})"

    def rows(self, assessment: str, columns: str, table: str) -> list[tuple[Any, ...]]:
        query = f"select {columns} from {self.table(table)} where assessment = ? order by all"
        return self.connection.execute(query, [assessment]).fetchall()

    def assessments(self, only: str | None = None) -> list[str]:
        """Those with releases, and so with a tag file."""
        query = f"select distinct assessment from {self.table('release_groups')} order by all"
        names = [name for (name,) in self.connection.sql(query).fetchall()]
        if only is not None and only not in names:
            raise InputError(
                f"Run {self.run_id} has no releases for an assessment {only!r}. It has: {', '.join(names) or 'none'}."
            )
        return names if only is None else [only]
