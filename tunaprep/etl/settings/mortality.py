"""[mortality]: fishing and natural mortality, from returns over time."""

from tunaprep.etl.settings.base import Section


class MortalitySettings(Section):
    """Fishing and natural mortality, from returns over time."""
