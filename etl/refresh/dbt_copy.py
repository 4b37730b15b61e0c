"""A folder in which dbt can be run by hand: the dbt project, with every column described, and a copy of a warehouse."""

import json
import shutil
from pathlib import Path
from typing import Any

import yaml

from tunaprep import dbt_project
from tunaprep.etl.errors import InputError
from tunaprep.etl.project import Project
from tunaprep.etl.refresh.provenance import software_versions, source_files, stored_provenance
from tunaprep.etl.warehouse.connect import Connection, connect
from tunaprep.etl.warehouse.files import copy_access
from tunaprep.etl.warehouse.read import find_run, open_published
from tunaprep.etl.warehouse.shadows import hide_shadows
from tunaprep.etl.warehouse.swap import logs_of
from tunaprep.etl.warehouse.views import Descriptions, stored_descriptions

_MODEL_SCHEMAS = ("staging", "intermediate", "marts")


def copy_for_dbt(project: Project, folder: Path) -> int:
    """Returns the run that the copy holds."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already holds files. Choose a new folder.")
    with open_published(project) as connection:
        run_id = find_run(connection, None)
        _refuse_other_models(connection, run_id)
        comments = stored_descriptions(connection)
        _copy_project(folder)
        published = project.warehouse.resolve()
        for path in (published, *logs_of(published)):
            target = folder / (project.warehouse.name + path.name.removeprefix(published.name))
            target.touch()
            copy_access(path, target, writable=True)  # it is as confidential as the original
            shutil.copyfile(path, target)
    with connect(folder / project.warehouse.name) as copy:
        hide_shadows(copy)
    profiles = _read(folder / "profiles.yml")
    profiles["tunaprep"]["outputs"]["warehouse"]["path"] = project.warehouse.name
    _write(folder / "profiles.yml", profiles)
    for path in (folder / "models").rglob("*.yml"):
        _write(path, _described(_read(path), comments))
    return run_id


def _refuse_other_models(connection: Connection, run_id: int) -> None:
    made_by = json.loads(stored_provenance(connection, run_id).software)
    if made_by["tunaprep_source"] != software_versions()["tunaprep_source"]:
        raise InputError(
            f"Run {run_id} was made by another version of tunaprep, whose tables may not fit these models."
            " Run 'tunaprep refresh' first."
        )


def _copy_project(folder: Path) -> None:
    """Without its permissions, since tunaprep may be installed read-only."""
    for name, path in source_files(Path(dbt_project.__file__).parent):
        if path.suffix != ".py":
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, folder / name)


def _described(properties: dict[str, Any], comments: Descriptions) -> dict[str, Any]:
    """The source describes a column once. The warehouse's comments hold what each model inherits."""
    for model in properties.get("models", []):
        schema = next(schema for schema in _MODEL_SCHEMAS if (schema, model["name"]) in comments)
        _describe(model, *comments[schema, model["name"]])
    for source in properties.get("sources", []):
        for table in source["tables"]:
            _describe(table, *comments[source["name"], table["name"]])
    return properties


def _describe(entry: dict[str, Any], description: str | None, columns: list[tuple[str, str | None]]) -> None:
    written = {column["name"]: column for column in entry.get("columns", [])}
    entry.setdefault("description", _as_text(description))
    entry["columns"] = [{"name": name, "description": _as_text(text)} | written.get(name, {}) for name, text in columns]


def _as_text(comment: str | None) -> str:
    """dbt reads a description as Jinja, and shows it as Markdown."""
    return (comment or "").replace("{", "&#123;").replace("<", "&lt;")


class _BlockDumper(yaml.SafeDumper):  # type: ignore[misc]
    """Keeps the rows of unit tests readable."""

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> Any:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def _read(path: Path) -> dict[str, Any]:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def _write(path: Path, properties: dict[str, Any]) -> None:
    text = yaml.dump(properties, Dumper=_BlockDumper, sort_keys=False, allow_unicode=True, width=120)
    path.write_text(text, encoding="utf-8")
