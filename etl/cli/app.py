"""The tunaprep command: gathers the commands, and turns failures into a message and an exit status."""

import atexit
import gc
import importlib
import io
import pkgutil
import sys
from typing import Annotated

import typer

from tunaprep import __version__
from tunaprep.etl.cli import commands
from tunaprep.etl.errors import TunaprepError, plain_failures


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"tunaprep {__version__}")
        raise typer.Exit


def build_app() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

    @app.callback()
    def root(
        version: Annotated[
            bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
        ] = False,
    ) -> None:
        """Turn tuna tagging records and observer samples into corrected, versioned stock assessment inputs."""

    for module in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
        importlib.import_module(module.name).register(app)
    return app


def main(arguments: list[str] | None = None) -> None:
    gc.set_threshold(100_000)  # dbt and the imports make millions of lasting objects; searching them costs seconds
    atexit.register(gc.freeze)  # and Python would search them again as it ends
    if isinstance(sys.stdout, io.TextIOWrapper):  # a scheduler's log may not be UTF-8, and a name may have accents
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with plain_failures():
            build_app()(arguments, prog_name="tunaprep")
    except TunaprepError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
