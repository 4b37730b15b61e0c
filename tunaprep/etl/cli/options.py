"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

HERE = Path()
ProjectOption = Annotated[Path, typer.Option("--project", metavar="DIR", help="The project folder.")]
RunOption = Annotated[
    str | None, typer.Option("--run", metavar="RUN", help="A run's number or label. By default, the newest.")
]
