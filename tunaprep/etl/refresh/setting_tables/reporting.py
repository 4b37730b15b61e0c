"""The limits that choose seeding trials and flags."""

import pandas as pd

from tunaprep.etl.project import Project
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.reporting import SETTING_REPORTING


def setting_frames(project: Project, settings: Settings) -> dict[Table, pd.DataFrame]:
    limits = settings.reporting_rates.model_dump(include=set(SETTING_REPORTING.column_names))
    return {SETTING_REPORTING: pd.DataFrame([limits])}
