"""Invented exports, and the project that init --from drafts for them."""

import re
from datetime import date, timedelta

import pandas as pd

from tests.support import tunaprep
from tunaprep.etl.project import Project
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.settings.inputs import open_questions
from tunaprep.etl.settings.load import load_settings
from tunaprep.schemas.tables.tags import RELEASES

FISH = 24
DAYS = [date(2016, 3, 1) + timedelta(3 * at) for at in range(FISH)]
LATER = [day + timedelta(100) for day in DAYS]


def releases(**changed):
    """Skipjack in the Bismarck Sea. A column given as None is left out."""
    columns = {
        "Tag": [f"A{100 + at}" for at in range(FISH)],
        "Species": "SKJ",
        "RelDate": DAYS,
        "Lat": -3.75,
        "Lon": 148.25,
        "FL": [40 + at for at in range(FISH)],
    }
    return pd.DataFrame({header: values for header, values in (columns | changed).items() if values is not None})


def recoveries(**changed):
    return releases(**{"Species": None, "RelDate": None, "FL": None, "Date": LATER, "Gear": "PS"} | changed)[:8]


def of_first_six(values, gap=""):
    values = values if isinstance(values, list) else [values] * 6
    return [*values[:6], *[gap] * (FISH - 6)]


class Drafted:
    def __init__(self, folder, files):
        for name, content in files.items():
            path = folder / (name if "." in name else f"{name}.csv")
            text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        self.project = Project(folder / "project")
        self.outcome = tunaprep("init", self.project.root, "--from", folder / "*.*")
        assert self.outcome.status == 0, self.outcome.err

    @property
    def settings(self):
        return load_settings(self.project)

    @property
    def asked(self):
        return {key.replace("inputs.", "").replace(".undecided", "") for key in open_questions(self.settings.inputs)}

    def choose(self, *patterns):
        text = self.project.settings_file.read_text(encoding="utf-8")
        for pattern in patterns:
            text, count = re.subn(f"^#({pattern})", r"\1", text, count=1, flags=re.MULTILINE)
            assert count, text
        self.project.settings_file.write_text(text, encoding="utf-8")
        return self

    def read(self, table=RELEASES):
        assert self.asked == set()
        return read_inputs(self.project, self.settings)[table]
