"""[species_composition]: purse-seine species composition and length frequencies."""

from tunaprep.etl.settings.base import Section


class CompositionSettings(Section):
    """Purse-seine species composition and length frequencies."""
