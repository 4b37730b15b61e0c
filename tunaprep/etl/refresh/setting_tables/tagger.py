"""The filters of the tagger model."""

import pandas as pd

from tunaprep.etl.project import Project
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.tagger import SETTING_TAGGER_FILTERS

_PUBLISHED_LIMITS = [(None, None, 200, 200, 30), ("YFT", None, 200, 200, 20), ("BET", None, 100, 100, 15)]


def setting_frames(project: Project, settings: Settings) -> dict[Table, pd.DataFrame]:
    return {SETTING_TAGGER_FILTERS: pd.DataFrame(_PUBLISHED_LIMITS, columns=SETTING_TAGGER_FILTERS.column_names)}
