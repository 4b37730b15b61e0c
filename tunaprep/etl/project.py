"""Where things are in a user's project folder."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Project:
    root: Path

    @property
    def settings_file(self) -> Path:
        return self.root / "tunaprep.toml"

    @property
    def inputs(self) -> Path:
        return self.root / "inputs"

    @property
    def warehouse(self) -> Path:
        return self.root / "tunaprep.duckdb"

    @property
    def internal(self) -> Path:
        """tunaprep's own files: the lock, and scratch space on the same disk as the warehouse."""
        return self.root / ".tunaprep"

    def name_of(self, path: Path) -> str:
        """How messages and tables name a file: from the project's root where it lies inside."""
        return (path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix()
