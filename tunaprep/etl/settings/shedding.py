"""[shedding]: tag shedding, from double-tagged fish."""

from tunaprep.etl.settings.base import Section


class SheddingSettings(Section):
    """Tag shedding, from double-tagged fish."""
