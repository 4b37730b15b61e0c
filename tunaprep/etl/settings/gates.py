"""[gates]: limits that stop a run from being published."""

from tunaprep.etl.settings.base import Section


class GateSettings(Section):
    """Limits that stop a run from being published."""
