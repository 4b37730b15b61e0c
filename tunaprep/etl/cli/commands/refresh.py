import typer

from tunaprep.etl.cli.options import HERE, ProjectOption
from tunaprep.etl.project import Project


def refresh(project: ProjectOption = HERE) -> None:
    """Run everything from the inputs to the exports, and publish it as a new version."""
    from tunaprep.etl.cli.progress import print_summary, show_step
    from tunaprep.etl.refresh.refresh import refresh as run_refresh

    print_summary(run_refresh(Project(project), show_step), Project(project))


def register(app: typer.Typer) -> None:
    app.command()(refresh)
