"""[report]: the quality report."""

from tunaprep.etl.settings.base import Section


class ReportSettings(Section):
    """The quality report."""
