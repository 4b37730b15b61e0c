"""How often `tunaprep init --from` is right, wrong or undecided: python -m benchmarks.draft_settings [SET...]

The sets tuning, held-out, independent and programmes are simulated, from draft_layouts.toml; shared is in ../shared.
The drafted settings read the files with the product's readers, and each column's values are compared with the truth.
"""

import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.draft_exports import LAYOUTS, write_export
from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.scaffold.draft import draft_project
from tunaprep.etl.settings.load import load_settings
from tunaprep.etl.settings.root import Settings
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
OUTCOMES = ("right", "asked", "left", "wrong")
Truth = dict[tuple[str, str], pd.Series]
# What a question about a key keeps open, besides a column of the key's own name. Any other key holds up every column.
OPENS = {
    "length_unit": ["length_cm"],
    "date_order": ["release_date", "recovery_date", "found_date", "set_date"],
    "longitude": ["latitude"],
}


def score(files: list[Path], truth: Truth, folder: Path, spellings: dict[str, str]) -> dict[tuple[str, str], str]:
    """asked: a question stops the refresh. left: the column is not read, or a code keeps the file's own spelling."""
    project = Project(folder)
    try:
        draft_project(project, files)
    except InputError:
        return dict.fromkeys(truth, "asked")
    document = tomllib.loads(project.settings_file.read_text(encoding="utf-8"))
    asked = set(_set_questions_aside(document))
    try:
        read = _values(project, Settings.model_validate(document))
    except InputError:
        return dict.fromkeys(truth, "asked" if asked else "wrong")
    outcomes = {}
    for place in truth.keys() | read.keys() | asked:
        if place in asked or (asked and place not in read and tables(Role.INPUT)[place[0]].column(place[1]).required):
            outcomes[place] = "asked"
        elif place not in truth:
            outcomes[place] = "left" if set(read[place]) == {"ALL"} else "wrong"  # ALL stands for no gear, or no flag
        else:
            outcomes[place] = _compare(read[place], truth[place], spellings) if place in read else "left"
    counted = {
        place
        for place in asked
        if tables(Role.INPUT)[place[0]].column(place[1]).required and place[0] in dict(truth.keys())
    }
    return {place: outcome for place, outcome in outcomes.items() if place in {*truth, *counted} or outcome == "wrong"}


def _set_questions_aside(document: dict) -> Iterator[tuple[str, str]]:
    """Empty each column that is asked about, so that the rest can be read."""
    for name, options in document.get("inputs", {}).items():
        known = tables(Role.INPUT)[name].column_names
        for section in (options, *options.get("sources", ())):
            for key in section.pop("undecided", {}):
                opened = [column for column in (key, *OPENS.get(key, ())) if column in known]
                for column in opened:
                    for kind in ("columns", "computed"):
                        section.get(kind, {}).pop(column, None)
                    section.setdefault("constants", {})[column] = ""
                for table in tables(Role.INPUT).values():
                    columns = opened * (table.name == name) if opened else table.column_names
                    yield from ((table.name, column) for column in columns)


def _values(project: Project, settings: Settings) -> Truth:
    frames = read_inputs(project, settings)
    found = {
        (table.name, name): frames[table][name].dropna()
        for table in tables(Role.INPUT).values()
        for name in table.column_names
    }
    return {place: values for place, values in found.items() if len(values)}


def _compare(read: pd.Series, true: pd.Series, spellings: dict[str, str]) -> str:
    if pd.api.types.is_float_dtype(true):
        # A length or count of 0 on a fish at large is no value; a tenth of an inch is 0.25 cm.
        ours, theirs = (np.sort(values[values != 0].to_numpy(float) % 360) for values in (read, true))
        tolerance = 0.02 if (true % 1).any() else 0.15
        return "right" if len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=0, atol=tolerance) else "wrong"
    ours, theirs = (Counter(values.astype(str).str.upper()) for values in (read, true))
    if ours == theirs:
        return "right"
    meant = {spelled.upper(): code.upper() for code, spelled in spellings.items()}
    return "left" if Counter(meant.get(code, code) for code in ours.elements()) == theirs else "wrong"


def simulated(chosen: str, scratch: Path) -> Iterator[tuple[str, dict[tuple[str, str], str]]]:
    for name, layout in LAYOUTS["layouts"].items():
        if layout.get("set", "tuning") == chosen:
            files, truth = write_export(name, scratch / name / "given")
            yield name, score(files, truth, scratch / name / "project", layout.get("codes", {}))


def shared(scratch: Path) -> Iterator[tuple[str, dict[tuple[str, str], str]]]:
    """The truth is what settings written for each set of files read, less their filters and constants."""
    aottp = tomllib.loads((ROOT / "examples" / "aottp" / "tunaprep.toml").read_text(encoding="utf-8"))["inputs"]
    for name, options in aottp.items():
        options |= {"path": str(SHARED / "data" / "aottp" / f"{name}.csv"), "keep": {}, "constants": {}}
    known = {"aottp": (SHARED / "data" / "aottp", sorted((SHARED / "data" / "aottp").glob("*.csv")), aottp)}
    for path in sorted((SHARED / "data" / "wcpfc").glob("*.zip")):
        known[path.stem] = (path.parent, [path], {"catch": {"path": path.name}})
    mm = {"path": "inputs/marked_2016.csv", "columns": {"tag_number": "Tag Code", "length_cm": "FL mm"}}
    layouts = {"path": "inputs/marked_*.csv", "columns": {"tag_number": "TAG", "length_cm": "FL"}}
    written = {
        "two_export_layouts": {"releases": layouts | {"sources": [mm | {"length_unit": "mm"}]}},
        "wcpfc_monthly_no_flag": {"catch": {"constants": {"flag": "ALL"}}},
        "tags_back_as_count_unread": {
            "releases": {"columns": {"tagger": "Marker"}},
            "recoveries": {"columns": {"tags_returned": "TagsBack", "flag": "CatchFlag"}},
        },
    }
    for case in sorted(path.parent for path in (SHARED / "cases").glob("*/inputs")):
        own = {
            name: one.model_dump(exclude_defaults=True, exclude={"keep"})
            for name, one in load_settings(Project(case)).inputs.items()
        }
        known[case.name] = (case, sorted((case / "inputs").iterdir()), written.get(case.name, own))
    for name, (root, files, inputs) in known.items():
        truth = _values(Project(root), Settings.model_validate({"inputs": inputs}))
        yield name, score(files, truth, scratch / name, {})


def main(sets: list[str]) -> None:
    print("| Files | Sets | With no question | Columns | " + " | ".join(map(str.title, OUTCOMES)) + " |")
    for chosen in sets:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            scores = dict(shared(folder) if chosen == "shared" else simulated(chosen, folder))
        for name, outcomes in scores.items():
            for outcome in OUTCOMES[1:]:
                if places := sorted(".".join(place) for place, got in outcomes.items() if got == outcome):
                    print(f"{name}: {outcome}: {', '.join(places)}", file=sys.stderr)
        counts = Counter(outcome for outcomes in scores.values() for outcome in outcomes.values())
        unasked = sum("asked" not in outcomes.values() for outcomes in scores.values())
        figures = (len(scores), unasked, counts.total(), *(counts[outcome] for outcome in OUTCOMES))
        print(f"| {chosen} | " + " | ".join(map(str, figures)) + " |")


if __name__ == "__main__":
    main(sys.argv[1:] or ["shared", "tuning", "held-out", "independent", "programmes"])
