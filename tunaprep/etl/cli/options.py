"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

HERE = Path()
ProjectOption = Annotated[Path, typer.Option("--project", metavar="DIR", help="The project folder.")]
RunOption = Annotated[
    str | None, typer.Option("--run", metavar="RUN", help="A run's number or label. By default, the newest.")
]
WaitOption = Annotated[
    float, typer.Option("--wait", metavar="SECONDS", min=0, help="If the project is busy, keep trying for this long.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document, for programs.")]
