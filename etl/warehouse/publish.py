"""Change a warehouse all at once or not at all: work on a copy, then rename it into place."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from tunaprep.etl.errors import BusyError
from tunaprep.etl.project import Project
from tunaprep.etl.warehouse.connect import Connection, connect, drafting
from tunaprep.etl.warehouse.files import Stamp, checksum, copy_access, flush, remove_tree, require_movable, stamp
from tunaprep.etl.warehouse.migrate import is_current, migrate
from tunaprep.etl.warehouse.patience import patiently
from tunaprep.etl.warehouse.publication import settle
from tunaprep.etl.warehouse.shadows import hide_shadows, restore_shadows
from tunaprep.etl.warehouse.swap import logs_of, recover, swap
from tunaprep.etl.warehouse.views import create_latest_views

OUTPUT_FOLDERS = ("exports", "reports")
RENAME_PATIENCE_S = 10.0  # on Windows, a virus scanner or a short query holds the file for a moment


class Claim:
    """The sole right to change a project.

    The published warehouse is kept open read-only, which lets other readers in and keeps writers out: whatever
    they wrote between the copy and the rename would be lost.
    """

    def __init__(self, project: Project, held: ExitStack) -> None:
        self.project = project
        # The copy keeps the file's name, because DuckDB names the catalogue after it and dbt's views embed that name.
        self.draft = _draft_in(project)
        self.published: Connection | None = None
        self.current: Connection | None = None  # the same, if it has this release's format
        self.is_sealed = False  # whether the draft began, byte for byte, as the last refresh left the warehouse
        self._target = project.warehouse.resolve()
        self._held = held
        if self._target.exists():
            self.published = held.enter_context(connect(project.warehouse, read_only=True))
            self.current = self.published if is_current(self.published, project.warehouse) else None
        self._found = self._stamps()

    def start_draft(self) -> Project:
        """Copy the warehouse into the scratch project, and migrate the copy."""
        with self.open_draft():
            return self.draft

    @contextmanager
    def open_draft(self, *, is_small: bool = False) -> Iterator[Connection]:
        """Start the draft, and keep it open for the block."""
        if self._found[self._target]:
            for path in self._found:
                self._copy(path, Path(f"{self.draft.warehouse}{path.name.removeprefix(self._target.name)}"))
            with suppress(OSError):
                seal = self.project.seal.read_bytes()
                self.is_sealed = not logs_of(self.draft.warehouse) and seal == checksum(self.draft.warehouse).encode()
        with drafting(self.draft.warehouse, is_small=is_small) as connection:
            hide_shadows(connection)
            migrate(self.draft.warehouse)
            create_latest_views(connection)
            yield connection

    def publish(self) -> None:
        self.prepare()
        self.commit()

    def prepare(self) -> None:
        """Close the draft, and see that the warehouse could be replaced."""
        # DuckDB says nothing if the checkpoint fails as it closes a file, which leaves the work in the draft's log.
        with connect(self.draft.warehouse) as connection:
            restore_shadows(connection)
            connection.execute("checkpoint")
        if logs_of(self.draft.warehouse):
            raise BusyError(f"{self.draft.warehouse} is still open, so it was not published. Try again.")
        flush(self.draft.warehouse)
        self._when_free(lambda: require_movable(self._target))

    def seal(self) -> None:
        """Of a prepared draft whose tables have all been checked. The next refresh then need not check them again."""
        with suppress(OSError):
            self.project.seal.write_bytes(checksum(self.draft.warehouse).encode())

    def commit(self) -> None:
        self._when_free(lambda: swap(self.draft.warehouse, self._target))

    def _when_free(self, action: Callable[[], None]) -> None:
        def attempt() -> None:
            if self._stamps() != self._found:
                raise BusyError(
                    f"Another program changed {self.project.warehouse} meanwhile, so nothing was published. Try again."
                )
            try:
                action()
            except BusyError:
                self._held.close()  # on Windows, our own hold is in the way too
                action()

        patiently(attempt, RENAME_PATIENCE_S if self._stamps() == self._found else 0)

    def _stamps(self) -> dict[Path, Stamp | None]:
        # Without the time of the last change of status, since setting a log aside and back alters it.
        found = {path: stamp(path) for path in (self._target, *logs_of(self._target))}
        return {path: marks and marks[:3] for path, marks in found.items()}

    def _copy(self, source: Path, target: Path) -> None:
        # Left open: closing any descriptor of a file would drop this process's POSIX lock on it.
        reading = self._held.enter_context(source.open("rb"))
        with target.open("wb") as writing:
            copy_access(source, target, writable=True)
            shutil.copyfileobj(reading, writing, 1 << 20)
        if source != self._target:
            reading.close()


@contextmanager
def claim(project: Project) -> Iterator[Claim]:
    """Lock the project and clear up after any command that was killed. The system frees a dead process's lock."""
    draft = _draft_in(project)
    with _locked(project), ExitStack() as held:
        _clear_up(project)
        remove_tree(draft.root)
        draft.root.mkdir()
        held.callback(_discard, draft)
        yield Claim(project, held.enter_context(ExitStack()))


def finish_interrupted(project: Project) -> int | None:
    """Finish or undo a publication that was killed. Returns its run, if that is thereby published."""
    if not project.publication.exists() or not os.access(project.internal, os.W_OK):
        return None
    with ExitStack() as held:
        try:
            held.enter_context(_locked(project))
        except BusyError:
            return None  # it is not interrupted, but going on
        return _clear_up(project)


@contextmanager
def _locked(project: Project) -> Iterator[None]:
    project.internal.mkdir(exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(FileLock(project.internal / "lock", timeout=0))
        except Timeout:
            raise BusyError(
                f"Another tunaprep command is changing {project.root.absolute()}. Try again when it ends."
            ) from None
        yield


def _clear_up(project: Project) -> int | None:
    recover(_draft_in(project).warehouse, project.warehouse.resolve())
    return settle(project, RENAME_PATIENCE_S)


def _discard(draft: Project) -> None:
    with suppress(OSError):  # the next command tries again
        remove_tree(draft.root)


@contextmanager
def draft_of(project: Project) -> Iterator[Project]:
    """A scratch project with a migrated copy of the warehouse, which is published if the block ends well."""
    with claim(project) as claimed:
        with claimed.open_draft():
            yield claimed.draft
        claimed.publish()


def _draft_in(project: Project) -> Project:
    return Project(project.internal.absolute() / "draft")  # dbt would take a relative path from its own project
