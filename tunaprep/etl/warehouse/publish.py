"""Change a project all at once or not at all: work on a copy, then rename it into place."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from tunaprep.etl.errors import BusyError
from tunaprep.etl.project import Project
from tunaprep.etl.warehouse.connect import connect
from tunaprep.etl.warehouse.migrate import is_current, migrate
from tunaprep.etl.warehouse.views import create_latest_views

OUTPUT_FOLDERS = ("exports", "reports")


@contextmanager
def draft_of(project: Project) -> Iterator[Project]:
    """A scratch project with a migrated copy of the warehouse, published if the block ends without an error.

    The copy keeps the file's name, because DuckDB names the catalogue after it and dbt's views embed that name.
    """
    draft = Project(project.internal / "draft")
    with _lock(project):
        shutil.rmtree(draft.root, ignore_errors=True)
        draft.root.mkdir()
        try:
            if project.warehouse.exists():
                with connect(project.warehouse, read_only=True) as published:
                    is_current(published, project.warehouse)
                shutil.copy(project.warehouse, draft.warehouse)
            migrate(draft.warehouse)
            with connect(draft.warehouse) as connection:
                create_latest_views(connection)
            yield draft
            _publish(draft, project)
        finally:
            shutil.rmtree(draft.root, ignore_errors=True)


@contextmanager
def _lock(project: Project) -> Iterator[None]:
    project.internal.mkdir(exist_ok=True)
    try:
        with FileLock(project.internal / "lock", timeout=0):
            yield
    except Timeout:
        raise BusyError(f"Another tunaprep command is changing {project.root}. Try again when it ends.") from None


def _publish(draft: Project, project: Project) -> None:
    draft.warehouse.replace(project.warehouse)
    for folder in OUTPUT_FOLDERS:
        for path in sorted((draft.root / folder).rglob("*")):
            if path.is_file():
                target = project.root / path.relative_to(draft.root)
                target.parent.mkdir(parents=True, exist_ok=True)
                path.replace(target)
