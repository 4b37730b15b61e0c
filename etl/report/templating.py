"""What the report and the review page are rendered with."""

import base64
import hashlib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tunaprep.etl.report import wording
from tunaprep.etl.report.blocks import Bar, Remarked


def script_sha256(script: str) -> str:
    """As a Content-Security-Policy names the scripts that may run."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("templates", name).read_text(encoding="utf-8"))


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": wording.number, "shortened": wording.shortened, "counted": wording.counted}
    environment.tests |= {
        "bar": lambda cell: isinstance(cell, Bar),
        "remarked": lambda cell: isinstance(cell, Remarked),
        "numeric": lambda cell: isinstance(cell, int | wording.Number),
    }
    return environment
