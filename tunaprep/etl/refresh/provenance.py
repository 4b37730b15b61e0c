"""The record of what a run was given."""

import json
import platform
from datetime import datetime
from importlib.metadata import version

import pandas as pd

from tunaprep import __version__
from tunaprep.etl.settings.root import Settings

_LIBRARIES = ("dbt-core", "dbt-duckdb", "duckdb", "numpy", "pandas", "scipy", "statsmodels")


def software_versions() -> dict[str, str]:
    return {"tunaprep": __version__, "python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}


def run_record(started_at: datetime, settings: Settings, sources: pd.DataFrame) -> pd.DataFrame:
    record = {
        "started_at": started_at.replace(tzinfo=None),
        "input_checksums": json.dumps(dict(zip(sources["source_file"], sources["sha256"], strict=True))),
        "settings": settings.model_dump_json(),
        "seed": settings.seed,
        "software_versions": json.dumps(software_versions()),
        "simulated": settings.simulated,
    }
    return pd.DataFrame([record])
