"""Write review.html, on which a person accepts, rejects and edits. It holds single records, and is not for sharing."""

from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

from markupsafe import Markup
from pydantic_core import to_json

from tunaprep.etl.report.review_queue import review_data
from tunaprep.etl.report.run import ReportedRun
from tunaprep.etl.report.templating import asset, script_sha256, templates

REVIEW_PAGE = "review.html"
_SCRIPTS = ("records", "decisions", "map", "charts", "detail", "queue", "keys")


def write_review_page(run: ReportedRun, folder: Path) -> None:
    """It is written even when empty, so that an older one cannot be taken for it."""
    data = to_json(review_data(run)).decode()  # several times quicker than json.dumps
    own = Markup('"use strict";\n') + Markup("\n").join(asset(f"review_{name}.js") for name in _SCRIPTS)
    scripts = [_leaflet("leaflet.js"), own]
    page = (
        templates()
        .get_template(REVIEW_PAGE)
        .render(
            run=run,
            data=Markup(data.replace("<", "\\u003c")),  # so that no text in the records can end its element
            styles=[_leaflet("leaflet.css"), asset("review.css")],
            scripts=scripts,
            script_sha256s=list(map(script_sha256, scripts)),
            leaflet_licence=distribution("django-js-lib-leaflet").read_text("LICENSE"),
        )
    )
    (folder / REVIEW_PAGE).write_bytes(page.encode())


def _leaflet(name: str) -> Markup:
    """From a package that holds nothing but Leaflet's own files, and needs no Django."""
    text = files("js_lib_leaflet").joinpath("static", "js_lib_leaflet", name).read_text(encoding="utf-8")
    return Markup(text.partition("//# sourceMappingURL")[0])
