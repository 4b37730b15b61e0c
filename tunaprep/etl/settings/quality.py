"""[quality]: quality rules and suggested repairs."""

from tunaprep.etl.settings.base import Section


class QualitySettings(Section):
    """Quality rules and suggested repairs."""
