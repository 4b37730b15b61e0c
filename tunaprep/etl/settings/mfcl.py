"""[mfcl]: files for MULTIFAN-CL."""

from tunaprep.etl.settings.base import Section


class MfclSettings(Section):
    """Files for MULTIFAN-CL."""
