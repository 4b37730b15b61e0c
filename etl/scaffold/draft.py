"""Start a project whose settings are drafted from the user's own files."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.readers.mapping import listed_headers
from tunaprep.etl.readers.overlap import catch_overlaps
from tunaprep.etl.scaffold.assessments import assessment_lines
from tunaprep.etl.scaffold.columns import AT_RELEASE, NO_CODE, draft_columns
from tunaprep.etl.scaffold.folder import refuse_to_overwrite, start_folder
from tunaprep.etl.scaffold.gather import named_files, places_in, read_givens
from tunaprep.etl.scaffold.placing import place
from tunaprep.etl.scaffold.section import Matter, Section
from tunaprep.etl.scaffold.settings_text import table_lines
from tunaprep.etl.scaffold.tags import check_links, likeliest_numbers
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.table import Role
from tunaprep.schemas.tables.tags import RECOVERIES, RELEASES

_OPENING = """\
# Settings drafted by `tunaprep init --from`. `tunaprep check` shows how they read your files.
# A line that starts with "#" and no space is a choice: remove the "#" to use it.
# Each "undecided" line is a question. No refresh runs until you choose an answer below it, or delete it."""
_OF_RECOVERIES = ["tag_number", "latitude", "longitude", "gear", "flag", "set_type"]


@dataclass(frozen=True)
class Draft:
    """What the user is told."""

    sheets: list[tuple[str, str, int]]  # each one's name, table and rows
    assessments: list[str]
    questions: list[str]
    notes: list[str]


def draft_project(project: Project, files: Sequence[Path]) -> Draft:
    """Files from elsewhere are copied into inputs/. Nothing is written until the draft is whole."""
    refuse_to_overwrite(project)
    places = places_in(project, named_files(files))
    givens, loose = read_givens(places)
    sections, unplaced = place(givens)
    loose += unplaced
    if not sections:
        names = ", ".join(given.label for given in givens)
        raise InputError(
            f"{names}: no table was recognised. The first one's headers are {listed_headers(givens[0].sheet.headers)}."
            " Start with 'tunaprep init DIR' alone, and map the columns in its settings."
        )
    assessments, said = assessment_lines(*_draft_sections(sections))

    lines = [_OPENING]
    all_paths = sorted(
        {
            *places.values(),
            *map(project.name_of, project.root.glob("*")),
            *map(project.name_of, project.inputs.rglob("*")),
        }
    )
    for name in sorted(tables(Role.INPUT), key=lambda name: (name != RELEASES.name, name != RECOVERIES.name)):
        own = [section for section in sections if section.table.name == name]
        if own or (loose and name == RELEASES.name):
            lines += table_lines(name, own, loose if name == RELEASES.name else [], all_paths)
    if any(section.lines.get(("constants", "gear")) for section in sections):
        lines += ["", "[quality]", f'known_codes.gear = ["{NO_CODE}"]']
    for path, name in places.items():
        if not (project.root / name).exists():
            (project.root / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, project.root / name)
    start_folder(project, "\n".join([*lines, *assessments, ""]))

    sure = [section for section in sections if not section.is_doubtful]
    return Draft(
        [(section.given.label, section.table.name, _rows(section)) for section in sure],
        said,
        _told(loose, sure, questions=True),
        _told(loose, sure, questions=False),
    )


def _draft_sections(sections: list[Section]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The releases come first, since they help to read the rest. Returns the fish to assess, and those caught."""
    tags = {section: likeliest_numbers(section.fields) for section in sections if section.side}

    def draft(of_recoveries: bool, released: pd.DataFrame) -> None:
        for section in sections:
            if (section.table is RECOVERIES) == of_recoveries:
                others = [one for other, found in tags.items() if other.side != section.side for one in found]
                draft_columns(section, others, released)

    def records(table: str, names: list[str]) -> pd.DataFrame:
        own = [section for section in sections if section.table.name == table and not section.is_doubtful]
        frames = [pd.DataFrame({name: section.values(name) for name in names}) for section in own]
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=names, dtype="str")

    draft(False, pd.DataFrame({name: pd.Series(dtype="str" if name == "species" else float) for name in AT_RELEASE}))
    fish = records(RELEASES.name, ["tag_number", "second_tag_number", *AT_RELEASE]).astype(
        dict.fromkeys(AT_RELEASE[1:], float)
    )
    if any(section.asks("length_unit") for section in sections):
        fish["length_cm"] = float("nan")
    by_tag = fish.dropna(subset="tag_number").drop_duplicates("tag_number").set_index("tag_number")[AT_RELEASE]
    draft(True, by_tag)
    for section in sections:
        if section.table is RECOVERIES:
            check_links(section, pd.concat([fish["tag_number"], fish["second_tag_number"]]).dropna())
    _mind_overlaps(sections)
    caught = records(RECOVERIES.name, _OF_RECOVERIES)
    if caught["latitude"].notna().any():  # if they are not settled, the codes still tell whether a preset suits
        caught = caught.dropna(subset="latitude")
    caught["species"] = by_tag["species"].reindex(caught["tag_number"]).to_numpy()
    return fish if len(fish) else _fished(sections).reindex(columns=fish.columns), caught


def _mind_overlaps(sections: list[Section]) -> None:
    catches = {one: one.records for one in sections if one.table.name == "catch" and one.records is not None}
    files = list(catches)
    for overlap in catch_overlaps(list(catches.values())):
        files[overlap.later].ask(
            "overlap",
            f"Is this the same catch as in {files[overlap.earlier[0]].given.label}? It has the same times, places and"
            f" flags in {overlap.years}, and the two would be added. If so, delete the entry of one of them; if not,"
            " delete this line.",
        )


def _fished(sections: list[Section]) -> pd.DataFrame:
    """With no releases, the three tunas are assessed where the purse seiners fished."""
    read = [one.records for one in sections if one.records is not None and one.table.name in ("catch", "observer_sets")]
    places = [frame[["latitude", "longitude"]].drop_duplicates() for frame in read]
    return pd.concat(
        [pd.DataFrame(), *(frame.assign(species=code) for frame in places for code in TUNAS)], ignore_index=True
    )


def _rows(section: Section) -> int:
    if section.releases:
        return int(section.values("recovery_date").count())
    return len(section.given.sheet.rows)


def _told(loose: list[Matter], sections: list[Section], questions: bool) -> list[str]:
    told = [matter.text for matter in loose if bool(matter.key) == questions]
    for section in sections:
        alike = [other for other in sections if other.table is section.table]
        for matter in section.matters:
            if bool(matter.key) == questions:
                is_shared = all(matter in other.matters for other in alike)
                told.append(f"{section.table.name}{'' if is_shared else f', {section.given.label}'}: {matter.text}")
    return list(dict.fromkeys(told))
