"""What a section is made of. The templates decide how each block looks, and escape all text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from markupsafe import Markup


@dataclass(frozen=True)
class Key:
    """An entry in a legend."""

    label: str
    colour: str
    shape: str = "box"  # or dot, line, dash


@dataclass(frozen=True)
class Bar:
    """A cell that is a bar: the share of the full width that each colour takes."""

    parts: Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Remarked:
    """A cell with a smaller line below its text."""

    text: str
    remark: str


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]  # text, None, a count, a Number, a Bar or a Remarked
    caption: str = ""
    legend: Sequence[Key] = ()
    most: int = 60
    folded: bool = False
    half: bool = False  # whether it may stand beside another block
    is_shareable: bool = False
    out_of: int = 0  # how many rows there are, where only the first are given

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def row_count(self) -> int:
        return self.out_of or len(self.rows)

    @property
    def filled_columns(self) -> list[int]:
        """A column with nothing to show is left out."""
        return [
            at for at in range(len(self.columns)) if any(row[at] not in (None, "") for row in self.rows[: self.most])
        ]


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    title: str
    panels: Sequence[Markup]
    caption: str
    legend: Sequence[Key] = ()
    half: bool = False
    is_shareable: bool = False

    def __bool__(self) -> bool:
        return bool(self.panels)


@dataclass(frozen=True)
class Custom:
    """A block with a macro of its own in blocks.html."""

    kind: str
    content: Any

    def __bool__(self) -> bool:
        return bool(self.content)


Block = Table | Figure | Custom


def shareable(*blocks: Table | Figure) -> list[Table | Figure]:
    """Declare that these show only totals and estimates, and so may be in the report for sharing."""
    return [replace(block, is_shareable=True) for block in blocks]


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    introduction: str
    blocks: Sequence[Block]
    files: Sequence[str] = ()  # those beside the report that hold all the rows


def section(
    anchor: str, title: str, introduction: str, blocks: Iterable[Block], files: Sequence[str] = ()
) -> Section | None:
    """Empty blocks are left out, and so is a section that has no others."""
    filled = [block for block in blocks if block]
    return Section(anchor, title, introduction, filled, files) if filled else None
