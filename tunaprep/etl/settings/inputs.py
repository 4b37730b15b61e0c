"""[inputs.<table>]: how to read an export without editing it."""

from tunaprep.etl.settings.base import Section

Cell = str | int | float | bool


class InputSettings(Section):
    path: str | None = None
    """File or pattern, from the project's root. By default, the file in inputs/ that is named after the table."""
    columns: dict[str, str] = {}
    """Our column name = the header in the file."""
    constants: dict[str, Cell] = {}
    """Our column name = the value that every row gets."""
    codes: dict[str, dict[str, str]] = {}
    """For one of our columns: the code in the file = the code to use. An empty text makes the cell missing."""
    keep: dict[str, list[Cell]] = {}
    """A header in the file = the values of the rows to keep."""
    drop: dict[str, list[Cell]] = {}
    """A header in the file = the values of the rows to leave out."""
